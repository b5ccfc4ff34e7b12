// Makes right and wrong versions of a clip, for each matcher of the Playwright kit to judge.

import { fromDb, largestOf, rmsOf, toDb } from '../../web/playwright/analysis/level.js';
import * as verdicts from '../../web/playwright/verdicts.js';
import { DEVICE_RATE as RATE } from './audio.js';

/**
 * @typedef {import('../../web/playwright/analysis/level.js').Sound} Sound
 *
 * @typedef {object} Clip
 * @property {string} name
 * @property {Float32Array} samples Mono, at the device's rate, with a peak of 1.
 * @property {number} [hz] Its pitch, if it is one steady tone.
 *
 * @typedef {object} Trial
 * @property {string} matcher
 * @property {string} what The clip, and what was done to it.
 * @property {boolean} isRight Whether the matcher should pass.
 * @property {() => verdicts.Verdict} judge
 *
 * @typedef {(samples: Float32Array) => Sound} Codec
 */

/** @type {(seconds: number) => number} */
const framesIn = (seconds) => Math.round(seconds * RATE);

/** @type {(...channels: Float32Array[]) => Sound} */
const soundOf = (...channels) => ({ sampleRate: RATE, channels });

/** @type {(samples: Float32Array, gain: number) => Float32Array} */
const scale = (samples, gain) => samples.map((sample) => gain * sample);

