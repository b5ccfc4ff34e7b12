/** The most samples in a recording, over all its channels. It is 10 minutes of stereo at 48 kHz, or 230 MB. */
export declare const MAX_SAMPLES: number;
export type Range = [least: number, most: number, byDefault?: number];
/** @typedef {[least: number, most: number, byDefault?: number]} Range */
/** @param {unknown} value */
export declare const show: (value: unknown) => string;
/**
 * @param {string} name
 * @param {unknown} value
 * @param {Range} range
 * @returns {number}
 */
export declare function checkNumber(name: string, value: unknown, [least, most, byDefault]: Range): number;
/**
 * @template {string} Name
 * @param {unknown} options
 * @param {Record<Name, Range>} ranges An option with no default must be given.
 * @returns {Record<Name, number>}
 */
export declare function checkOptions<Name extends string>(options: unknown | undefined, ranges: Record<Name, Range>): Record<Name, number>;
/**
 * @param {any} sound
 * @returns {import('./analysis/level.js').Sound}
 */
export declare function checkSound(sound: any): import('./analysis/level.js').Sound;
