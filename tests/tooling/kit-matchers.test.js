// The Playwright kit's matchers pass on right sound and fail on wrong. `npm run bench -- matchers` has a larger set.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';

import { makeTones, makeTrials, normalise } from '../../bench/lib/matcher-trials.js';
import { makeRandom } from '../../bench/lib/traces.js';
import { expect } from '../../dist/playwright/index.js';
import { ROOT } from '../../scripts/lib/shell.js';
import { drawPicture } from '../../web/playwright/picture.js';
import { encodeFloatWav } from '../../web/playwright/wav.js';

const RATE = 48000;

const signal = (seconds, sampleAt) =>
  new Float32Array(seconds * RATE).map((_, frame) => sampleAt(frame / RATE));
const sine = (seconds, hz, amplitude = 0.25) =>
  signal(seconds, (time) => amplitude * Math.cos(2 * Math.PI * hz * time));
const soundOf = (...channels) => ({ sampleRate: RATE, channels });
const floatsOf = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

function readSpeech(name) {
  const args = [join(ROOT, 'tests/kit/site', name), '-t', 'f32', '-r', `${RATE}`, '-'];
  return { name, samples: normalise(floatsOf(execFileSync('sox', args))) };
}

/** Plucked notes that overlap, in the order of a seeded tune. */
function makeTune(random) {
  const notes = Array.from({ length: 6 }, (_, index) => ({
    start: 0.2 * index,
    hz: 220 * 2 ** (Math.floor(15 * random()) / 12),
  }));
  const pluck = (time, hz) =>
    time < 0
      ? 0
      : Math.min(1, 300 * time) *
        [1, 2, 3].reduce(
          (sum, k) => sum + (Math.exp(-3 * k * time) * Math.sin(2 * Math.PI * k * hz * time)) / k,
          0,
        );
  const samples = signal(1.4, (time) =>
    notes.reduce((sum, { start, hz }) => sum + pluck(time - start, hz), 0),
  );
  return { name: 'a tune', samples: normalise(samples) };
}

/** Half the rate, in Vorbis. */
function throughVorbis(samples) {
  const raw = ['-t', 'f32', '-c', '1', '-r'];
  const input = execFileSync('sox', [...raw, `${RATE}`, '-', '-r', '24000', '-t', 'ogg', '-'], {
    input: samples,
  });
  return {
    sampleRate: 24000,
    channels: [floatsOf(execFileSync('sox', ['-t', 'ogg', '-', ...raw, '24000', '-'], { input }))],
  };
}

test('each matcher is right about a tone, speech and music, and about their faults', () => {
  const random = makeRandom(1);
  const clips = [makeTones(random, 1)[0], readSpeech('question.ogg'), makeTune(random)];
  const trials = clips.flatMap((clip, index) =>
    makeTrials(clip, clips.at(index - 1), { 'in Vorbis': throughVorbis }, random),
  );
  assert.equal(new Set(trials.map(({ matcher, isRight }) => matcher + isRight)).size, 20);
  const errors = trials.filter(({ isRight, judge }) => judge().pass !== isRight);
  // That splice is no sharper than the synthetic voice's own pulses.
  assert.deepEqual(
    errors.map(({ matcher, what }) => `${matcher}: ${what}`),
    ['toHaveNoClicks: question.ogg, frames lost'],
  );
});

