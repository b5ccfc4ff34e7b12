export type Chunk = ArrayBufferLike | ArrayBufferView | Float32Array[] | Float64Array[] | Int16Array[] | AudioBuffer | AudioData;
export type PartialFrame = {
    format: import('../../worklet/shared/formats.js').SampleFormat;
    bytes: Uint8Array;
};
export type Layout = {
    sampleRate: number;
    channels: number;
    speakerMask: number;
    format: import('../../worklet/shared/formats.js').SampleFormat;
};
export type Frames = Layout & {
    code: number;
    frameBytes: number;
    bytes: Uint8Array;
};
export type Samples = Uint8Array | Int16Array | Int32Array | Float32Array;
/**
 * @param {Uint8Array} bytes
 * @param {Layout['format']} format
 * @param {Layout} layout
 * @returns {Frames}
 */
export declare function framesOf(bytes: Uint8Array, format: Layout['format'], layout: Layout): Frames;
export declare class Framer {
    layout: Layout;
    partialFrame: PartialFrame | null;
    /**
     * @param {Layout} layout The format of the bytes that come next. It may be replaced between two frames.
     * @param {PartialFrame | null} partialFrame The start of a frame whose rest is still to come.
     */
    constructor(layout: Layout, partialFrame: PartialFrame | null);
    /**
     * @param {unknown} chunk
     * @returns {Frames} The whole frames. If the chunk is refused with an error, the framer is unchanged.
     */
    take(chunk: unknown): Frames;
    /** @param {string | null} format The sample format of the next chunk, or null if it cannot finish a frame. */
    checkPartialFrame(format: string | null): void;
}
