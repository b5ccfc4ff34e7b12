// Finds clipping: samples that a device would clip, and crests that have been cut flat already.

import { fromDb, largestOf, mergeSpans, THRESHOLD_DB } from './level.js';

/** Rounding in a browser's oscillators and gains can leave a full-scale sound this far over. */
const FULL_SCALE = 1.0001;

const LEAST_FLAT_FRAMES = 3;

/** A crest is flat if it stays this near to the peak. */
const FLATNESS = 1e-4;

/** A smooth crest is flat too, at a low pitch. A clipped one is met at a slope of at least this share of the peak a frame. */
const LEAST_SLOPE = 2e-3;

/**
 * @param {Float32Array} samples
 * @returns {[start: number, end: number][]} In frames.
 */
function findClippedRuns(samples) {
  const peak = largestOf(samples);
  const isOver = peak > FULL_SCALE;
  const ceiling = isOver ? FULL_SCALE : peak * (1 - FLATNESS);
  /** @type {[number, number][]} */
  const runs = [];
  for (let start = 0, end = 1; start < samples.length && peak > fromDb(THRESHOLD_DB); start = end++) {
    const sign = Math.sign(samples[start]);
    if (sign * samples[start] < ceiling) {
      continue;
    }
    while (sign * samples[end] >= ceiling) {
      end++;
    }
    // A square wave is flat by design. It jumps to its crest from the other side, or from silence.
    const approaches = [start - 1, end].some((frame) => sign * samples[frame] > 0);
    const isSteep = [start - 2, end + 1].every((frame) => peak - sign * samples[frame] > LEAST_SLOPE * peak);
    if (isOver || (end - start >= LEAST_FLAT_FRAMES && approaches && isSteep)) {
      runs.push([start, end]);
    }
  }
  return runs;
}

/**
 * @param {import('./level.js').Sound} sound
 * @returns {import('./level.js').Span[]} Crests that are within 50 ms of each other make one span.
 */
export function findClipping({ sampleRate, channels }) {
  const runs = channels.flatMap(findClippedRuns);
  return mergeSpans(
    runs.map(([start, end]) => ({ start: start / sampleRate, end: end / sampleRate })),
    0.05,
  );
}
