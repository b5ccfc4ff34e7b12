// Signals that show up a time stretcher's faults, and how the result of each is scored.

import { execFileSync } from 'node:child_process';

import { DEVICE_RATE } from './audio.js';

/**
 * @typedef {object} Trial
 * @property {string} name
 * @property {'hits' | 'chord' | 'speech' | 'music'} kind
 * @property {(speed: number) => Float32Array} input
 * @property {(output: Float32Array, speed: number) => number} score
 */

export const HIT_COUNT = 38;
export const SPEECH = '/usr/share/pocketsphinx/test/data';
export const MUSIC = '/usr/share/sonic-pi/samples';

/** @type {(ratio: number) => number} */
const powerDecibels = (ratio) => 10 * Math.log10(ratio);

/** @type {(seconds: number) => number} */
const framesIn = (seconds) => Math.round(seconds * DEVICE_RATE);

/**
 * @param {number} size A power of two.
 * @returns {(samples: Float32Array, middle: number) => Float64Array} The magnitudes under a Hann window.
 */
function analyser(size) {
  const cosines = Float64Array.from({ length: size }, (_, index) => Math.cos((2 * Math.PI * index) / size));
  const reversed = new Int32Array(size);
  for (let index = 1; index < size; index++) {
    reversed[index] = (reversed[index >> 1] >> 1) | (index & 1 ? size >> 1 : 0);
  }
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  return (samples, middle) => {
    for (let index = 0; index < size; index++) {
      real[reversed[index]] = samples[middle - size / 2 + index] * (1 - cosines[index]);
    }
    imaginary.fill(0);
    for (let half = 1; half < size; half *= 2) {
      for (let turn = 0; turn < half; turn++) {
        const angle = (turn * size) / (2 * half);
        const cosine = cosines[angle];
        const sine = cosines[angle + size / 4];
        for (let low = turn, high = turn + half; low < size; low += 2 * half, high += 2 * half) {
          const turnedReal = real[high] * cosine - imaginary[high] * sine;
          const turnedImaginary = real[high] * sine + imaginary[high] * cosine;
          real[high] = real[low] - turnedReal;
          imaginary[high] = imaginary[low] - turnedImaginary;
          real[low] += turnedReal;
          imaginary[low] += turnedImaginary;
        }
      }
    }
    const magnitudes = new Float64Array(size / 2);
    for (let bin = 0; bin < size / 2; bin++) {
      magnitudes[bin] = Math.sqrt(real[bin] ** 2 + imaginary[bin] ** 2);
    }
    return magnitudes;
  };
}

/** @returns {Trial} Bursts of noise, 10 ms long, at uneven times over a quiet tone. It counts those that are heard. */
function drumHits() {
  let seed = 12;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  let time = 0.1;
  const starts = Array.from({ length: HIT_COUNT }, () => framesIn((time += 0.1 + 0.2 * random())));
  const input = new Float32Array(framesIn(time + 0.3)).map((_, frame) => 0.03 * Math.sin(frame / 30));
  for (const start of starts) {
    for (let frame = start; frame < start + framesIn(0.01); frame++) {
      input[frame] += 1.4 * (random() - 0.5);
    }
  }
  // A hit is heard when the treble comes within 12 dB of a burst's, after 8 ms in which it has not.
  const threshold = (2 * 1.4 ** 2) / 12 / 16;
  /** @param {Float32Array} output */
  function score(output) {
    let [count, power, quietFrames] = [0, 0, Infinity];
    for (let frame = 1; frame < output.length; frame++) {
      power += ((output[frame] - output[frame - 1]) ** 2 - power) / framesIn(0.001);
      count += power > threshold && quietFrames > framesIn(0.008) ? 1 : 0;
      quietFrames = power > threshold ? 0 : quietFrames + 1;
    }
    return count;
  }
  return { name: `Drum hits heard, of ${HIT_COUNT}`, kind: 'hits', input: () => input, score };
}

/**
 * @param {string} name
 * @param {number[]} notes MIDI's numbers. Each has three harmonics.
 * @returns {Trial} The power within 2.5 Hz of a partial, against all the rest, in decibels.
 */
