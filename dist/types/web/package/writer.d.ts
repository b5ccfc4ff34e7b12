import { Framer } from './chunks.js';
export type Frames = import('./chunks.js').Frames;
export type Piece = {
    first: number;
    frames: Frames | null;
};
export type Job = {
    frames: Frames | null;
    resolve?: () => void;
    reject?: (error: Error) => void;
};
export type WriterState = {
    epoch: number;
    base: number;
    sent: number;
    heard: number;
    unheard: Piece[];
    carry: Uint8Array;
};
export declare class Writer {
    link: import("./link.js").Link;
    capacity: number;
    framer: Framer;
    epoch: number;
    base: number;
    sent: number;
    heard: number;
    unheard: Piece[];
    /** Those too that wait here. */
    given: number;
    /** @type {Set<Job>} In order. */
    jobs: Set<Job>;
    /**
     * @param {import('./link.js').Link} link
     * @param {import('./chunks.js').Layout & { capacity: number }} layout
     * @param {Partial<WriterState>} state
     */
    constructor(link: import('./link.js').Link, layout: import('./chunks.js').Layout & {
        capacity: number;
    }, { epoch, base, sent, heard, unheard, carry }: Partial<WriterState>);
    /** @returns {WriterState} */
    get state(): WriterState;
    /**
     * @param {Frames | null} frames
     * @returns {Promise<void>}
     */
    add(frames: Frames | null): Promise<void>;
    /** @param {unknown} chunk */
    write(chunk: unknown): Promise<void>;
    /** Running dry after what has been written so far is no underrun. Half a frame there is dropped. */
    end(): Promise<void>;
    /** @returns {number} The frames that the engine has taken. */
    follow(): number;
    pump(): void;
    /** @param {import('./link.js').Link} link To a new engine, which goes on from the last frame that was heard. */
    moveTo(link: import('./link.js').Link): void;
    /** @param {Error} [error] What the waiting writes reject with. Without one they resolve. */
    drop(error?: Error): void;
    /** @param {number} base The position of the next frame, in seconds. */
    flush(base: number): void;
    restart(): void;
}
