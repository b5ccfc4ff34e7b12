// Finds dropouts. Speech and music have silences of their own, and synthetic speech has digital silence before every
// plosive. So a silence is a gap only if the sound is loud up to both its edges, and either the waveform is cut there or
// the same sound goes on after it.

import { createAnalyser } from './fourier.js';
import { fromDb, largestOf, mergeSpans, rectify, rmsOf, THRESHOLD_DB, toDb } from './level.js';

/** The level on each side of a silence is taken over this long. A fade that is shorter does not hide a gap. */
const EDGE_SECONDS = 0.01;

const LEAST_SECONDS = 0.001;

/** A voice or a bass drum can be still for this long between its pulses. A shorter gap must have a cut edge. */
const LEAST_FADED_SECONDS = 0.0025;

/** A sound may leave one channel for another. Only a short silence in one channel alone is a dropout. */
const MOST_SECONDS_IN_ONE_CHANNEL = 0.1;

/** An edge is cut if the last few samples are no further than this below its level. */
const CUT_DB = -10;

/** An edge that is within this of the peak is loud, and needs less other evidence. */
const LOUD_DB = -25;

/** The spectra on the two sides are those of one sound at this cosine similarity, if an edge is cut or both are loud, and otherwise. */
const SAME_SPECTRUM = { suspect: 0.6, other: 0.9 };

/**
 * Each pass has a floor below which a sample is silent, and a least level for both edges, in dB from the peak. The first
 * finds digital silence in quiet passages too. The others find what a resampler or a lossy codec has left of it.
 */
const PASSES = [
  { floorDb: -110, edgeDb: -52 },
  { floorDb: -66, edgeDb: -38 },
  { floorDb: -46, edgeDb: -18 },
];

/**
 * @param {Float64Array} before Powers.
 * @param {Float64Array} after
 * @returns {number} The cosine similarity of their magnitudes.
 */
function compareSpectra(before, after) {
  /** @type {(a: Float64Array, b: Float64Array) => number} */
  const dot = (a, b) => a.reduce((sum, power, bin) => sum + Math.sqrt(power * b[bin]), 0);
  return dot(before, after) / Math.sqrt(dot(before, before) * dot(after, after));
}

/**
 * @param {Float32Array[]} channels
 * @param {number} sampleRate
 * @returns {import('./level.js').Span[]} Where all these channels drop out at once.
 */
function findDropouts(channels, sampleRate) {
  const magnitudes = rectify(channels);
  const peak = largestOf(magnitudes);
  const edgeFrames = Math.round(EDGE_SECONDS * sampleRate);
  const analyse = createAnalyser(2 * edgeFrames);

  /** @type {(start: number, end: number, leastDb: number) => boolean} */
  function isDropout(start, end, leastDb) {
    /** @type {(frames: number) => Float32Array[]} */
    const sides = (frames) => [
      magnitudes.subarray(Math.max(0, start - frames), start),
      magnitudes.subarray(end, end + frames),
    ];
    const levels = sides(edgeFrames).map((side) => toDb(rmsOf(side) / peak));
    if (Math.min(...levels) < leastDb) {
      return false;
    }
    const areCut = sides(4).map((side, index) => toDb(largestOf(side) / peak) > levels[index] + CUT_DB);
    if (areCut.every(Boolean) || areCut.some((isCut, index) => isCut && levels[index] > LOUD_DB)) {
      return true;
    }
    const similarity = compareSpectra(
      analyse(channels, start - edgeFrames),
      analyse(channels, end + edgeFrames),
    );
    const least =
      areCut.some(Boolean) || Math.min(...levels) > LOUD_DB ? SAME_SPECTRUM.suspect : SAME_SPECTRUM.other;
    return end - start >= LEAST_FADED_SECONDS * sampleRate && similarity > least;
  }

  /** @type {import('./level.js').Span[]} */
  const gaps = [];
  for (const { floorDb, edgeDb } of peak > fromDb(THRESHOLD_DB) ? PASSES : []) {
    const floor = peak * fromDb(floorDb);
    const leastDb = Math.max(edgeDb, THRESHOLD_DB - 10 - toDb(peak));
    for (let start = 0, end = 0; end < magnitudes.length; end++) {
      if (magnitudes[end] <= floor) {
        continue;
      }
      if (
        start > 0 &&
        end - start >= Math.max(8, LEAST_SECONDS * sampleRate) &&
        isDropout(start, end, leastDb)
      ) {
        gaps.push({ start: start / sampleRate, end: end / sampleRate });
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
    .flatMap((samples) => findDropouts([samples], sampleRate))
    .filter(({ start, end }) => end - start < MOST_SECONDS_IN_ONE_CHANNEL);
  return mergeSpans([...findDropouts(channels, sampleRate), ...inOneChannel], LEAST_SECONDS);
}
