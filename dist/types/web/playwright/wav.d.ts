/** @param {Float32Array[]} channels */
export declare function interleave(channels: Float32Array[]): Float32Array<ArrayBuffer>;
/**
 * @param {import('./analysis/level.js').Sound} sound
 * @returns {Buffer}
 */
export declare function encodeFloatWav({ sampleRate, channels }: import('./analysis/level.js').Sound): Buffer;
