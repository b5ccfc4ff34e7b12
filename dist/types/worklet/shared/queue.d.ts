export declare class Queue {
    words: Int32Array<SharedArrayBuffer>;
    mask: number;
    cells: Int32Array<SharedArrayBuffer>[];
    /** These three describe the piece that was last taken. */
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
     * @returns {number} Its index in `words`.
     */
    at(position: number): number;
    /** @param {number} length In words. */
    hasRoom(length: number): boolean;
    isEmpty(): boolean;
    /**
     * @param {number} epoch
     * @param {number} format
     * @param {number} frames
     * @param {Int32Array} from
     * @param {number} length There must be room for it.
     */
    put(epoch: number, format: number, frames: number, from: Int32Array, length: number): void;
    /** @returns {number} That of the next piece, which must be there. */
    peekEpoch(): number;
    /** @param {Int32Array} to Gets the next piece, which must be there. */
    take(to: Int32Array): void;
}
