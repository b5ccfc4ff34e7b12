export type Frames = import('./chunks.js').Frames & {
    silence?: number;
    isSpliced?: boolean;
};
/**
 * @typedef {import('./chunks.js').Frames & { silence?: number, isSpliced?: boolean }} Frames `silence` counts frames
 *   that have no bytes yet. The engine cross-fades into frames that are spliced.
 */
/**
 * @param {Frames} frames
 * @param {number} gap The seconds from the end of what has been written to their timestamp.
 * @param {Uint8Array} lastFrame The last one that was written.
 * @returns {Frames[]} What to queue in their place.
 */
export declare function fit(frames: Frames, gap: number, lastFrame: Uint8Array): Frames[];
