/** @returns {Promise<WebAssembly.Module>} */
export declare function compileEngine(): Promise<WebAssembly.Module>;
/**
 * @param {import('./chunks.js').Layout} layout
 * @param {number} frames
 * @returns {Promise<import('../../worklet/shared/formats.js').Bytes>}
 */
export declare function makeWavHeader({ format, sampleRate, channels }: import('./chunks.js').Layout, frames: number): Promise<import('../../worklet/shared/formats.js').Bytes>;
