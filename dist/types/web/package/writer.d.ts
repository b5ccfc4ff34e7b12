import { Framer } from './chunks.js';
export type Frames = import('./chunks.js').Frames;
export type End = {
    /**
     * It is Infinity until all the frames before it have been sent.
     */
    position: number;
    /**
     * The writer's count of flushes when the position was set.
     */
    flushes: number;
};
export type Entry = {
    frames: Frames | null;
    end?: End;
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
     * Counts the flushes and truncations, so that stale packets and statuses can be recognised.
     */
    epoch: number;
    base: number;
    sent: number;
    heard: number;
    unheard: Packet[];
    partialFrame: import('./chunks.js').PartialFrame | null;
};
export declare class Writer {
    worklet: import("./channel.js").WorkletChannel;
    capacity: number;
    framer: Framer;
    epoch: number;
    base: number;
    sent: number;
    heard: number;
    unheard: Packet[];
    /** The frames that have been written, including those that still wait for room. */
    given: number;
    /** @type {Set<PendingWrite>} In order. */
    pending: Set<PendingWrite>;
    flushes: number;
    /** @type {object | undefined} Who wrote last, and so left any partial frame. */
    lastOwner: object | undefined;
    /**
     * @param {import('./channel.js').WorkletChannel} worklet
     * @param {import('./chunks.js').Layout & { capacity: number }} layout
     * @param {Partial<WriterState>} state
     */
    constructor(worklet: import('./channel.js').WorkletChannel, layout: import('./chunks.js').Layout & {
        capacity: number;
    }, { epoch, base, sent, heard, unheard, partialFrame }: Partial<WriterState>);
    /** @returns {WriterState} */
    get state(): WriterState;
    /**
     * @param {Entry} entry
     * @returns {Promise<void>}
     */
    add(entry: Entry): Promise<void>;
    /**
     * @param {unknown} chunk
     * @param {object} [owner]
     */
    write(chunk: unknown, owner?: object): Promise<void>;
    /**
     * Marks the end of a sound, so that running dry there is not an underrun. A partial frame is dropped.
     *
     * @param {object} [owner]
     * @returns {Promise<End>} Resolves once it has been sent or dropped.
     */
    end(owner?: object): Promise<End>;
    /**
     * @param {End} end
     * @param {number} heard
     * @returns {boolean} Whether all that is before it has been heard or dropped.
     */
    hasReached(end: End, heard: number): boolean;
    /** @returns {number} The frames that the engine has consumed. The packets that have been heard are dropped. */
    readProgress(): number;
    send(): void;
    /**
     * @param {import('./channel.js').WorkletChannel} worklet A channel to a new engine, which goes on from the last
     *   frame that was heard.
     */
    moveTo(worklet: import('./channel.js').WorkletChannel): void;
    /** @param {Iterable<PendingWrite>[]} lists These replace the pending writes. */
    requeue(...lists: Iterable<PendingWrite>[]): void;
    /** @param {Error} [error] The pending writes reject with it. Without one they resolve. */
    drop(error?: Error): void;
    /** @param {number} base The position of the next frame, in seconds. */
    flush(base: number): void;
    /** @param {number} base Empties the engine. Frames then count from this position, in seconds. */
    rebase(base: number): void;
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
