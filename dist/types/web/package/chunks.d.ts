export type Chunk = ArrayBufferLike | ArrayBufferView | Float32Array[] | AudioBuffer | AudioData;
export type Layout = {
    sampleRate: number;
    channels: number;
    format: import('./formats.js').SampleFormat;
};
export type Frames = {
    code: number;
    frameBytes: number;
    bytes: Uint8Array;
};
export type Samples = Uint8Array | Int16Array | Int32Array | Float32Array;
export declare class Framer {
    layout: Layout;
    carry: Uint8Array<ArrayBufferLike>;
    /**
     * @param {Layout} layout
     * @param {Uint8Array} carry The start of a frame whose rest is still to come.
     */
    constructor(layout: Layout, carry: Uint8Array);
    /**
     * @param {any} chunk
     * @returns {Frames} If it throws instead, nothing has changed.
     */
    take(chunk: any): Frames;
}
