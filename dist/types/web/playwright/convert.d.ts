export type Sound = import('./analysis/level.js').Sound;
export type Format = import('./recorder.js').Format;
/**
 * @typedef {import('./analysis/level.js').Sound} Sound
 * @typedef {import('./recorder.js').Format} Format
 */
/**
 * @param {Float32Array | Uint8Array} input Interleaved samples, or a WAV file.
 * @param {Format | undefined} from A WAV file needs none.
 * @param {Format} to
 * @returns {Promise<Sound>}
 */
export declare function convertInterleaved(input: Float32Array | Uint8Array, from: Format | undefined, to: Format): Promise<Sound>;
/**
 * @param {Sound} sound
 * @param {Format} to
 * @returns {Promise<Sound>} The sound itself, if it has that format.
 */
export declare function convert(sound: Sound, to: Format): Promise<Sound>;