/** @param {Float32Array[]} parts */
function join(...parts) {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

/** @param {Float32Array} samples */
export const normalise = (samples) => scale(samples, 1 / largestOf(samples));

/**
 * @param {() => number} random
 * @param {number} count
 * @returns {Clip[]} Sines, square waves, sawtooths, notes that die away, and chords, in turn.
 */
export function makeTones(random, count) {
  /** @type {(turns: number, hz: number, step: number) => number} */
  const harmonics = (turns, hz, step) => {
    let sum = 0;
    for (let harmonic = 1; harmonic * hz < 20000 && harmonic < 60; harmonic += step) {
      sum += Math.sin(2 * Math.PI * harmonic * turns) / harmonic;
    }
    return sum;
  };
  /** @type {[string, (turns: number, hz: number) => number][]} */
  const shapes = [
    ['sine', (turns) => Math.sin(2 * Math.PI * turns)],
    ['square', (turns, hz) => harmonics(turns, hz, 2)],
    ['sawtooth', (turns, hz) => harmonics(turns, hz, 1)],
    [
      'note',
      (turns, hz) =>
        Math.exp((-2 * turns) / hz) * (Math.sin(2 * Math.PI * turns) + 0.3 * Math.sin(4 * Math.PI * turns)),
    ],
    [
      'chord',
      (turns) => [1, 1.26, 1.498].reduce((sum, ratio) => sum + Math.sin(2 * Math.PI * ratio * turns), 0),
    ],
  ];
  return Array.from({ length: count }, (_, index) => {
    const [shape, wave] = shapes[index % shapes.length];
    const hz = Math.round(80 * 2 ** (5 * random()));
    const samples = new Float32Array(framesIn(1 + random())).map((_zero, frame) =>
      wave((hz * frame) / RATE, hz),
    );
    return { name: `${shape} at ${hz} Hz`, hz, samples: normalise(samples) };
  });
}

/**
 * A fault in a pause cannot be heard, so faults go where the clip is within 20 dB of its loudest.
 *
 * @param {Float32Array} samples
 * @param {() => number} random
 * @returns {number} A frame.
 */
function pickLoudFrame(samples, random) {
  const step = framesIn(0.01);
  const levels = Array.from({ length: samples.length / step }, (_, index) =>
    rmsOf(samples.subarray(index * step, (index + 1) * step)),
  );
  const least = 0.1 * Math.max(...levels);
  const inner = levels.map((_, index) => index).slice(10, -10);
  const loud = inner.filter((index) => Math.min(...levels.slice(index - 1, index + 2)) > least);
  const choices = loud.length > 0 ? loud : inner;
  return Math.floor((choices[Math.floor(random() * choices.length)] + random()) * step);
}

/**
 * @param {Clip} clip
 * @param {Clip} other Another of its kind.
 * @param {Record<string, Codec>} codecs
 * @param {() => number} random
 * @returns {Trial[]}
 */
export function makeTrials(clip, other, codecs, random) {
  /** @type {(least: number, most: number) => number} */
  const between = (least, most) => least * (most / least) ** random();
  /** @type {(seconds: number) => Float32Array} */
  const silence = (seconds) => new Float32Array(framesIn(seconds));
  const played = scale(clip.samples, between(0.05, 0.9));
  const lead = silence(between(0.02, 0.5));
  /** @type {(...parts: Float32Array[]) => Sound} */
  const hear = (...parts) => soundOf(join(lead, ...parts, silence(0.4)));
  const heard = hear(played);

  /** @type {Trial[]} */
  const trials = [];
  /** @type {(matcher: string, judge: (sound: Sound) => verdicts.Verdict, right: Record<string, Sound>, wrong: Record<string, Sound>) => void} */
  const ask = (matcher, judge, right, wrong) => {
    for (const [cases, isRight] of /** @type {const} */ ([
      [right, true],
      [wrong, false],
    ])) {
      for (const [what, sound] of Object.entries(cases)) {
        trials.push({ matcher, what: `${clip.name}, ${what}`, isRight, judge: () => judge(sound) });
      }
    }
  };
  /** @type {(change: (frame: number) => Float32Array[]) => Sound} */
  const damage = (change) => hear(...change(pickLoudFrame(played, random)));
  /** @type {(ratio: number) => Sound} */
  const transpose = (ratio) => ({ ...heard, sampleRate: Math.round(RATE * ratio) });
  const coded = Object.fromEntries(
    Object.entries(codecs).map(([name, codec]) => [name, codec(heard.channels[0])]),
  );
  const clean = {
    'as it is': heard,
    'in 16 bits': soundOf(heard.channels[0].map((sample) => Math.round(sample * 32768) / 32768)),
  };

  const quiet = { 'at -40 dB': hear(scale(clip.samples, 0.01)) };
  const inaudible = {
    'at -70 dB': hear(scale(clip.samples, fromDb(-70))),
    'a DC offset': soundOf(silence(1).fill(0.1)),
  };
  ask('toBeAudible', (sound) => verdicts.judgeAudible(sound, {}), { ...clean, ...quiet }, inaudible);
  ask('toBeSilent', (sound) => verdicts.judgeSilent(sound, {}), inaudible, { ...clean, ...quiet });

  const hz = clip.hz ?? Math.round(between(200, 3000));
  const toneGain = 0.3 * largestOf(played);
  /** @type {(pitch: number) => Sound} */
  const withTone = (pitch) =>
    hear(played.map((sample, frame) => sample + toneGain * Math.sin((2 * Math.PI * pitch * frame) / RATE)));
  ask(
    'toHaveTone',
    (sound) => verdicts.judgeTone(sound, hz, {}),
    clip.hz ? { ...clean, ...coded } : { 'with the tone': withTone(hz) },
    clip.hz
      ? {
          'a quarter tone sharp': transpose(1.03),
          'an octave down': transpose(0.5),
          'an octave up': transpose(2),
        }
      : { 'with a tone a semitone sharp': withTone(1.06 * hz) },
  );

  const audible = played.subarray(
    played.findIndex((sample) => Math.abs(sample) > 0.001),
    played.findLastIndex((sample) => Math.abs(sample) > 0.001) + 1,
  );
  ask('toHaveLevel', (sound) => verdicts.judgeLevel(sound, 'rmsDb', toDb(rmsOf(audible)), {}), clean, {
    '2 dB up': hear(scale(played, fromDb(2))),
    '3 dB down': hear(scale(played, fromDb(-3))),
  });
  ask('toHaveDuration', (sound) => verdicts.judgeDuration(sound, audible.length / RATE, {}), clean, {
    'cut by 0.1 s': hear(audible.subarray(0, -framesIn(0.1))),
    'played 10% slower': transpose(0.9),
  });

  const gap = () => silence(between(0.0027, 0.2));
  /** @type {(samples: Float32Array, fromEnd: boolean) => Float32Array} */
  const fade = (samples, fromEnd) =>
    samples.map((sample, frame) => sample * Math.min(1, (fromEnd ? samples.length - frame : frame) / 240));
  ask(
    'toHaveNoGaps',
    (sound) => verdicts.judgeGaps(sound, {}),
    { ...clean, ...coded },
    {
      'silence put in': damage((frame) => [played.subarray(0, frame), gap(), played.subarray(frame)]),
      'silence put in, with fades': damage((frame) => [
        fade(played.subarray(0, frame), true),
        gap(),
        fade(played.subarray(frame), false),
      ]),
      'a block muted': damage((frame) => [
        played.slice().fill(0, frame, frame + framesIn(between(0.0027, 0.025))),
      ]),
    },
  );

  ask(
    'toHaveNoClicks',
    verdicts.judgeClicks,
    { ...clean, ...coded },
    {
      'frames lost': damage((frame) => [
        played.subarray(0, frame),
        played.subarray(frame + Math.round(between(128, 1024))),
      ]),
      'frames repeated': damage((frame) => [
        played.subarray(0, frame),
        played.subarray(frame - Math.round(between(128, 1024))),
      ]),
      'an impulse at half the peak': damage((frame) => [
        played.with(frame, played[frame] + 0.5 * largestOf(played)),
      ]),
    },
  );

  const driven = scale(clip.samples, between(1.4, 4));
  const clipped = driven.map((sample) => Math.max(-1, Math.min(1, sample)));
  ask(
    'toHaveNoClipping',
    verdicts.judgeClipping,
    { ...clean, 'at full scale': hear(clip.samples) },
    {
      'past full scale': hear(driven),
      clipped: hear(clipped),
      'clipped, and then turned down': hear(scale(clipped, 0.3)),
    },
  );

  /** @type {(left: number, right: number) => Sound} */
  const pan = (left, right) => soundOf(scale(played, left), scale(played, right));
  ask(
    'toBeOnChannel',
    (sound) => verdicts.judgeChannel(sound, 'left', {}),
    { left: pan(1, 0), 'with crosstalk': pan(1, 0.01) },
    {
      right: pan(0, 1),
      both: pan(1, 1),
      'half left': pan(0.92, 0.38),
    },
  );

  const reference = { sound: soundOf(clip.samples), name: clip.name };
  const stranger = scale(other.samples, rmsOf(played) / rmsOf(other.samples));
  const piece = framesIn(0.25);
  ask(
    'toSoundLike',
    (sound) => verdicts.judgeSimilarity(sound, reference, {}),
    { ...clean, ...coded },
    {
      [`swapped for ${other.name}`]: hear(stranger),
      'a semitone sharp': transpose(1.06),
      'cut short': hear(played.subarray(0, Math.min(audible.length / 2, pickLoudFrame(played, random)))),
      'played twice': hear(played, played),
      'with 0.25 s of another in it': damage((frame) => {
        const first = Math.max(0, pickLoudFrame(stranger, random) - piece / 2);
        return [
          played.subarray(0, frame - piece / 4),
          stranger.subarray(first, first + piece),
          played.subarray(frame + (3 * piece) / 4),
        ];
      }),
    },
  );
  return trials;
}
