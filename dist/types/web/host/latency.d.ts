/**
 * @param {AudioContext} context
 * @returns {boolean} Firefox is the only browser that reports a base latency of 0.
 */
export declare function isFirefox(context: AudioContext): boolean;
/**
 * @param {AudioContext & { renderQuantumSize?: number }} context
 * @returns {number} The burst size: the frames that the context renders back to back, rounded up to whole blocks.
 */
export declare function burstFrames(context: AudioContext & {
    renderQuantumSize?: number;
}): number;
export declare class LatencyMeter {
    outputLatency: number;
    /** The context time of the next reading, or Infinity while the context is not running. */
    nextReading: number;
    /** Whether the latency has been read since the context started. */
    isMeasured: boolean;
    constructor();
    /** Call this when the context starts or stops, since its latency may then change. */
    invalidate(): void;
    /**
     * @param {AudioContext} context
     * @returns {number} The frames from the end of a burst of blocks until that end is heard.
     */
    frames(context: AudioContext): number;
}
