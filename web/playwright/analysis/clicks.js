// Finds clicks by linear prediction, as audio restoration does. Each sample is predicted from those before it, and a click
// is an error of prediction that stands alone. A drum or a consonant goes on being hard to predict after it begins, and
// the pulses of a voice or a sawtooth have their like close by.

import { fromDb, largestOf, mergeSpans, rmsOf, THRESHOLD_DB } from './level.js';

const ORDER = 16;

/** The predictor is fitted again this often, to a window that is twice as long. */
const FIT_SECONDS = 0.02;

/** White noise at this share of the power is added to the fit, so that an empty band is not amplified without bound. */
const NOISE_SHARE = 1e-7;

/** The error is compared in cells of this length, by its peak in each. */
const CELL_SECONDS = 0.0005;

/** A click may last for this many cells on either side of its peak. */
const GUARD_CELLS = 4;

/** It is compared with this many cells on either side, which hold a period of the lowest voice. */
const CONTEXT_CELLS = 50;

/** A click's error is this many times the largest around it. */
const LEAST_RATIO = 4;

/** Clicks that come as often as every 10 ms must stand out much further, within a shorter context. */
const BUZZ = { contextCells: 16, leastRatio: 20, leastCycles: 3 };

/** An error that is this far below the peak of the whole sound is masked. */
const MASKED_DB = -46;

/** Where the level rises or falls by this much, a sound begins or ends. */
const [ONSET_DB, OFFSET_DB] = [10, 20];

/**
 * Fits a predictor to a Hann window by the autocorrelation method and the Levinson-Durbin recursion.
 *
 * @param {Float32Array} samples
 * @returns {Float64Array} The filter that leaves the error of prediction.
 */
function fitPredictor(samples) {
  const windowed = Float64Array.from(samples);
  for (let frame = 0; frame < windowed.length; frame++) {
    windowed[frame] *= Math.sin((Math.PI * (frame + 0.5)) / windowed.length) ** 2;
  }
  const correlation = new Float64Array(ORDER + 1).map((_, lag) => {
    let sum = 0;
    for (let frame = lag; frame < windowed.length; frame++) {
      sum += windowed[frame] * windowed[frame - lag];
    }
    return sum;
  });
  let filter = new Float64Array(ORDER + 1).fill(1, 0, 1);
  let error = correlation[0] * (1 + NOISE_SHARE) + 1e-20;
  for (let order = 1; order <= ORDER; order++) {
    const previous = filter;
    const reflection =
      -previous.subarray(0, order).reduce((sum, tap, lag) => sum + tap * correlation[order - lag], 0) / error;
    filter = previous.map((tap, lag) => (lag <= order ? tap + reflection * previous[order - lag] : 0));
    error *= 1 - reflection ** 2;
  }
  return filter;
}

/**
 * @param {Float32Array} samples
 * @param {number} cellFrames
 * @returns {Float32Array} The peak error of prediction in each cell.
 */
function measureErrors(samples, cellFrames) {
  const errors = new Float32Array(Math.ceil(samples.length / cellFrames));
  const fitFrames = cellFrames * Math.round(FIT_SECONDS / CELL_SECONDS);
  for (let start = 0; start < samples.length; start += fitFrames) {
    const filter = fitPredictor(
      samples.subarray(Math.max(0, start - fitFrames / 2), start + 1.5 * fitFrames),
    );
    for (let frame = Math.max(start, ORDER); frame < Math.min(start + fitFrames, samples.length); frame++) {
      let error = 0;
      for (let lag = 0; lag <= ORDER; lag++) {
        error += filter[lag] * samples[frame - lag];
      }
      const cell = Math.floor(frame / cellFrames);
      errors[cell] = Math.max(errors[cell], Math.abs(error));
    }
  }
  return errors;
}

/**
 * @param {Float32Array} errors
 * @param {number} cell
 * @param {number} contextCells
 * @returns {number} How many times greater its error is than any other around it. It is 0 unless the cell is a click's peak.
 */
function measureRatio(errors, cell, contextCells) {
  if (errors[cell] < largestOf(errors.subarray(Math.max(0, cell - GUARD_CELLS), cell + GUARD_CELLS + 1))) {
    return 0;
  }
  const before = errors.subarray(Math.max(0, cell - contextCells), Math.max(0, cell - GUARD_CELLS));
  const after = errors.subarray(cell + GUARD_CELLS + 1, cell + contextCells + 1);
  return errors[cell] / Math.max(largestOf(before), largestOf(after));
}

/**
 * A fault at the end of every short chunk makes clicks that have their like close by. They differ from the edges of a low
 * sawtooth in that the signal goes through several cycles between them.
 *
 * @param {Float32Array} samples
 * @param {Float32Array} errors
 * @param {number} cell
 * @param {number} cellFrames
 */
function isBuzz(samples, errors, cell, cellFrames) {
  if (!(measureRatio(errors, cell, BUZZ.contextCells) > BUZZ.leastRatio)) {
    return false;
  }
  const around = samples.subarray(
    Math.max(0, cell - BUZZ.contextCells) * cellFrames,
    (cell + BUZZ.contextCells) * cellFrames,
  );
  return around.filter((sample, frame) => sample < 0 && around[frame + 1] >= 0).length >= BUZZ.leastCycles;
}

/**
 * @param {Float32Array} samples
 * @param {number} frame
 * @param {number} cellFrames
 * @returns {boolean} Whether a sound begins or ends there.
 */
function isEdge(samples, frame, cellFrames) {
  const [near, far] = [GUARD_CELLS * cellFrames, (CONTEXT_CELLS / 2) * cellFrames];
  const before = rmsOf(samples.subarray(Math.max(0, frame - far), Math.max(0, frame - near)));
  const after = rmsOf(samples.subarray(frame + near, frame + far));
  const [louder, quieter] = [Math.max(before, after), Math.min(before, after)];
  return (
    louder > fromDb(THRESHOLD_DB - 10) && louder > fromDb(after > before ? ONSET_DB : OFFSET_DB) * quieter
  );
}

/**
 * A sound that begins or ends abruptly does not count as a click.
 *
 * @param {import('./level.js').Sound} sound
 * @returns {import('./level.js').Span[]}
 */
export function findClicks({ sampleRate, channels }) {
  const cellFrames = Math.max(2, Math.round(CELL_SECONDS * sampleRate));
  const least = Math.max(fromDb(THRESHOLD_DB), fromDb(MASKED_DB) * Math.max(...channels.map(largestOf)));
  const clicks = channels.flatMap((samples) => {
    const errors = measureErrors(samples, cellFrames);
    const spans = [];
    for (let cell = 0, frame = 0; cell < errors.length; cell++, frame += cellFrames) {
      const standsOut = () =>
        measureRatio(errors, cell, CONTEXT_CELLS) > LEAST_RATIO || isBuzz(samples, errors, cell, cellFrames);
      if (errors[cell] > least && standsOut() && !isEdge(samples, frame, cellFrames)) {
        spans.push({ start: frame / sampleRate, end: (frame + cellFrames) / sampleRate });
      }
    }
    return spans;
  });
  return mergeSpans(clicks, GUARD_CELLS * CELL_SECONDS);
}
