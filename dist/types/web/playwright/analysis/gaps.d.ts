/**
 * The silence before the first sound and after the last is no gap.
 *
 * @param {import('./level.js').Sound} sound
 * @returns {import('./level.js').Span[]}
 */
export declare function findGaps({ sampleRate, channels }: import('./level.js').Sound): import('./level.js').Span[];
