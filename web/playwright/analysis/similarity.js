// Compares a sound with a reference by their spectrograms, which a delay, a gain, another rate and a lossy codec all leave
// much as they were. Each is mixed to mono and measured in bands a semitone wide, and the two are aligned by
// cross-correlation. Then they are compared a fifth of a second at a time, so that one wrong word or note is found.

import { createAnalyser, crossCorrelate } from './fourier.js';
import { durationOf, findExtent, mergeSpans, rmsOf } from './level.js';

const WINDOW_SECONDS = 0.064;
const HOP_SECONDS = 0.01;

/** A spectrogram has this many more hops at each end, whose windows reach into the sound. */
const EXTRA_HOPS = 4;

/** The spectrograms are compared over this many hops at a time. */
const SPAN_HOPS = 20;

/** They may be out of step by this many hops. */
const SLACK_HOPS = 0.75;

/** Loudness grows as about this power of intensity, by Stevens's law. */
const LOUDNESS_EXPONENT = 0.3;

/** What is this far below the strongest band of the moment, or of the whole sound, is masked. These are ratios of power. */
const MASKED_NOW = 1e-3;
const MASKED_EVER = 1e-5;

/** Two quiet moments may differ freely. Every span counts as having this share of the loudest span's loudness, at least. */
const QUIET_SHARE = 0.1;

/** A low rate or a codec may take away all above this frequency, as a telephone does. */
const LEAST_BANDWIDTH_HZ = 3200;

export const DEFAULT_SIMILARITY = 0.8;

/** The bands' edges, from 30 Hz to 16 kHz. No band is narrower than the window can resolve. */
const EDGES = [30];
while (EDGES[EDGES.length - 1] < 16000) {
  EDGES.push(EDGES[EDGES.length - 1] + Math.max(1 / WINDOW_SECONDS, 0.06 * EDGES[EDGES.length - 1]));
}
const BAND_COUNT = EDGES.length - 1;

/**
 * @typedef {import('./level.js').Sound} Sound
 * @typedef {Float64Array[]} Spectrogram For each hop, a value for each band.
 *
 * @typedef {object} Comparison
 * @property {number} similarity From 0 to 1, where the two differ most.
 * @property {number} time Where that is, in seconds of the sound.
 * @property {import('./level.js').Span[]} differences Where the similarity is too low.
 * @property {number} delay How many seconds into the sound the reference begins. It is negative if the start was missed.
 * @property {number} gainDb How much louder the sound is.
 * @property {number} coverage The share of the reference's sound that lies within the recording.
 */

/** @param {Iterable<number>} values */
function sum(values) {
  let total = 0;
  for (const value of values) {
    total += value;
  }
  return total;
}

/** @param {Sound} sound */
function mixToMono({ channels }) {
  const mono = channels[0].map(
    (_, frame) => channels.reduce((total, samples) => total + samples[frame], 0) / channels.length,
  );
  // Channels in opposite phase would cancel.
  return rmsOf(mono) > 0.1 * rmsOf(channels[0]) ? mono : channels[0];
}

/**
 * @param {Sound} sound
 * @returns {Spectrogram} Of power.
 */
function measureBands(sound) {
  const { sampleRate } = sound;
  const windowFrames = Math.round(WINDOW_SECONDS * sampleRate);
  const [analyse, mono] = [createAnalyser(windowFrames), [mixToMono(sound)]];
  return Array.from(
    { length: Math.floor(durationOf(sound) / HOP_SECONDS) + 1 + 2 * EXTRA_HOPS },
    (_, hop) => {
      const powers = analyse(mono, (hop - EXTRA_HOPS) * HOP_SECONDS * sampleRate);
      const binHz = sampleRate / 2 / powers.length;
      return new Float64Array(BAND_COUNT).map((_zero, band) => {
        const [low, high] = [
          EDGES[band] / binHz + 0.5,
          Math.min(powers.length, EDGES[band + 1] / binHz + 0.5),
        ];
        let power = 0;
        for (let bin = Math.floor(low); bin < high && low < high; bin++) {
          power += powers[bin] * (Math.min(bin + 1, high) - Math.max(bin, low));
        }
        return power * binHz;
      });
    },
  );
}

/**
 * @param {Spectrogram} spectrogram
 * @returns {Float64Array} The sum over time in each band.
 */
const totalOf = (spectrogram) =>
  new Float64Array(BAND_COUNT).map((_, band) => spectrogram.reduce((total, bands) => total + bands[band], 0));

/**
 * @param {Spectrogram} found
 * @param {Spectrogram} wanted
 * @returns {number} How many bands both have. One may lack the top ones, if those hold the lesser part of the other.
 */
function countSharedBands(found, wanted) {
  const totals = [totalOf(found), totalOf(wanted)];
  const least = EDGES.findIndex((hz) => hz >= LEAST_BANDWIDTH_HZ);
  const [foundBelow, wantedBelow] = totals.map((total) => sum(total.subarray(0, least)));
  for (let count = least; count < BAND_COUNT; count++) {
    const [foundAbove, wantedAbove] = totals.map((total) => sum(total.subarray(count + 1)));
    const shares = [foundAbove / foundBelow, wantedAbove / wantedBelow];
    if (Math.min(...shares) < 0.25 * Math.max(...shares) && Math.max(...shares) < 10) {
      return count;
    }
  }
  return BAND_COUNT;
}

/**
 * @param {Spectrogram} found
 * @param {Spectrogram} wanted
 * @returns {number} The lag in hops at which the cross-correlation of their compressed magnitudes is greatest.
 */
