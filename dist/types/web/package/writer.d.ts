import { Framer } from './chunks.js';
export type WriterState = {
    epoch: number;
    /**
     * The frames since the latest flush.
     */
    sent: number;
    carry: Uint8Array;
};
export type Job = {
    frames: import('./chunks.js').Frames | null;
    resolve: () => void;
    reject: (error: Error) => void;
};
/**
 * @typedef {object} WriterState What another thread needs to take over.
 * @property {number} epoch
 * @property {number} sent The frames since the latest flush.
 * @property {Uint8Array} carry
 */
/** @typedef {{ frames: import('./chunks.js').Frames | null, resolve: () => void, reject: (error: Error) => void }} Job */
export declare class Writer {
    link: import("./link.js").Link;
    capacity: number;
    framer: Framer;
    epoch: number;
    sent: number;
    /** Those too that wait here. */
    given: number;
    /** @type {Set<Job>} In order. One with no frames marks an end. */
    jobs: Set<Job>;
    /**
     * @param {import('./link.js').Link} link
     * @param {import('./chunks.js').Layout & { capacity: number }} layout
     * @param {WriterState} state
     */
    constructor(link: import('./link.js').Link, layout: import('./chunks.js').Layout & {
        capacity: number;
    }, { epoch, sent, carry }: WriterState);
    /** @returns {WriterState} */
    get state(): WriterState;
    /**
     * @param {Job['frames']} frames
     * @returns {Promise<void>}
     */
    add(frames: Job['frames']): Promise<void>;
    /** @param {unknown} chunk */
    write(chunk: unknown): Promise<void>;
    /** Running dry after what has been written so far is no underrun. Half a frame there is dropped. */
    end(): Promise<void>;
    pump(): void;
    /** @param {Error} [error] What the waiting writes reject with. Without one they resolve. */
    drop(error?: Error): void;
    /** @param {number} position */
    flush(position: number): void;
}
