export type StreamSlot = import('./slot.js').StreamSlot;
export type Level = {
    peak: number;
    rms: number;
};
export type MeterOptions = {
    /**
     * The frames that are measured: a power of two from 32 to 32,768. By default 2,048.
     */
    fftSize?: number;
};
/** The level and spectrum of one output or input. It is made by createMeter(). */
export declare class Meter {
    #private;
    /**
     * @param {StreamSlot} source
     * @param {number} fftSize
     */
    constructor(source: StreamSlot, fftSize: number);
    /** The device's rate, at which it measures. */
    get sampleRate(): number;
    /** @returns {Level & { channels: Level[] }} The level of all the channels together, and of each. */
    get level(): Level & {
        channels: Level[];
    };
    /** `fftSize / 2` magnitudes in dBFS, from -160 up. Bin `n` is at `n * sampleRate / fftSize` Hz. */
    get spectrum(): Float32Array<ArrayBufferLike>;
    /** Frees it, after which it reads as silence. It also closes by itself when its source does. */
    close(): void;
}
/**
 * Measures an output as it is heard, or an input as it is recorded.
 *
 * @param {import('./output.js').Output | import('./input.js').Input} stream
 * @param {MeterOptions} [options]
 * @returns {Meter}
 */
export declare function createMeter(stream: import('./output.js').Output | import('./input.js').Input, options?: MeterOptions): Meter;