test('each matcher says what it found, and when', async () => {
  const late = sine(2, 440).fill(0, 0, 24000);
  const failures = [
    [(it) => it.toHaveNoGaps(), [sine(2, 440).fill(0, 57792, 58896)], 'a gap of 23 ms at 1.204 s'],
    [
      (it) => it.toHaveNoGaps(),
      [sine(1, 440), sine(1, 440).fill(0, 4800, 4928)],
      'a gap of 2.7 ms at 0.100 s',
    ],
    [(it) => it.toHaveNoGaps(), [sine(1, 0, 0)], 'only silence, for all of 1.000 s'],
    [(it) => it.toHaveNoClicks(), [sine(1, 440).copyWithin(24000, 24128)], 'a click at 0.500 s'],
    [
      (it) => it.toHaveNoClicks(),
      [signal(1, (time) => 0.25 * Math.sin(2 * Math.PI * 440 * ((time + 1e-9) % 0.02)))],
      'a click at 0.020 s, a click at 0.040 s',
    ],
    [
      (it) => it.toHaveNoClipping(),
      [late.map((sample) => 5 * sample)],
      'clipping for 1.500 s at 0.500 s (peak 1.9 dBFS)',
    ],
    [(it) => it.toBeAudible(), [sine(1, 440, 1e-4)], 'nothing above -80.0 dBFS in 1.000 s'],
    [(it) => it.toBeSilent(), [late], 'sound from 0.500 s to 2.000 s, with a peak of -12.0 dBFS'],
    [(it) => it.not.toBeAudible(), [late], 'anything but sound above -60 dBFS'],
    [(it) => it.toHaveTone(466), [late], 'the strongest tone is 439.9 Hz'],
    [(it) => it.toHaveLevel(-20), [late], 'an RMS level of -15.1 dBFS from 0.500 s to 2.000 s'],
    [(it) => it.toHavePeak(-6), [late], 'a peak of -12.0 dBFS'],
    [
      (it) => it.toHaveDuration(1),
      [late],
      'sound that lasts 1.500 s, from 0.500 s to 2.000 s. It reaches an end',
    ],
    [
      (it) => it.toBeOnChannel('right'),
      [late, sine(2, 0, 0)],
      'left at -15.1 dBFS, right at digital silence',
    ],
    [
      (it) => it.toSoundLike(soundOf(sine(2, 440))),
      [sine(1, 440)],
      'only 50% of the reference lies within the recording',
    ],
  ];
  for (const [check, channels, words] of failures) {
    await assert.rejects(
      async () => check(expect(soundOf(...channels))),
      ({ message }) => message.includes(words) || assert.fail(message),
    );
  }
});

test('a pause is a gap only if the test limits pauses, and a square wave is not clipped', () => {
  const syllables = soundOf(
    signal(1, (time) => Math.max(0, Math.sin(4 * Math.PI * time)) ** 3 * Math.sin(2000 * time)),
  );
  expect(syllables).toHaveNoGaps();
  assert.throws(() => expect(syllables).toHaveNoGaps({ maxPause: 0.2 }), /a gap of 2\d\d ms at 0\.24/);
  expect(soundOf(sine(1, 200).map(Math.sign))).toHaveNoClipping();
});

test('a slip in a call is an error that names it, with or without not', async () => {
  const tone = soundOf(sine(0.5, 440));
  const slips = [
    [() => expect(Promise.resolve(tone)).not.toBeAudible(), /Await it first/],
    [() => expect({ sampleRate: RATE, channels: [[0, 1]] }).not.toBeAudible(), /array of Float32Arrays/],
    [() => expect(soundOf(sine(1, 440).fill(NaN, 4800))).toBeSilent(), /a sample of NaN at 0.100 s/],
    [() => expect(tone).not.toHaveTone('A4'), /hz must be a number, not 'A4'/],
    [
      () => expect(tone).toHaveTone(440, { cents: 5 }),
      /no option "cents" here. The options are: toleranceCents, seconds/,
    ],
    [() => expect(tone).not.toBeOnChannel('right'), /indexes from 0 to 0/],
    [() => expect(tone).not.toSoundLike('missing.wav'), /There is no file .*missing.wav/],
    [
      () => expect(tone).toSoundLike(join(ROOT, 'tests/kit/site/answer.mp3')),
      /only a WAV file can be read with no open page/,
    ],
    [() => expect(tone).toMatchSoundSnapshot(), /only within a test/],
  ];
  for (const [slip, message] of slips) {
    await assert.rejects(async () => slip(), message);
  }
});

test('its WAV files are read by sox, and by the kit itself', async () => {
  for (const count of [1, 2, 6]) {
    const sound = soundOf(
      ...Array.from({ length: count }, (_, channel) => sine(0.25, 440, 0.125 / 2 ** channel)),
    );
    const input = encodeFloatWav(sound);
    const last = floatsOf(
      execFileSync('sox', ['-t', 'wav', '-', '-t', 'f32', '-', 'remix', `${count}`], { input }),
    );
    assert.equal(last.length, 12000);
    assert.ok(last.every((sample, frame) => Math.abs(sample - sound.channels.at(-1)[frame]) < 1e-7));
    await expect(sound).toSoundLike(input, { similarity: 0.99 });
  }
});

test('the picture marks a fault where it is, keeps a title as text, and draws an empty sound', () => {
  const marks = [{ start: 0.5, end: 0.6, label: 'a gap' }];
  const svg = drawPicture({ sound: soundOf(sine(1, 440)), title: '<script>a&b.wav', marks });
  assert.match(svg, /<rect x="623" y="70" width="11[45][.\d]*" height="450" fill="#ff2020"/);
  assert.match(svg, />&#60;script&#62;a&#38;b.wav</);
  assert.doesNotMatch(
    drawPicture({ sound: soundOf(sine(0, 440)), title: '', marks: [] }).replace(/base64,[^"]*/, ''),
    /NaN|Infinity/,
  );
});
