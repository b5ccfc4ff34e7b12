/**
 * @param {import('./level.js').Sound} sound
 * @returns {import('./level.js').Span[]} Crests that are within 50 ms of each other make one span.
 */
export declare function findClipping({ sampleRate, channels }: import('./level.js').Sound): import('./level.js').Span[];
