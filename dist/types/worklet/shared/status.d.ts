export declare const ENGINE_FIELDS: number;
export declare const STATUS_LENGTH: number;
export declare const Field: {
    WRITTEN: number;
    CONSUMED: number;
    PLAYED: number;
    XRUNS: number;
    IS_PAUSED: number;
    IS_SOUNDING: number;
    TRIM: number;
    HISTORY_COUNT: number;
    HISTORY: number;
    /** The number of flushes and truncations. Positions count from the latest flush, */
    EPOCH: number;
    /** which was at this many seconds. */
    BASE: number;
    /** For a Worker, which cannot ask the context, and for a context that is gone. */
    HEARD_FRAME: number;
    VOLUME: number;
    SPEED: number;
};
/**
 * @param {Float64Array} status
 * @param {number} deviceFrame
 * @returns {number} How far the stream had been played at that frame of the context.
 */
export declare function playedAt(status: Float64Array, deviceFrame: number): number;
/** A status in shared memory. Its first word is odd while it is being written, and wakes those who wait on it. */
export declare class SharedStatus {
    version: Int32Array<SharedArrayBuffer>;
    fields: Float64Array<SharedArrayBuffer>;
    static allocate(): SharedArrayBuffer;
    /** @param {SharedArrayBuffer} memory */
    constructor(memory: SharedArrayBuffer);
    /** @param {Float64Array} status */
    publish(status: Float64Array): void;
    /** @returns {Float64Array | null} A copy, or nothing if it was being written. */
    read(): Float64Array | null;
}
