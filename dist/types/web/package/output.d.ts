import { OutputEventTarget } from './events.js';
export type OutputState = 'idle' | 'playing' | 'paused' | 'waiting-for-gesture' | 'suspended' | 'closed';
export type OutputStats = {
    /**
     * The times that it ran dry with no drain() pending.
     */
    underruns: number;
    /**
     * Seconds written and not yet played, with the writes that still wait.
     */
    buffered: number;
    /**
     * The seconds that it now aims to have queued: its live delay, or else its prebuffer.
     */
    delay: number;
    /**
     * How much faster than nominal a live or scheduled output plays, as a fraction.
     */
    trim: number;
};
export type OutputHandle = {
    port: MessagePort;
    details: unknown;
};
export type Setup = import('./chunks.js').Layout & {
    bufferDuration: number;
    prebuffer: number;
    isLive: boolean;
    sessionType: number;
    volume: number;
    playbackRate: number;
    useTimestamps: boolean;
};
export type Fade = {
    id: number;
    volume: number;
    seconds: number;
};
/**
 * One continuous stream of sound. It is made by openOutput() or attachOutput().
 */
export declare class Output extends OutputEventTarget {
    #private;
    /**
     * @param {import('./channel.js').ChannelHandle} handle
     * @param {Setup} setup
     * @param {Partial<import('./writer.js').WriterState>} writing
     * @param {import('./slot.js').StreamSlot | null} device Null in a Worker.
     */
    constructor(handle: import('./channel.js').ChannelHandle, setup: Setup, writing: Partial<import('./writer.js').WriterState>, device: import('./slot.js').StreamSlot | null);
    /** These three describe the bytes and arrays that are written next. */
    get sampleRate(): number;
    get channels(): number;
    get format(): import("../../worklet/shared/formats.js").SampleFormat;
    /**
     * How samples reach the audio thread: by shared memory on a cross-origin isolated page, otherwise by messages. On a
     * page with no AudioWorklet, the main thread plays them.
     */
    get transport(): "main-thread" | "messages" | "shared-memory";
    get state(): OutputState;
    /** What closed it, if that was not close(). */
    get error(): Error | null;
    /** Linear, from 0 to 16. During a fade it is the target. */
    get volume(): number;
    set volume(value: number);
    /** From 0.25 to 4. The pitch is kept. */
    get playbackRate(): number;
    set playbackRate(value: number);
    /** Seconds of the written audio that have been heard. It goes back only where a flush or a first timestamp sets it. */
    get position(): number;
    /** The frames of the mix of all outputs that the limiter has turned down since this one was opened. */
    get limitedFrames(): number;
    /** @returns {OutputStats} */
    get stats(): OutputStats;
    /**
     * Takes what write() takes. Closing it drains, and aborting it drops what it was given. After either, and after a
     * flush while it is locked, this gives a new one.
     *
     * @returns {WritableStream<import('./chunks.js').Chunk>}
     */
    get writable(): WritableStream<import('./chunks.js').Chunk>;
    /**
     * Queues a copy of `chunk`. Writes that are not awaited keep their order.
     *
     * @param {import('./chunks.js').Chunk} chunk
     * @param {{ timestamp?: number }} [options] The position of its first frame, in seconds. A gap before that becomes
     *   silence, and an overlap is dropped.
     * @returns {Promise<void>} Resolves once there was room for it, or once a flush or a close has dropped it. A live
     *   output makes room by dropping its oldest audio.
     */
    write(chunk: import('./chunks.js').Chunk, options?: {
        timestamp?: number;
    }): Promise<void>;
    /**
     * Changes the format of the bytes and arrays that are written next. They follow the earlier ones with no gap.
     *
     * @param {Pick<import('./index.js').StreamOptions, 'sampleRate' | 'channels' | 'layout' | 'format'>} options What is
     *   left out stays as it is.
     */
    setFormat(options: Pick<import('./index.js').StreamOptions, 'sampleRate' | 'channels' | 'layout' | 'format'>): void;
    /**
     * Unlike drain(), it ends nothing.
     *
     * @returns {Promise<boolean>} Resolves with true when all that was written before it has been heard, or with false
     *   once a flush, an abort or a close has cut that off.
     */
    mark(): Promise<boolean>;
    /** @returns {Promise<void>} Resolves when the last frame written so far has been heard. Writing can go on. */
    drain(): Promise<void>;
    /**
     * Drops all that has been written, and fades out what is sounding.
     *
     * @param {{ position?: number }} [options] The position of the next frame written. By default, the present one.
     * @returns {Promise<void>}
     */
    flush(options?: {
        position?: number;
    }): Promise<void>;
    /** @returns {Promise<void>} Resolves when the sound has faded, and the position stands still. Only a live output loses frames. */
    pause(): Promise<void>;
    /** @returns {Promise<void>} */
    resume(): Promise<void>;
    /**
     * Has the audio at `position` heard at `time`, and holds what follows to that clock until a pause, a flush or the end
     * of a drain. Audio that comes too late is skipped. A paused output resumes.
     *
     * @param {number} time In milliseconds, on this thread's performance.now().
     * @returns {Promise<void>} Resolves at once.
     */
    startAt(time: number): Promise<void>;
    /**
     * Moves the volume linearly from where it is now. The fade keeps the device's time, even while nothing sounds.
     *
     * @param {number} volume
     * @param {number} seconds
     * @returns {Promise<boolean>} Resolves with true when its end has been heard, or with false once another fade, a
     *   change of `volume` or a close has cut it short.
     */
    fade(volume: number, seconds: number): Promise<boolean>;
    /** @returns {Promise<void>} Fades out at once and frees the stream. To hear the end, drain first. */
    close(): Promise<void>;
    /**
     * Gives up writing, flushing and draining to whoever passes the handle to attachOutput(). All else still works here.
     *
     * @returns {Promise<OutputHandle>} Resolves once the earlier writes have.
     */
    handOff(): Promise<OutputHandle>;
}
