import { Queue } from './queue.js';
import { SharedStatus } from './status.js';
export type Line = {
    port: MessagePort;
    queue?: SharedArrayBuffer;
    status?: SharedArrayBuffer;
};
/**
 * @typedef {object} Line What a link is made from. It can be posted, with its port transferred.
 * @property {MessagePort} port
 * @property {SharedArrayBuffer} [queue]
 * @property {SharedArrayBuffer} [status]
 */
export declare class Link {
    line: Line;
    listener: {
        news: () => void;
        closed: (error?: Error) => void;
        frames?: (bytes: Uint8Array) => void;
    };
    queue: Queue | undefined;
    shared: SharedStatus | undefined;
    /** @type {Float64Array} */
    latest: Float64Array;
    piece: Int32Array<ArrayBuffer>;
    isOpen: boolean;
    /**
     * @param {Line} line
     * @param {{ news: () => void, closed: (error?: Error) => void, frames?: (bytes: Uint8Array) => void }} listener
     */
    constructor(line: Line, listener: {
        news: () => void;
        closed: (error?: Error) => void;
        frames?: (bytes: Uint8Array) => void;
    });
    /** @param {Int32Array} version */
    watch(version: Int32Array): Promise<void>;
    /** @returns {'shared-memory' | 'messages'} */
    get transport(): 'shared-memory' | 'messages';
    get status(): Float64Array<ArrayBufferLike>;
    /**
     * @param {string} op
     * @param {number} [value]
     * @param {number} [epoch]
     */
    command(op: string, value?: number, epoch?: number): void;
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
    /** @returns {Line} A second line to the same stream. */
    fork(): Line;
    close(): void;
}
