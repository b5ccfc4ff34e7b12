/** @type {WeakMap<object, import('./frames.js').Page>} The page of each recording, whose browser decodes reference files. */
export declare const pagesOfRecordings: WeakMap<object, import('./frames.js').Page>;
export declare class Recording {
    /** @readonly */
    readonly sampleRate: number;
    /** @readonly The samples of each channel, left first. Full scale is 1. */
    readonly channels: Float32Array<ArrayBufferLike>[];
    /**
     * @param {import('./analysis/level.js').Sound} sound
     * @param {import('./frames.js').Page} [page]
     */
    constructor({ sampleRate, channels }: import('./analysis/level.js').Sound, page?: import('./frames.js').Page);
    /** In seconds. */
    get duration(): number;
    /**
     * A part of the recording. As for an array, a negative time counts from the end.
     *
     * @param {number} start In seconds.
     * @param {number} [end]
     */
    slice(start: number, end?: number): Recording;
    /**
     * Writes a WAV file of 32-bit floats, and makes its folder if need be.
     *
     * @param {string} path
     */
    save(path: string): Promise<void>;
}
