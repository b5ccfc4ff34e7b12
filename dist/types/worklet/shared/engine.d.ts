export type Name = '_initialize' | 'bus' | 'staging' | 'openMixer' | 'closeMixer' | 'getFilter' | 'filterSize' | 'allocateFilter' | 'canRender' | 'monitor' | 'capture' | 'render' | 'open' | 'format' | 'close' | 'write' | 'read' | 'flush' | 'truncate' | 'end' | 'pause' | 'volume' | 'fade' | 'clock' | 'splice' | 'speed' | 'updateStatus' | 'wavHeader';
export type Exports = Record<Name, (...args: number[]) => number> & {
    memory: WebAssembly.Memory;
};
/**
 * @typedef {'_initialize' | 'bus' | 'staging' | 'openMixer' | 'closeMixer' | 'getFilter' | 'filterSize' | 'allocateFilter'
 *   | 'canRender' | 'monitor' | 'capture' | 'render' | 'open' | 'format' | 'close' | 'write'
 *   | 'read' | 'flush' | 'truncate' | 'end' | 'pause' | 'volume' | 'fade' | 'clock' | 'splice' | 'speed' | 'updateStatus' | 'wavHeader'} Name
 * @typedef {Record<Name, (...args: number[]) => number> & { memory: WebAssembly.Memory }} Exports
 */
/** The module has only this one import. */
export declare const IMPORTS: {
    env: {
        emscripten_notify_memory_growth(): void;
    };
};
export declare class Engine {
    c: Exports;
    words: Int32Array<ArrayBuffer>;
    /** @param {WebAssembly.Instance} instance */
    constructor(instance: WebAssembly.Instance);
    /**
     * @returns {Int32Array} The staging buffer, through which frames and configs pass. The view is renewed after the
     *   memory has grown.
     */
    staging(): Int32Array;
    /**
     * @param {number} length
     * @returns {Uint8Array} A new view of the start of the staging buffer.
     */
    stagingBytes(length: number): Uint8Array;
    /**
     * @param {number} mixer From openMixer().
     * @param {Record<string, number>} config
     * @param {Uint8Array | null} [filter] From designFilter() with the same config. Without it, the filter is designed now.
     * @returns {number} The player's address, or 0 if memory ran out.
     */
    open(mixer: number, config: Record<string, number>, filter?: Uint8Array | null): number;
    /**
     * Puts a config into the staging buffer, and a filter bank into new memory.
     *
     * @param {Record<string, number>} config
     * @param {Uint8Array | null} [filter]
     * @returns {number} The bank's address, or 0.
     */
    stage(config: Record<string, number>, filter?: Uint8Array | null): number;
    /**
     * @param {Record<string, number>} config
     * @returns {Uint8Array | null} The filter bank of such a stream's resampler, or null if it needs none.
     */
    designFilter(config: Record<string, number>): Uint8Array | null;
}
