// Checks recordings, with the Playwright kit's analysis. The "counter" is a test signal whose samples rise by one step a frame, so any lost frame
// shows.

import { expect } from '@playwright/test';

import { findSounds, largestOf } from '../../../web/playwright/analysis/level.js';
import { measureTone } from '../../../web/playwright/analysis/tone.js';

export { measureTone };

export const FADE_LIMIT = 240; // 5 ms at 48 kHz.
export const COUNTER_PERIOD = 32749;

/** The most frames that a context has rendered but not played. It drops them when it stops. */
export const IN_THE_DEVICE = 16000;

export const counterAt = (frame) => (1 + (frame % COUNTER_PERIOD)) / 32768;

export const isSilent = (samples) => largestOf(samples) === 0;

/** The stretches of sound in a recording, which silences of at least `gap` frames set apart. */
export function soundsIn(channels, gap = 2400) {
  // At a rate of 1, seconds are frames.
  const spans = findSounds(
    { sampleRate: 1, channels: [channels[0]] },
    { thresholdDb: -Infinity, silence: gap },
  );
  return spans.map(({ start, end }) => channels.map((samples) => samples.subarray(start, end)));
}

/** A stereo sound is the counter from frame `first` on, bit for bit, apart from `skip` frames at each end. */
export function expectCounter([left, right], { first = 0, skip = [0, 0] } = {}) {
  expect(left.length).toBeGreaterThan(skip[0] + skip[1]);
  for (let frame = skip[0]; frame < left.length - skip[1]; frame++) {
    if (left[frame] !== counterAt(first + frame) || right[frame] !== -left[frame]) {
      const around = Array.from(left.subarray(Math.max(0, frame - 2), frame + 4), (sample) => sample * 32768);
      throw new Error(
        `Frame ${frame} should be ${counterAt(first + frame) * 32768}, amid ${around.join(', ')}`,
      );
    }
  }
}

/** The recording holds exactly `frames` frames of the counter, in one piece, and nothing else. */
export function expectWholeCounter(channels, frames) {
  const sounds = soundsIn(channels);
  expect(sounds.map(([left]) => left.length)).toEqual([frames]);
  expectCounter(sounds[0]);
}

/** The last second is a tone of just this pitch and level, with all else at least `cleanDb` below it. */
export function expectTone(samples, { hz, rate = 48000, amplitude = 0.25, cleanDb = 96 }) {
  const tone = measureTone(samples.subarray(-rate), hz, rate);
  expect(Math.abs(20 * Math.log10(tone.amplitude / amplitude)), `dB off at ${hz} Hz`).toBeLessThan(0.1);
  expect(tone.cleanDb, `dB of noise below ${hz} Hz`).toBeGreaterThan(cleanDb);
}

/** Interleaved stereo, with the same in both channels. */
export const makeStereo = (frames, sampleAt) =>
  new Float32Array(2 * frames).map((_, index) => sampleAt(index >> 1));

/** Two signals differ nowhere by more than `tolerance`. */
export function expectSame(found, expected, tolerance = 0) {
  expect(found.length).toBe(expected.length);
  expect(
    found.findIndex((sample, frame) => Math.abs(sample - expected[frame]) > tolerance),
    'first difference',
  ).toBe(-1);
}

/** Chromium captures in 16 bits, and scales positive and negative samples differently. */
export const MICROPHONE_ERROR = 1.01 / 32768;

/**
 * In 16 bits a tone at -12 dBFS has 86 dB of signal to noise, and it is quantised twice. WebKitGTK also resamples it.
 */
export const microphoneCleanDb = (browserName) => (browserName === 'webkit' ? 66 : 78);

/** Stereo whose mono mix is this signal. WebKitGTK may delay one channel of a microphone, so it gets all on the left. */
export const makeRoomSound = (browserName, frames, sampleAt) =>
  makeStereo(frames, sampleAt).map((sample, index) =>
    browserName === 'webkit' ? 2 * sample * (1 - (index % 2)) : sample,
  );

/**
 * Separates a mix of two counters: the usual one, which is inverted on the right, and one that is the same on both
 * sides.
 */
export const separate = ([left, right]) =>
  [-1, 1].map((sign) => left.map((sample, frame) => (sample + sign * right[frame]) / 2));

/**
 * Follows a counter through cuts. Returns where it ends, the cuts, and the frames that they skipped or repeated. A faded
 * frame counts as skipped. The counter wraps, so a step back of more than `mostRepeated` is taken for one forward.
 */
export function followCounter(samples, { mostRepeated = 8000 } = {}) {
  const facts = { end: 0, cuts: 0, skipped: 0, repeated: 0 };
  const valueAt = (index) => samples[index] * 32768 - 1;
  for (let start = 0, end = 1; start < samples.length; start = end++) {
    while (valueAt(end) === (valueAt(end - 1) + 1) % COUNTER_PERIOD && samples[end - 1] !== 0) {
      end++;
    }
    if (end - start >= 16) {
      const ahead = valueAt(start) - facts.end;
      const step = ahead - COUNTER_PERIOD * Math.floor((ahead + mostRepeated) / COUNTER_PERIOD);
      facts.cuts += Number(facts.end > 0);
      facts[step > 0 ? 'skipped' : 'repeated'] += Math.abs(step);
      facts.end += step + end - start;
    }
  }
  return facts;
}

export const joinRecordings = (...recordings) =>
  recordings[0].map((_, channel) =>
    Float32Array.from(recordings.flatMap((channels) => [...channels[channel]])),
  );
