// Finds a tone of a given pitch among other sound, and measures a pure one.

import { createAnalyser, nextPowerOfTwo } from './fourier.js';
import { fromDb, THRESHOLD_DB, toDb } from './level.js';

/** A tone has at least this share of the power of the strongest peak beside it. */
const LEAST_SHARE = 0.01;

/** A tone has at least this many times the median power of the bins around it. Noise has no such peak. */
const PROMINENCE = 50;

/** @typedef {{ hz: number, power: number }} Peak */

/** @type {(hz: number, from: number) => number} */
const centsBetween = (hz, from) => Math.abs(1200 * Math.log2(hz / from));

/**
 * Fits a sine of a known frequency by least squares.
 *
 * @param {Float32Array} samples
 * @param {number} hz
 * @param {number} sampleRate
 * @returns {{ amplitude: number, residual: number, cleanDb: number }} The residual is all else, as a sine of the same
 *   power. `cleanDb` is how far below the tone that is, which is its SINAD.
 */
export function measureTone(samples, hz, sampleRate) {
  const angles = Float64Array.from(samples, (_, frame) => 2 * Math.PI * (((hz * frame) / sampleRate) % 1));
  const [sines, cosines] = [angles.map(Math.sin), angles.map(Math.cos)];
  /** @type {(a: Float64Array, b: ArrayLike<number>) => number} */
  const dot = (a, b) => a.reduce((sum, value, frame) => sum + value * b[frame], 0);
  const [ss, cc, sc] = [dot(sines, sines), dot(cosines, cosines), dot(sines, cosines)];
  const [xs, xc] = [dot(sines, samples), dot(cosines, samples)];
  const a = (xs * cc - xc * sc) / (ss * cc - sc * sc);
  const b = (xc * ss - xs * sc) / (ss * cc - sc * sc);
  const rest = sines.map((sine, frame) => samples[frame] - a * sine - b * cosines[frame]);
  const amplitude = Math.hypot(a, b);
  const residual = Math.sqrt((2 * dot(rest, rest)) / rest.length);
  return { amplitude, residual, cleanDb: toDb(amplitude / residual) };
}

/**
 * @param {Float64Array} powers
 * @param {number} binHz
 * @returns {Peak[]} Those that stand out, placed between the bins by a parabola through their levels.
 */
function findPeaks(powers, binHz) {
  const strongest = powers.subarray(2).reduce((most, power) => Math.max(most, power), 0);
  const least = Math.max(strongest * LEAST_SHARE, fromDb(THRESHOLD_DB) ** 2 / 4);
  const peaks = [];
  for (let bin = 2; bin < powers.length - 1; bin++) {
    if (powers[bin] >= least && powers[bin] > powers[bin - 1] && powers[bin] >= powers[bin + 1]) {
      const around = powers.slice(Math.max(0, bin - 30), bin + 31).sort();
      if (powers[bin] > PROMINENCE * around[around.length >> 1]) {
        const [below, at, above] = [-1, 0, 1].map((step) => Math.log(powers[bin + step] + 1e-30));
        const offset = (below - above) / (2 * (below - 2 * at + above));
        peaks.push({ hz: (bin + offset) * binHz, power: Math.exp(at - ((below - above) * offset) / 4) });
      }
    }
  }
  return peaks;
}

/**
 * A sawtooth at 220 Hz has a peak at 440 Hz, but nobody hears that pitch in it. Two sines an octave apart are two tones.
 *
 * @param {Peak} peak
 * @param {Peak[]} peaks
 */
function isOvertone(peak, peaks) {
  /** @type {(upper: Peak, root: Peak) => boolean} */
  const isHarmonic = (upper, root) =>
    upper.hz > 1.5 * root.hz && centsBetween(upper.hz, root.hz * Math.round(upper.hz / root.hz)) < 15;
  return peaks.some(
    (root) =>
      root.power > 2 * peak.power &&
      isHarmonic(peak, root) &&
      (root.power > 10 * peak.power || peaks.some((other) => other !== peak && isHarmonic(other, root))),
  );
}

/**
 * @param {import('./level.js').Sound} sound
 * @param {number} hz
 * @param {number} toleranceCents
 * @returns {{ spans: (import('./level.js').Span & { hz: number })[], strongest?: { hz: number, time: number } }} Where the
 *   tone is held, with the pitch that it has there, and the strongest tone of any pitch.
 */
export function findTone({ sampleRate, channels }, hz, toleranceCents) {
  // The window parts the notes of a chord, and holds enough cycles of a low tone.
  const size = nextPowerOfTwo(sampleRate * Math.max(0.06, 12 / hz));
  const hop = Math.round(sampleRate * Math.max(0.015, 3 / hz));
  const analyse = createAnalyser(size);
  /** @type {{ start: number, end: number, pitches: number[] }[]} */
  const runs = [];
  /** @type {Peak & { time: number } | undefined} */
  let strongest;
  for (let centre = 0; centre < channels[0].length; centre += hop) {
    const peaks = findPeaks(analyse(channels, centre + hop / 2), sampleRate / size);
    for (const peak of peaks) {
      strongest =
        peak.power > 1.01 * (strongest?.power ?? 0) ? { ...peak, time: centre / sampleRate } : strongest;
    }
    const match = peaks.find(
      (peak) => centsBetween(peak.hz, hz) <= toleranceCents && !isOvertone(peak, peaks),
    );
    if (match) {
      if (runs.at(-1)?.end !== centre) {
        runs.push({ start: centre, end: centre, pitches: [] });
      }
      runs[runs.length - 1].end += hop;
      runs[runs.length - 1].pitches.push(match.hz);
    }
  }
  const spans = runs.map(({ start, end, pitches }) => ({
    start: start / sampleRate,
    end: Math.min(end, channels[0].length) / sampleRate,
    hz: pitches.sort((a, b) => a - b)[pitches.length >> 1],
  }));
  return { spans, strongest };
}
