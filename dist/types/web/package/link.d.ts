import { Queue } from './queue.js';
import { SharedStatus } from './status.js';
export type Line = {
    port: MessagePort;
    queue?: SharedArrayBuffer;
    status?: SharedArrayBuffer;
};
export type Listener = {
    news: () => void;
    closed: (error?: Error) => void;
    frames?: (bytes: import('./formats.js').Bytes) => void;
    /**
     * Comes first on a line that was forked with one.
     */
    peer?: (port: MessagePort) => void;
};
/**
 * @typedef {object} Line What a link is made from. It can be posted, with its port transferred.
 * @property {MessagePort} port
 * @property {SharedArrayBuffer} [queue]
 * @property {SharedArrayBuffer} [status]
 */
/**
 * @typedef {object} Listener
 * @property {() => void} news
 * @property {(error?: Error) => void} closed
 * @property {(bytes: import('./formats.js').Bytes) => void} [frames]
 * @property {(port: MessagePort) => void} [peer] Comes first on a line that was forked with one.
 */
export declare class Link {
    line: Line;
    listener: Listener;
    queue: Queue | undefined;
    shared: SharedStatus | undefined;
    /** @type {Float64Array} */
    latest: Float64Array;
    piece: Int32Array<ArrayBuffer>;
    isOpen: boolean;
    /**
     * @param {Line} line
     * @param {Listener} listener
     */
    constructor(line: Line, listener: Listener);
    /** @param {Int32Array} version */
    watch(version: Int32Array): Promise<void>;
    /** @returns {'shared-memory' | 'messages'} */
    get transport(): 'shared-memory' | 'messages';
    get status(): Float64Array<ArrayBufferLike>;
    /**
     * @param {string} op
     * @param {unknown} [value]
     */
    command(op: string, value?: unknown): void;
    /**
     * @param {number} epoch
     * @param {number} format
     * @param {number} frames
     * @param {Uint8Array} view At most a piece.
     * @returns {boolean} False if there is no room now.
     */
    send(epoch: number, format: number, frames: number, view: Uint8Array): boolean;
    /** @param {number} frameBytes Passes on what an input has put into shared memory. */
    receive(frameBytes: number): void;
    /**
     * @param {MessagePort} [peer]
     * @returns {Line} A second line to the same stream.
     */
    fork(peer?: MessagePort): Line;
    close(): void;
}