function align(found, wanted) {
  const [a, b] = [found, wanted].map((all) => all.map((bands) => bands.map((power) => power ** 0.4)));
  const correlationAt = crossCorrelate(a, b);
  let best = 0;
  for (let lag = 1 - wanted.length; lag < found.length; lag++) {
    best = correlationAt(lag) > correlationAt(best) ? lag : best;
  }
  return best;
}

/**
 * @param {Float64Array[][]} pairs The bands of the sound and of the reference, at each hop.
 * @returns {number} The ratio of their powers. It is a weighted median, so that a part that is wrong does not move it.
 */
function estimateGain(pairs) {
  const ratios = pairs
    .map((pair) => pair.map(sum))
    .filter(([found, wanted]) => found > 0 && wanted > 0)
    .map(([found, wanted]) => ({ ratio: found / wanted, weight: Math.sqrt(found * wanted) }))
    .sort((a, b) => a.ratio - b.ratio);
  let rest = sum(ratios.map(({ weight }) => weight)) / 2;
  return ratios.find(({ weight }) => (rest -= weight) <= 0)?.ratio ?? 1;
}

/**
 * @param {Float64Array[][]} pairs
 * @param {number} gain
 * @returns {number[]} The similarity over the span around each hop: 1, less the difference in loudness over its sum.
 */
function measureSimilarities(pairs, gain) {
  const strongest = pairs.reduce((most, [, wanted]) => Math.max(most, ...wanted), 0);
  const hops = pairs.map(([scaled, wanted], hop) => {
    const found = scaled.map((power) => power / gain);
    const floor = Math.max(MASKED_EVER * strongest, MASKED_NOW * Math.max(...found, ...wanted));
    const neighbours = [hop - 1, hop + 1].map((index) => pairs[index]?.[1] ?? wanted);
    const [a, b, before, after] = [found, wanted, ...neighbours].map((bands) =>
      bands.map((power) => Math.max(power, floor) ** LOUDNESS_EXPONENT - floor ** LOUDNESS_EXPONENT),
    );
    // The two are aligned only to the nearest hop, so a value between the reference's and its neighbour's is no difference.
    const differences = a.map((loudness, band) => {
      const range = [
        b[band],
        b[band] + SLACK_HOPS * (before[band] - b[band]),
        b[band] + SLACK_HOPS * (after[band] - b[band]),
      ];
      return Math.max(0, Math.min(...range) - loudness, loudness - Math.max(...range));
    });
    return { difference: sum(differences), loudness: sum(a) + sum(b) };
  });
  const spans = hops.map((_, hop) => {
    const span = hops.slice(Math.max(0, hop - SPAN_HOPS / 2), hop + SPAN_HOPS / 2);
    return {
      difference: sum(span.map(({ difference }) => difference)),
      loudness: sum(span.map(({ loudness }) => loudness)),
    };
  });
  const quiet = QUIET_SHARE * spans.reduce((most, { loudness }) => Math.max(most, loudness), 0);
  return spans.map(({ difference, loudness }) =>
    quiet > 0 ? 1 - difference / Math.max(loudness, quiet) : 0,
  );
}

/**
 * Silence around either one does not count, and nor does a part of the reference that lies outside the recording.
 *
 * @param {Sound} sound
 * @param {Sound} reference
 * @param {object} [options]
 * @param {number} [options.similarity] A part that is less similar is a difference. By default 0.8.
 * @param {boolean} [options.isExcerpt] The reference is itself a recording, so what lies outside it is unknown.
 * @returns {Comparison}
 */
export function compareSounds(sound, reference, { similarity = DEFAULT_SIMILARITY, isExcerpt = false } = {}) {
  const whole = [measureBands(sound), measureBands(reference)];
  const bandCount = countSharedBands(whole[0], whole[1]);
  const [found, wanted] = whole.map((all) => all.map((bands) => bands.subarray(0, bandCount)));
  const lag = align(found, wanted);

  // A window that reaches past the end of a recording sees a cut that the page did not make.
  const margin = Math.min(2 * EXTRA_HOPS, Math.floor(found.length / 3));
  const first = Math.max(0, isExcerpt ? lag : 0) + margin;
  const last = Math.min(found.length, isExcerpt ? lag + wanted.length : Infinity) - margin;
  const silence = new Float64Array(bandCount);
  const pairs = found
    .slice(first, Math.max(first + 1, last))
    .map((bands, hop) => [bands, wanted[first + hop - lag] ?? silence]);
  const gain = estimateGain(pairs);
  const similarities = measureSimilarities(pairs, gain);

  const timeOf = (/** @type {number} */ hop) => Math.max(0, first + hop - EXTRA_HOPS) * HOP_SECONDS;
  const lowest = similarities.reduce((least, value) => Math.min(least, value), similarities[0] ?? 0);
  const differing = similarities.flatMap((value, hop) =>
    value < similarity ? [{ start: timeOf(hop), end: timeOf(hop + 1) }] : [],
  );
  const delay = lag * HOP_SECONDS;
  const { start = 0, end = durationOf(reference) } = findExtent(reference) ?? {};
  const covered = Math.min(end, durationOf(sound) - delay) - Math.max(start, -delay);
  return {
    similarity: lowest,
    time: timeOf(Math.max(0, similarities.indexOf(lowest))),
    differences: mergeSpans(differing, SPAN_HOPS * HOP_SECONDS),
    delay,
    gainDb: 10 * Math.log10(gain),
    coverage: Math.max(0, covered / (end - start)),
  };
}
