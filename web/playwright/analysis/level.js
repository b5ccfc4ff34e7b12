// Where there is sound, and how loud it is.

/**
 * @typedef {object} Sound
 * @property {number} sampleRate
 * @property {Float32Array[]} channels They are of one length, and full scale is 1.
 *
 * @typedef {object} Span A stretch of a sound, in seconds.
 * @property {number} start
 * @property {number} end
 */

/** A peak below this is silence. It is well above the dither of 16-bit audio. */
export const THRESHOLD_DB = -60;

/** @param {number} amplitude */
export const toDb = (amplitude) => 20 * Math.log10(amplitude);

/** @param {number} db */
export const fromDb = (db) => 10 ** (db / 20);

/** @param {Sound} sound */
export const durationOf = ({ sampleRate, channels }) => channels[0].length / sampleRate;

/** @param {Float32Array} samples */
export function largestOf(samples) {
  let largest = 0;
  for (let frame = 0; frame < samples.length; frame++) {
    largest = Math.max(largest, Math.abs(samples[frame]));
  }
  return largest;
}

/**
 * @param {Float32Array} samples
 * @returns {number} Half the distance from the lowest to the highest, so that a DC offset, which nobody hears, counts for nothing.
 */
export function peakOf(samples) {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let frame = 0; frame < samples.length; frame++) {
    lowest = Math.min(lowest, samples[frame]);
    highest = Math.max(highest, samples[frame]);
  }
  return Math.max(0, (highest - lowest) / 2);
}

/** @param {Float32Array} samples */
export function rmsOf(samples) {
  let sum = 0;
  for (let frame = 0; frame < samples.length; frame++) {
    sum += samples[frame] ** 2;
  }
  return Math.sqrt(sum / (samples.length || 1));
}

/**
 * @param {Float32Array[]} channels
 * @returns {Float32Array} For each frame, the largest magnitude in any channel.
 */
export function rectify(channels) {
  const magnitudes = new Float32Array(channels[0].length);
  for (const samples of channels) {
    for (let frame = 0; frame < samples.length; frame++) {
      magnitudes[frame] = Math.max(magnitudes[frame], Math.abs(samples[frame]));
    }
  }
  return magnitudes;
}

/**
 * @param {Span[]} spans
 * @param {number} distance Spans that are nearer than this become one.
 * @returns {Span[]} In order of time.
 */
export function mergeSpans(spans, distance) {
  /** @type {Span[]} */
  const merged = [];
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start - last.end < distance) {
      last.end = Math.max(last.end, end);
    } else {
      merged.push({ start, end });
    }
  }
  return merged;
}

/**
 * Finds the stretches of sound that silences set apart. Each begins and ends on a frame that is above the threshold.
 *
 * @param {Sound} sound
 * @param {{ thresholdDb?: number, silence?: number }} [options] By default, 0.05 s below -60 dBFS is a silence.
 * @returns {Span[]}
 */
export function findSounds({ sampleRate, channels }, { thresholdDb = THRESHOLD_DB, silence = 0.05 } = {}) {
  const [magnitudes, threshold] = [rectify(channels), fromDb(thresholdDb)];
  const silentFrames = Math.round(silence * sampleRate);
  /** @type {Span[]} */
  const spans = [];
  for (let frame = 0; frame < magnitudes.length; frame++) {
    if (magnitudes[frame] > threshold) {
      const last = spans.at(-1);
      if (last && frame - last.end < silentFrames) {
        last.end = frame + 1;
      } else {
        spans.push({ start: frame, end: frame + 1 });
      }
    }
  }
  return spans.map(({ start, end }) => ({ start: start / sampleRate, end: end / sampleRate }));
}

/**
 * @param {Sound} sound
 * @param {number} [thresholdDb]
 * @returns {Span | undefined} From the first sound to the last.
 */
export const findExtent = (sound, thresholdDb) => findSounds(sound, { thresholdDb, silence: Infinity })[0];

/**
 * Measures each channel from the first sound to the last, so that the silence around them does not count.
 *
 * @param {Sound} sound
 * @returns {{ rmsDb: number, peakDb: number }[]} In dBFS. A sine at full scale has an RMS level of -3 dB.
 */
export function measureLevel(sound) {
  // A sound that is quieter than the usual threshold has a level too.
  const peakDb = toDb(Math.max(...sound.channels.map(largestOf)));
  const { start = 0, end = 0 } = findExtent(sound, Math.min(THRESHOLD_DB, peakDb - 20)) ?? {};
  return sound.channels.map((all) => {
    const samples = all.subarray(Math.round(start * sound.sampleRate), Math.round(end * sound.sampleRate));
    return { rmsDb: toDb(rmsOf(samples)), peakDb: toDb(largestOf(samples)) };
  });
}
