export type Sound = import('./analysis/level.js').Sound;
export type Result = {
    pass: boolean;
    message: () => string;
};
export type State = {
    isNot?: boolean;
};
export type ThresholdOptions = {
    /**
     * The peak level in dBFS above which there is sound. By default -60.
     */
    thresholdDb?: number;
};
export type SimilarityOptions = {
    /**
     * The least that any fifth of a second may have, from 0 to 1. By default 0.8.
     */
    similarity?: number;
    /**
     * The least share of the reference that must lie within the recording. By default 0.75.
     */
    coverage?: number;
};
export declare const matchers: {
    /**
     * There is sound somewhere in it.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {ThresholdOptions} [options]
     */
    toBeAudible(this: State, sound: Sound, options?: ThresholdOptions): Result;
    /**
     * There is no sound anywhere in it.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {ThresholdOptions} [options]
     */
    toBeSilent(this: State, sound: Sound, options?: ThresholdOptions): Result;
    /**
     * A tone of this pitch is held somewhere in it, alone or among other sound.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {number} hz
     * @param {{ toleranceCents?: number, seconds?: number }} [options] By default within 15 cents, for 0.15 s or most of a shorter sound.
     */
    toHaveTone(this: State, sound: Sound, hz: number, options?: {
        toleranceCents?: number;
        seconds?: number;
    }): Result;
    /**
     * Its loudest channel has this RMS level, from the first sound to the last. A sine at full scale has -3 dBFS.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {number} db In dBFS.
     * @param {{ toleranceDb?: number }} [options] By default within 1 dB.
     */
    toHaveLevel(this: State, sound: Sound, db: number, options?: {
        toleranceDb?: number;
    }): Result;
    /**
     * Its largest sample has this level.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {number} db In dBFS.
     * @param {{ toleranceDb?: number }} [options] By default within 1 dB.
     */
    toHavePeak(this: State, sound: Sound, db: number, options?: {
        toleranceDb?: number;
    }): Result;
    /**
     * It lasts this long from the first sound to the last.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {number} seconds
     * @param {{ tolerance?: number } & ThresholdOptions} [options] By default within 0.05 s.
     */
    toHaveDuration(this: State, sound: Sound, seconds: number, options?: {
        tolerance?: number;
    } & ThresholdOptions): Result;
    /**
     * It has sound, which never drops out. A pause that the sound dies away into is no gap.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {{ maxPause?: number }} [options] A pause of this many seconds or more is a gap too.
     */
    toHaveNoGaps(this: State, sound: Sound, options?: {
        maxPause?: number;
    }): Result;
    /**
     * Its waveform has no breaks, such as lost or repeated frames leave.
     *
     * @this {State}
     * @param {Sound} sound
     */
    toHaveNoClicks(this: State, sound: Sound): Result;
    /**
     * It stays within full scale, and none of its crests is cut flat.
     *
     * @this {State}
     * @param {Sound} sound
     */
    toHaveNoClipping(this: State, sound: Sound): Result;
    /**
     * It sounds in these channels, and in no other.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {'left' | 'right' | 'both' | number | number[]} channel
     * @param {{ separationDb?: number }} [options] A channel that is this far below the loudest is silent. By default 20.
     */
    toBeOnChannel(this: State, sound: Sound, channel: 'left' | 'right' | 'both' | number | number[], options?: {
        separationDb?: number;
    }): Result;
    /**
     * It is the reference and nothing else, whatever the delay, gain, rate or lossy codec. Await this one.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {import('./files.js').SoundInput} reference
     * @param {SimilarityOptions} [options]
     * @returns {Promise<Result>}
     */
    toSoundLike(this: State, sound: Sound, reference: import('./files.js').SoundInput, options?: SimilarityOptions): Promise<Result>;
    /**
     * It sounds like the test's snapshot, which `--update-snapshots` writes. Await this one.
     *
     * @this {State}
     * @param {Sound} sound
     * @param {string | SimilarityOptions} [name] By default it is made from the test's title. The options may come in its place.
     * @param {SimilarityOptions} [options]
     * @returns {Promise<Result>}
     */
    toMatchSoundSnapshot(this: State, sound: Sound, name?: string | SimilarityOptions, options?: SimilarityOptions): Promise<Result>;
};
