export declare const DEFAULT_SIMILARITY = 0.8;
export type Sound = import('./level.js').Sound;
export type Spectrogram = Float64Array[];
export type Comparison = {
    /**
     * From 0 to 1, where the two differ most.
     */
    similarity: number;
    /**
     * Where that is, in seconds of the sound.
     */
    time: number;
    /**
     * Where the similarity is too low.
     */
    differences: import('./level.js').Span[];
    /**
     * How many seconds into the sound the reference begins. It is negative if the start was missed.
     */
    delay: number;
    /**
     * How much louder the sound is.
     */
    gainDb: number;
    /**
     * The share of the reference's sound that lies within the recording.
     */
    coverage: number;
};
/**
 * Silence around either one does not count, and nor does a part of the reference that lies outside the recording.
 *
 * @param {Sound} sound
 * @param {Sound} reference
 * @param {object} [options]
 * @param {number} [options.similarity] A part that is less similar is a difference. By default 0.8.
 * @param {boolean} [options.isExcerpt] The reference is itself a recording, so what lies outside it is unknown.
 * @returns {Comparison}
 */
export declare function compareSounds(sound: Sound, reference: Sound, { similarity, isExcerpt }?: {
    similarity?: number;
    isExcerpt?: boolean;
}): Comparison;
