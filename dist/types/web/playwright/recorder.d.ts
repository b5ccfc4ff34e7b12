/** The resampler needs this much on either side of the recording, or it would ring at the ends. */
export declare const MARGIN_SECONDS = 0.03;
export type Block = import('./listener.js').Block;
export type Format = {
    sampleRate: number;
    channels: number;
};
export type Segment = {
    /**
     * Seconds from the start of the recording.
     */
    position: number;
    sampleRate: number;
    /**
     * It is 0 while all is digital silence.
     */
    channelCount: number;
    frameCount: number;
    blocks: Block[];
};
export declare class Recorder {
    #private;
    /** @type {number | undefined} Where the last block that is louder than the threshold ends. */
    soundEnd: number | undefined;
    /** @type {Error | undefined} */
    failure: Error | undefined;
    /**
     * @param {object} options
     * @param {number} options.startTime
     * @param {Format} [options.format] Without it, no samples are kept.
     * @param {number} [options.threshold] The amplitude above which a block is sound.
     */
    constructor(options: {
        startTime: number;
        format?: Format;
        threshold?: number;
    });
    /** @param {Error} error */
    fail(error: Error): void;
    /** @param {Block} block */
    add(block: Block): void;
    /**
     * Fails the recording, and frees its memory, if it has grown too long.
     *
     * @param {number} seconds
     */
    checkLength(seconds: number): void;
    /**
     * @param {import('./listener.js').Source} source
     * @returns {number} How far its blocks reach.
     */
    reachOf(source: import('./listener.js').Source): number;
    /** How far the source that is furthest on reaches. */
    get reach(): number;
    /**
     * @param {number} seconds
     * @returns {Promise<import('./analysis/level.js').Sound>}
     */
    mix(seconds: number): Promise<import('./analysis/level.js').Sound>;
}
