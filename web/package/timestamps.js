// Fits a chunk that has a timestamp to the end of what has been written. src/stream/media_time.c does the same for C.

import { framesOf } from './chunks.js';

/** Containers round timestamps to whole milliseconds, the first one too. A smaller error than this is no gap. */
const TOLERANCE_SECONDS = 0.002;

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
export function fit(frames, gap, lastFrame) {
  const { bytes, frameBytes } = frames;
  const count = Math.round(gap * frames.sampleRate);
  if (Math.abs(gap) <= TOLERANCE_SECONDS) {
    return [frames];
  }
  if (gap > 0) {
    return [
      { ...framesOf(new Uint8Array(), 's16', frames), silence: count, isSpliced: true },
      { ...frames, isSpliced: true },
    ];
  }
  // Audio that has merely been sent twice follows on, bit for bit.
  const dropped = bytes.subarray(0, -count * frameBytes);
  const isSpliced = dropped.subarray(-frameBytes).join() !== lastFrame.join();
  return [{ ...frames, bytes: bytes.subarray(dropped.length), isSpliced }];
}
