export type Sound = {
    sampleRate: number;
    /**
     * They are of one length, and full scale is 1.
     */
    channels: Float32Array[];
};
export type Span = {
    start: number;
    end: number;
};
/**
 * @typedef {object} Sound
 * @property {number} sampleRate
 * @property {Float32Array[]} channels They are of one length, and full scale is 1.
 *
 * @typedef {object} Span A stretch of a sound, in seconds.
 * @property {number} start
 * @property {number} end
 */
/** A peak below this is silence. It is well above the dither of 16-bit audio. */
export declare const THRESHOLD_DB = -60;
/** @param {number} amplitude */
export declare const toDb: (amplitude: number) => number;
/** @param {number} db */
export declare const fromDb: (db: number) => number;
/** @param {Sound} sound */
export declare const durationOf: ({ sampleRate, channels }: Sound) => number;
/** @param {Float32Array} samples */
export declare function largestOf(samples: Float32Array): number;
/**
 * @param {Float32Array} samples
 * @returns {number} Half the distance from the lowest to the highest, so that a DC offset, which nobody hears, counts for nothing.
 */
export declare function peakOf(samples: Float32Array): number;
/** @param {Float32Array} samples */
export declare function rmsOf(samples: Float32Array): number;
/**
 * @param {Float32Array[]} channels
 * @returns {Float32Array} For each frame, the largest magnitude in any channel.
 */
export declare function rectify(channels: Float32Array[]): Float32Array;
/**
 * @param {Span[]} spans
 * @param {number} distance Spans that are nearer than this become one.
 * @returns {Span[]} In order of time.
 */
export declare function mergeSpans(spans: Span[], distance: number): Span[];
/**
 * Finds the stretches of sound that silences set apart. Each begins and ends on a frame that is above the threshold.
 *
 * @param {Sound} sound
 * @param {{ thresholdDb?: number, silence?: number }} [options] By default, 0.05 s below -60 dBFS is a silence.
 * @returns {Span[]}
 */
export declare function findSounds({ sampleRate, channels }: Sound, { thresholdDb, silence }?: {
    thresholdDb?: number;
    silence?: number;
}): Span[];
/**
 * @param {Sound} sound
 * @param {number} [thresholdDb]
 * @returns {Span | undefined} From the first sound to the last.
 */
export declare const findExtent: (sound: Sound, thresholdDb?: number) => Span | undefined;
/**
 * Measures each channel from the first sound to the last, so that the silence around them does not count.
 *
 * @param {Sound} sound
 * @returns {{ rmsDb: number, peakDb: number }[]} In dBFS. A sine at full scale has an RMS level of -3 dB.
 */
export declare function measureLevel(sound: Sound): {
    rmsDb: number;
    peakDb: number;
}[];
