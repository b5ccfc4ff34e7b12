/** A flag in the format of a packet whose frames do not follow on from the last. */
export declare const SPLICED = 65536;
export declare class Queue {
    words: Int32Array<SharedArrayBuffer>;
    mask: number;
    cellWords: number;
    cells: Int32Array<SharedArrayBuffer>[];
    /** These three fields describe the packet that was last taken. */
    epoch: number;
    format: number;
    frames: number;
    /**
     * @param {number} bytes
     * @returns {SharedArrayBuffer} Memory for a queue that holds at least that much.
     */
    static allocate(bytes: number): SharedArrayBuffer;
    /** @param {SharedArrayBuffer} memory */
    constructor(memory: SharedArrayBuffer);
    /** @returns {number} */
    fill(): number;
    /**
     * @param {number} position
     * @returns {number} The position's index in `words`.
     */
    at(position: number): number;
    /** @param {number} length The length of a packet's samples, in words. */
    hasRoom(length: number): boolean;
    isEmpty(): boolean;
    /**
     * @param {number} epoch
     * @param {number} format
     * @param {number} frames
     * @param {Int32Array} from
     * @param {number} length The words to copy. The queue must have room for them.
     */
    put(epoch: number, format: number, frames: number, from: Int32Array, length: number): void;
    /** @returns {number} The epoch of the next packet. The queue must not be empty. */
    peekEpoch(): number;
    /** @param {Int32Array} to Receives the next packet's samples. The queue must not be empty. */
    take(to: Int32Array): void;
}
