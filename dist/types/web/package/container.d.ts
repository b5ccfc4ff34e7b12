export type Layout = import('./chunks.js').Layout;
export type Reading = {
    /**
     * Bytes that cannot be understood until more have come.
     */
    held: Uint8Array;
    /**
     * The bytes to pass over, once `samplesLeft` is 0.
     */
    skip: number;
    /**
     * The bytes of samples that a WAV header has promised, or 0 if that is not known.
     */
    samplesLeft: number;
    /**
     * The bytes of the WAV file after the latest chunk of its header.
     */
    fileLeft: number;
    isInHeader: boolean;
    /**
     * What the header that is being read has said.
     */
    layout?: Layout;
};
export type Piece = {
    layout?: Layout;
    bytes: Uint8Array;
};
/**
 * @typedef {import('./chunks.js').Layout} Layout
 *
 * @typedef {object} Reading How far the bytes have been read. It is plain data, so that a Worker can take it over.
 * @property {Uint8Array} held Bytes that cannot be understood until more have come.
 * @property {number} skip The bytes to pass over, once `samplesLeft` is 0.
 * @property {number} samplesLeft The bytes of samples that a WAV header has promised, or 0 if that is not known.
 * @property {number} fileLeft The bytes of the WAV file after the latest chunk of its header.
 * @property {boolean} isInHeader
 * @property {Layout} [layout] What the header that is being read has said.
 *
 * @typedef {{ layout?: Layout, bytes: Uint8Array }} Piece Samples. A layout marks the start of a WAV file.
 */
/** @type {Reading} */
export declare const START: Reading;
/**
 * @param {Uint8Array} first
 * @param {Uint8Array} second
 */
export declare function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array<ArrayBuffer>;
/**
 * @param {Reading} before It is not changed.
 * @param {Uint8Array} chunk
 * @returns {{ reading: Reading, pieces: Piece[] }} The pieces are views of a copy.
 */
export declare function findSamples(before: Reading, chunk: Uint8Array): {
    reading: Reading;
    pieces: Piece[];
};
