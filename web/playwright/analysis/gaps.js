// Finds dropouts. A gap is a silence that sound stops for abruptly and comes back from abruptly. Speech and music die
// away into their pauses, so those are not gaps.

import { fromDb, largestOf, mergeSpans, rectify, rmsOf, THRESHOLD_DB } from './level.js';

const LEAST_SECONDS = 0.001;

/** The level on each side of a silence is taken over this long. A fade that is shorter does not hide a gap. */
const EDGE_SECONDS = 0.01;

/** A sound may leave one channel for another. Only a short silence in one channel alone is a dropout. */
const MOST_SECONDS_IN_ONE_CHANNEL = 0.1;

/**
 * Each test has a floor below which a sample is silent, and a least RMS level for both edges, in dB from the peak. The
 * first finds digital silence in quiet passages too. The others find what a resampler or a lossy codec has left of it.
 */
const TESTS = [
  { floorDb: -110, edgeDb: -52 },
  { floorDb: -66, edgeDb: -38 },
  { floorDb: -46, edgeDb: -18 },
];

/**
 * @param {Float32Array} magnitudes
 * @param {number} sampleRate
 * @returns {import('./level.js').Span[]}
 */
function findDropouts(magnitudes, sampleRate) {
  const peak = largestOf(magnitudes);
  const edge = Math.round(EDGE_SECONDS * sampleRate);
  const leastFrames = Math.max(8, LEAST_SECONDS * sampleRate);
  /** @type {import('./level.js').Span[]} */
  const gaps = [];
  for (const { floorDb, edgeDb } of peak > fromDb(THRESHOLD_DB) ? TESTS : []) {
    const floor = peak * fromDb(floorDb);
    const leastEdge = Math.max(peak * fromDb(edgeDb), fromDb(THRESHOLD_DB - 10));
    for (let start = 0, end = 0; end < magnitudes.length; end++) {
      if (magnitudes[end] <= floor) {
        continue;
      }
      if (end - start >= leastFrames && start > 0) {
        const before = rmsOf(magnitudes.subarray(Math.max(0, start - edge), start));
        const after = rmsOf(magnitudes.subarray(end, end + edge));
        if (Math.min(before, after) > leastEdge) {
          gaps.push({ start: start / sampleRate, end: end / sampleRate });
        }
      }
      start = end + 1;
    }
  }
  return gaps;
}

/**
 * The silence before the first sound and after the last is no gap.
 *
 * @param {import('./level.js').Sound} sound
 * @returns {import('./level.js').Span[]}
 */
export function findGaps({ sampleRate, channels }) {
  const inOneChannel = (channels.length > 1 ? channels : [])
    .flatMap((samples) => findDropouts(rectify([samples]), sampleRate))
    .filter(({ start, end }) => end - start < MOST_SECONDS_IN_ONE_CHANNEL);
  return mergeSpans([...findDropouts(rectify(channels), sampleRate), ...inOneChannel], LEAST_SECONDS);
}
