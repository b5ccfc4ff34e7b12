/** @returns {Promise<WebAssembly.Module>} */
export declare function compileEngine(): Promise<WebAssembly.Module>;
/**
 * @param {import('./chunks.js').Layout} layout
 * @param {number} frames
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export declare function makeWavHeader({ format, sampleRate, channels }: import('./chunks.js').Layout, frames: number): Promise<Uint8Array<ArrayBuffer>>;
