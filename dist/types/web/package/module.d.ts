/** @returns {Promise<WebAssembly.Module>} */
export declare function compileEngine(): Promise<WebAssembly.Module>;
/**
 * @param {import('./chunks.js').Layout} layout
 * @param {number} frames
 * @returns {Promise<import('./formats.js').Bytes>}
 */
export declare function makeWavHeader({ format, sampleRate, channels }: import('./chunks.js').Layout, frames: number): Promise<import('./formats.js').Bytes>;
