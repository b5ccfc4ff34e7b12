export type Name = '_initialize' | 'bus' | 'staging' | 'openMixer' | 'closeMixer' | 'capture' | 'render' | 'open' | 'close' | 'write' | 'read' | 'flush' | 'truncate' | 'end' | 'pause' | 'volume' | 'speed' | 'beginBlock' | 'endBlock' | 'wavHeader';
export type Exports = Record<Name, (...args: number[]) => number> & {
    memory: WebAssembly.Memory;
};
/**
 * @typedef {'_initialize' | 'bus' | 'staging' | 'openMixer' | 'closeMixer' | 'capture' | 'render' | 'open' | 'close' | 'write'
 *   | 'read' | 'flush' | 'truncate' | 'end' | 'pause' | 'volume' | 'speed' | 'beginBlock' | 'endBlock' | 'wavHeader'} Name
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
     * @returns {number} The player's address, or 0.
     */
    open(mixer: number, config: Record<string, number>): number;
}
