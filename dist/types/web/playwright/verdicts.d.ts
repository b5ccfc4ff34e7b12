export type Sound = import('./analysis/level.js').Sound;
export type Span = import('./analysis/level.js').Span;
export type Verdict = {
    pass: boolean;
    expected: string;
    found: string;
    marks?: import('./picture.js').Mark[];
};
/** @type {(sound: Sound, options: unknown) => Verdict} */
export declare function judgeAudible(sound: import("./analysis/level.js").Sound, options: unknown): Verdict;
/** @type {(sound: Sound, options: unknown) => Verdict} */
export declare function judgeSilent(sound: import("./analysis/level.js").Sound, options: unknown): Verdict;
/** @type {(sound: Sound, hz: unknown, options: unknown) => Verdict} */
export declare function judgeTone(sound: import("./analysis/level.js").Sound, pitch: unknown, options: unknown): Verdict;
/** @type {(sound: Sound, measure: 'rmsDb' | 'peakDb', db: unknown, options: unknown) => Verdict} */
export declare function judgeLevel(sound: import("./analysis/level.js").Sound, measure: "peakDb" | "rmsDb", level: unknown, options: unknown): Verdict;
/** @type {(sound: Sound, seconds: unknown, options: unknown) => Verdict} */
export declare function judgeDuration(sound: import("./analysis/level.js").Sound, duration: unknown, options: unknown): Verdict;
/** @type {(sound: Sound, options: unknown) => Verdict} */
export declare function judgeGaps(sound: import("./analysis/level.js").Sound, options: unknown): Verdict;
/** @type {(sound: Sound) => Verdict} */
export declare const judgeClicks: (sound: Sound) => Verdict;
/** @type {(sound: Sound) => Verdict} */
export declare function judgeClipping(sound: import("./analysis/level.js").Sound): Verdict;
/** @type {(sound: Sound, which: unknown, options: unknown) => Verdict} */
export declare function judgeChannel(sound: import("./analysis/level.js").Sound, which: unknown, options: unknown): Verdict;
/**
 * @param {Sound} sound
 * @param {{ sound: Sound, name: string, isExcerpt?: boolean }} reference
 * @param {unknown} options
 * @returns {Verdict}
 */
export declare function judgeSimilarity(sound: Sound, { sound: reference, name, isExcerpt }: {
    sound: Sound;
    name: string;
    isExcerpt?: boolean;
}, options: unknown): Verdict;
