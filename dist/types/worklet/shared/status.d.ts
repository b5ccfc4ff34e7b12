export declare const ENGINE_FIELDS: number;
/** At most this many sections, or spans of one format, are on their way to the speakers at once. */
export declare const MAX_SECTIONS = 32;
export declare const STATUS_LENGTH: number;
export declare const Field: {
    WRITTEN: number;
    CONSUMED: number;
    PLAYED: number;
    XRUNS: number;
    IS_PAUSED: number;
    IS_SOUNDING: number;
    TRIM: number;
    DELAY: number;
    LIMITED_FRAMES: number;
    /** The volume that has been reached. */
    GAIN: number;
    /** When the frame at PLAYED is due after startAt(), or 0. */
    DUE: number;
    LINE_COUNT: number;
    DEVICE_ORIGIN: number;
    /** The voice's timeline, newest first: a device position, a stream position and a slope for each mark. */
    LINES: number;
    /** The number of flushes, truncations and changes of format. Positions count frames from the latest flush. */
    EPOCH: number;
    /** The position in seconds that the latest flush or the first timestamp set. */
    BASE: number;
    /** The context frame being heard, for a Worker, which cannot read the context's clock, and for a lost context. */
    HEARD_FRAME: number;
    VOLUME: number;
    SPEED: number;
    FLUSHES: number;
    /** The latest fade, and the seconds until its end is heard. */
    FADE_ID: number;
    FADE_LEFT: number;
    /** The writer's sections, as secondsAt() takes them. */
    SECTIONS: number;
};
/**
 * @param {ArrayLike<number>} sections Newest first: the position, the time in seconds and the sample rate at which
 *   each begins.
 * @param {number} position
 * @returns {number} The seconds from the latest flush to that position.
 */
export declare function secondsAt(sections: ArrayLike<number>, position: number): number;
/**
 * Reads the timeline as sluice_timeline_stream_position() does, which a Worker has no engine to call.
 *
 * @param {Float64Array} status
 * @param {number} contextFrame
 * @returns {number} How far the stream had been played at that frame of the context.
 */
export declare function playedAt(status: Float64Array, contextFrame: number): number;
/** A status in shared memory, behind a seqlock: the version is odd during a write. Readers can wait on the version. */
export declare class SharedStatus {
    version: Int32Array<SharedArrayBuffer>;
    fields: Float64Array<SharedArrayBuffer>;
    static allocate(): SharedArrayBuffer;
    /** @param {SharedArrayBuffer} memory */
    constructor(memory: SharedArrayBuffer);
    /** @param {Float64Array} status */
    publish(status: Float64Array): void;
    /** @returns {Float64Array | null} A copy, or null if a write was in progress. */
    read(): Float64Array | null;
}
