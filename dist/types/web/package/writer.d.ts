import { Framer } from './chunks.js';
import { Sections } from './sections.js';
export type Frames = import('./timestamps.js').Frames;
export type End = {
    /**
     * It is Infinity until all the frames before it have been sent.
     */
    position: number;
    /**
     * The writer's count of flushes when the position was set.
     */
    flushes: number;
    /**
     * An abort has dropped some of the audio between the previous mark and this one.
     */
    isCut?: boolean;
};
export type Entry = {
    frames: Frames | null;
    end?: End;
    /**
     * The end is only waited for, and the sound goes on.
     */
    isMark?: boolean;
    /**
     * Who wrote it, for discard().
     */
    owner?: object;
};
export type Packet = Entry & {
    first: number;
};
export type PendingWrite = Entry & {
    resolve?: () => void;
    reject?: (error: Error) => void;
};
export type WriterState = {
    /**
     * Counts the flushes, truncations and changes of format, so that stale packets and statuses
     * can be recognised.
     */
    epoch: number;
    flushes: number;
    sections: import('./sections.js').SectionsState;
    base: number;
    /**
     * Whether a flush has set the base. If not, the first timestamp does.
     */
    hasBase: boolean;
    /**
     * Whether frame 0 is in mid-sound, because the frames before it were dropped.
     */
    fadesIn: boolean;
    schedule: import('./schedule.js').Schedule | null;
    sent: number;
    heard: number;
    unheard: Packet[];
    framer: import('./chunks.js').FramerState;
};
/** @param {Frames | null} frames */
export declare const countOf: (frames: Frames | null) => number;
/**
 * @param {Frames} frames
 * @param {number} count This many are taken off its start.
 */
export declare function dropFrames(frames: Frames, count: number): void;
export declare class Writer {
    worklet: import("./channel.js").WorkletChannel;
    bufferDuration: number;
    framer: Framer;
    sections: Sections;
    epoch: number;
    flushes: number;
    base: number;
    hasBase: boolean;
    fadesIn: boolean;
    schedule: import("./schedule.js").Schedule | null;
    sent: number;
    heard: number;
    unheard: Packet[];
    /** The seconds of audio that still wait for room. */
    waiting: number;
    /** @type {Set<PendingWrite>} In order. */
    pending: Set<PendingWrite>;
    /** While this is true, nothing is sent. See backlog.js. */
    isHolding: boolean;
    /** @type {object | undefined} Who wrote last, and so left any partial frame. */
    lastOwner: object | undefined;
    /** @type {Uint8Array} */
    lastFrame: Uint8Array;
    /**
     * @param {import('./channel.js').WorkletChannel} worklet
     * @param {import('./chunks.js').Layout & { bufferDuration: number }} setup
     * @param {Partial<WriterState>} state
     */
    constructor(worklet: import('./channel.js').WorkletChannel, { sampleRate, channels, speakerMask, format, bufferDuration }: import('./chunks.js').Layout & {
        bufferDuration: number;
    }, state: Partial<WriterState>);
    /** @returns {WriterState} */
    get state(): WriterState;
    /** @returns {number} The seconds from the latest flush to the end of all that has been written. */
    get given(): number;
    /**
     * @param {Entry} entry
     * @returns {Promise<void>}
     */
    add(entry: Entry): Promise<void>;
    /**
     * @param {unknown} chunk
     * @param {object} [owner]
     * @param {number} [timestamp] In seconds.
     */
    write(chunk: unknown, owner?: object, timestamp?: number): Promise<void[]>;
    /**
     * @param {Frames} frames At least one.
     * @param {object} [owner]
     * @param {number} [timestamp]
     */
    addFrames(frames: Frames, owner?: object, timestamp?: number): Promise<void>[];
    /** Queues the few bytes that the framer holds back in case they begin a header. */
    release(): void;
    /**
     * Marks the end of a sound, so that running dry there is not an underrun. A partial frame is dropped.
     *
     * @param {object} [owner]
     * @returns {Promise<End>} Resolves once it has been sent or dropped.
     */
    end(owner?: object): Promise<End>;
    /** @returns {End} The point after all that has been written. Unlike end(), it changes nothing in the sound. */
    mark(): End;
    /**
     * @param {End} end
     * @returns {boolean} Whether there has been a flush since, here or on the thread that has taken over.
     */
    isFlushed(end: End): boolean;
    /** @returns {number} The frames that the engine has consumed. The packets that have been heard are dropped. */
    readProgress(): number;
    send(): void;
    /**
     * @param {Frames} frames It loses the bytes that are sent.
     * @param {object | undefined} owner
     * @param {number} consumed
     * @returns {boolean} False if there is no room now.
     */
    sendPacket(frames: Frames, owner: object | undefined, consumed: number): boolean;
    /**
     * Sends a command that the packets after it must not overtake.
     *
     * @param {'flush' | 'truncate' | 'format' | 'base'} op
     * @param {object} details
     */
    announce(op: 'flush' | 'truncate' | 'format' | 'base', details: object): void;
    /**
     * @param {import('./channel.js').WorkletChannel} worklet A channel to a new engine, which goes on from the last
     *   frame that was heard.
     */
    moveTo(worklet: import('./channel.js').WorkletChannel): void;
    /**
     * Sends all that has not been heard again, to be played on a schedule.
     *
     * @param {number} time When the frame at `position` is due.
     * @param {number} position
     * @param {number} speed
     */
    startAt(time: number, position: number, speed: number): void;
    /** @param {number} position What has been sent from here on is put back among the pending writes. */
    takeBack(position: number): void;
    /** @param {Iterable<PendingWrite>[]} lists These replace the pending writes. */
    requeue(...lists: Iterable<PendingWrite>[]): void;
    /** @param {Error} [error] The pending writes reject with it. Without one they resolve. */
    drop(error?: Error): void;
    /**
     * @param {number} base The position of the next frame, in seconds.
     * @param {boolean} [hasBase] Whether that holds even if the next frame has another timestamp.
     */
    flush(base: number, hasBase?: boolean): void;
    /**
     * @param {number} base Empties the engine. Frames then count from this position, in seconds.
     * @param {boolean} [fadesIn] Whether the next frame is in mid-sound, because those before it were dropped.
     */
    rebase(base: number, fadesIn?: boolean): void;
    /** @returns {number} The frames that the engine is known to have played. */
    get played(): number;
    /**
     * Drops all that one owner has written and the engine has not played. What others have written is played whole.
     *
     * @param {object} owner
     * @param {number} position In seconds: that of the next frame, if the owner's audio is sounding and so is flushed.
     */
    discard(owner: object, position: number): void;
    restart(): void;
}
