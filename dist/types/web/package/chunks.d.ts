export type Chunk = ArrayBufferLike | ArrayBufferView | Float32Array[] | Float64Array[] | Int16Array[] | AudioBuffer | AudioData | Blob;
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
export type FramerState = {
    /**
     * The format of the bytes that come next.
     */
    layout: Layout;
    /**
     * The start of a frame whose rest is still to come.
     */
    partialFrame?: PartialFrame | null;
    reading?: import('./container.js').Reading;
};
export type Samples = Uint8Array | Int16Array | Int32Array | Float32Array;
/** @param {any} value Its tag is read because `instanceof` fails for an object from another frame. */
export declare const tagOf: (value: any) => any;
/**
 * @param {Uint8Array} bytes
 * @param {Layout['format']} format
 * @param {Layout} layout
 * @returns {Frames}
 */
export declare function framesOf(bytes: Uint8Array, format: Layout['format'], layout: Layout): Frames;
/**
 * @param {Layout} layout
 * @param {Partial<Layout>} change What it leaves out is kept. A speaker mask is kept as long as it fits.
 * @returns {Layout}
 */
export declare function changeLayout(layout: Layout, change: Partial<Layout>): Layout;
export declare class Framer {
    #private;
    layout: Layout;
    partialFrame: PartialFrame | null;
    reading: import("./container.js").Reading;
    /** @param {FramerState} state */
    constructor({ layout, partialFrame, reading }: FramerState);
    /**
     * @param {unknown} chunk
     * @param {(layout: Layout) => unknown} [check] It may throw, to refuse frames of that format.
     * @returns {Frames[]} The whole frames. If the chunk is refused with an error, the earlier bytes are kept, unless they
     *   began a header.
     */
    take(chunk: unknown, check?: (layout: Layout) => unknown): Frames[];
    /** @returns {Frames[]} A few bytes that might have begun a header are taken for samples, since none follows. */
    release(): Frames[];
    /** Forgets a partial frame or header. */
    reset(): void;
    /** @param {string | null} format The sample format of the next chunk, or null if it cannot finish a frame. */
    checkPartialFrame(format: string | null): void;
}
