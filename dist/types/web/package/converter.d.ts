export type Chunk = import('./chunks.js').Chunk;
export type Bytes = import('../../worklet/shared/formats.js').Bytes;
export type ConverterFormat = Pick<import('./index.js').StreamOptions, 'sampleRate' | 'channels' | 'layout' | 'format'>;
export type ConverterOnlyOptions = {
    /**
     * What bare samples and bytes are. By default they have 2 channels of `f32`.
     */
    from?: ConverterFormat;
    /**
     * By default it has the rate and channels of the first chunk, and the format of `from` or of a WAV header.
     */
    to?: ConverterFormat;
    /**
     * From 0.25 to 4. The pitch is kept.
     */
    playbackRate?: number;
    /**
     * Of the resampler. By default `medium`.
     */
    quality?: import('./index.js').StreamOptions['quality'];
};
export type ConverterOptions = ConverterOnlyOptions & import('./index.js').DitherOptions;
/**
 * Converts rate, channels, format and speed with no device: on a page, in a Worker or in Node.js.
 *
 * @param {ConverterOptions} [options]
 * @returns {Promise<TransformStream<Chunk, Bytes>>} It takes what an output takes, and gives whole interleaved frames.
 */
export declare function createConverter(options?: ConverterOptions): Promise<TransformStream<Chunk, Bytes>>;
