/**
 * A sound that begins or ends abruptly does not count as a click.
 *
 * @param {import('./level.js').Sound} sound
 * @returns {import('./level.js').Span[]}
 */
export declare function findClicks({ sampleRate, channels }: import('./level.js').Sound): import('./level.js').Span[];
