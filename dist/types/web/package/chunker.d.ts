export type Bytes = import('../../worklet/shared/formats.js').Bytes;
/** @typedef {import('../../worklet/shared/formats.js').Bytes} Bytes */
export declare class Chunker {
    #private;
    /**
     * @param {number} size In bytes. With 0, each piece is passed on as it comes.
     * @param {(chunk: Bytes) => void} emit
     */
    constructor(size: number, emit: (chunk: Bytes) => void);
    /** @param {Bytes} bytes */
    add(bytes: Bytes): void;
    /** Passes on what it holds, even if that is less than a chunk. */
    flush(): void;
}