function chord(name, notes) {
  const size = 2 ** 17;
  const partials = notes.flatMap((note) =>
    [1, 2, 3].map((harmonic) => ({ hz: harmonic * 440 * 2 ** ((note - 69) / 12), level: 0.08 / harmonic })),
  );
  const whole = new Float32Array(4 * (size + DEVICE_RATE / 2)).map((_, frame) =>
    partials.reduce(
      (sum, { hz, level }) => sum + level * Math.sin((2 * Math.PI * hz * frame) / DEVICE_RATE + hz),
      0,
    ),
  );
  const analyse = analyser(size);
  /** @param {Float32Array} output */
  function score(output) {
    const powers = [0, 0];
    analyse(output, output.length >> 1).forEach((magnitude, bin) => {
      const isPartial = partials.some(({ hz }) => Math.abs((bin * DEVICE_RATE) / size - hz) <= 2.5);
      powers[isPartial ? 0 : 1] += magnitude ** 2;
    });
    return powerDecibels(powers[0] / powers[1]);
  }
  return { name, kind: 'chord', input: (speed) => whole.subarray(0, (whole.length * speed) / 4), score };
}

/**
 * @param {string} name
 * @param {'speech' | 'music'} kind
 * @param {string[]} files What sox reads. The first five seconds are used.
 * @param {Buffer} [piped]
 * @returns {Trial} The input's spectrogram at the scaled times, against its difference from the output's, in
 *   decibels, at the best constant offset. Windows are 1,024 frames long for speech, and 4,096 for music.
 */
function recording(name, kind, files, piped) {
  const format = ['-t', 'f32', '-r', `${DEVICE_RATE}`, '-c', '1', '-', 'gain', '-3', 'trim', '0', '5'];
  const bytes = execFileSync('sox', ['-V1', ...files, ...format], { input: piped, maxBuffer: 2 ** 24 });
  const input = new Float32Array(new Uint8Array(bytes).buffer);
  const size = kind === 'speech' ? 1024 : 4096;
  const analyse = analyser(size);
  /** @type {Trial['score']} */
  function score(output, speed) {
    const offsets = [-4, -2, -1, 0, 1, 2, 4].map((step) => 64 * step);
    const errors = offsets.map(() => 0);
    const margin = Math.ceil(size / Math.min(1, speed));
    let power = 0;
    for (
      let middle = margin;
      middle < output.length - margin;
      middle += Math.round(size / 2 / Math.min(1, speed))
    ) {
      const wanted = analyse(input, Math.round(middle * speed));
      power += wanted.reduce((sum, magnitude) => sum + magnitude ** 2, 0);
      offsets.forEach((offset, index) => {
        const heard = analyse(output, middle + offset);
        for (let bin = 0; bin < heard.length; bin++) {
          errors[index] += (heard[bin] - wanted[bin]) ** 2;
        }
      });
    }
    return powerDecibels(power / Math.min(...errors));
  }
  return { name, kind, input: () => input, score };
}

/** @returns {Trial[]} The stretcher was tuned on none of these. */
export function makeTrials() {
  const text =
    'Each lecture was recorded, so that students could hear it again at twice the speed on their way home.';
  return [
    drumHits(),
    chord('A chord from G3 up, dB', [55, 59, 62, 66, 69]),
    chord('A chord from B2 up, dB', [47, 54, 59, 62, 66]),
    recording(
      'Synthetic speech, dB',
      'speech',
      ['-t', 'wav', '-'],
      execFileSync('espeak-ng', ['--stdout', text]),
    ),
    recording('An audiobook, dB', 'speech', [
      `${SPEECH}/librivox/sense_and_sensibility_01_austen_64kb-0920.wav`,
    ]),
    recording('Spoken commands, dB', 'speech', [`${SPEECH}/cards/002.wav`, `${SPEECH}/cards/005.wav`]),
    recording('A guitar, dB', 'music', [`${MUSIC}/guit_e_fifths.flac`]),
    recording('Drums and bass, dB', 'music', [`${MUSIC}/loop_garzul.flac`]),
  ];
}
