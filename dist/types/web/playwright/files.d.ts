export type SoundInput = string | URL | Uint8Array | import('./analysis/level.js').Sound;
/**
 * @param {SoundInput} input
 * @param {import('./frames.js').Page} [page] Its browser decodes all but WAV files.
 * @returns {Promise<import('./analysis/level.js').Sound>}
 */
export declare function loadSound(input: SoundInput, page?: import('./frames.js').Page): Promise<import('./analysis/level.js').Sound>;
