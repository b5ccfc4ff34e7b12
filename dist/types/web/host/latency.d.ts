/**
 * @param {AudioContext} context
 * @returns {boolean} It is the one browser that reports no base latency.
 */
export declare function isFirefox(context: AudioContext): boolean;
/**
 * @param {AudioContext & { renderQuantumSize?: number }} context
 * @returns {number} The frames in the whole blocks that it renders back to back.
 */
export declare function burstFrames(context: AudioContext & {
    renderQuantumSize?: number;
}): number;
export declare class LatencyMeter {
    outputLatency: number;
    /** On the context's clock. Infinity while it is not known to run. */
    nextReading: number;
    /** Whether it has been read since the context started. */
    isMeasured: boolean;
    constructor();
    /** The context has started or stopped. */
    invalidate(): void;
    /**
     * @param {AudioContext} context
     * @returns {number} The frames that it takes for the end of a burst of blocks to be heard.
     */
    frames(context: AudioContext): number;
}
