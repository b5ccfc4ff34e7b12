import { Queue } from '../../worklet/shared/queue.js';
import { SharedStatus } from '../../worklet/shared/status.js';
export type ChannelHandle = {
    port: MessagePort;
    /**
     * What the engine opened the stream with.
     */
    config: Record<string, number>;
    /**
     * The page has no AudioWorklet: see fallback.js.
     */
    isOnMainThread?: boolean;
    queue?: SharedArrayBuffer;
    status?: SharedArrayBuffer;
};
export type Listener = {
    update: () => void;
    closed: (error?: Error) => void;
    frames?: (bytes: import('../../worklet/shared/formats.js').Bytes) => void;
    /**
     * Receives the port that fork() was given, before any other message.
     */
    peer?: (port: MessagePort) => void;
};
/**
 * @typedef {object} ChannelHandle The parts of a channel. It can be posted to a Worker, with its port transferred.
 * @property {MessagePort} port
 * @property {Record<string, number>} config What the engine opened the stream with.
 * @property {boolean} [isOnMainThread] The page has no AudioWorklet: see fallback.js.
 * @property {SharedArrayBuffer} [queue]
 * @property {SharedArrayBuffer} [status]
 */
/**
 * @typedef {object} Listener
 * @property {() => void} update
 * @property {(error?: Error) => void} closed
 * @property {(bytes: import('../../worklet/shared/formats.js').Bytes) => void} [frames]
 * @property {(port: MessagePort) => void} [peer] Receives the port that fork() was given, before any other message.
 */
export declare class WorkletChannel {
    handle: ChannelHandle;
    listener: Listener;
    queue: Queue | undefined;
    shared: SharedStatus | undefined;
    /** @type {Float64Array} */
    latest: Float64Array;
    packet: Int32Array<ArrayBuffer>;
    isOpen: boolean;
    /**
     * @param {ChannelHandle} handle
     * @param {Listener} listener
     */
    constructor(handle: ChannelHandle, listener: Listener);
    /** @param {Int32Array} version */
    watch(version: Int32Array): Promise<void>;
    /** @returns {'shared-memory' | 'messages' | 'main-thread'} */
    get transport(): 'shared-memory' | 'messages' | 'main-thread';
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
     * @param {Uint8Array} view At most PACKET_BYTES long.
     * @returns {boolean} False if there is no room now.
     */
    send(epoch: number, format: number, frames: number, view: Uint8Array): boolean;
    /** @param {number} frameBytes The size of a frame. An input's packets in shared memory are passed to the listener. */
    receive(frameBytes: number): void;
    /**
     * @param {MessagePort} [peer]
     * @returns {ChannelHandle} A second channel to the same stream.
     */
    fork(peer?: MessagePort): ChannelHandle;
    close(): void;
}
