import { Engine } from '../../worklet/shared/engine.js';
export type CompiledEngine = {
    /**
     * Each worklet instantiates it.
     */
    module: WebAssembly.Module;
    /**
     * The page's own instance. It plays nothing, but designs filters and makes WAV headers.
     */
    engine: Engine;
};
/** @returns {Promise<CompiledEngine>} */
export declare function compileEngine(): Promise<CompiledEngine>;
/**
 * @param {import('./chunks.js').Layout} layout
 * @param {number} frames
 * @returns {Promise<import('../../worklet/shared/formats.js').Bytes>}
 */
export declare function makeWavHeader({ format, sampleRate, channels, speakerMask }: import('./chunks.js').Layout, frames: number): Promise<import('../../worklet/shared/formats.js').Bytes>;
