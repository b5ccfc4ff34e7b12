// Pitch and length at each speed, beside `sox tempo`. It prints the errors of pitch, in per cent.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';

import { makeBuildFolder } from '../browser/support/outside.js';
import { bake, bytesOf, floatsOf, pipe, readWithSox } from './bake.js';

const RATE = 16000;
const SPEEDS = [0.25, 0.5, 0.8, 1.25, 1.5, 2, 3, 4];
const RAW = ['-t', 'f32', '-r', `${RATE}`, '-c', '1', '-'];

const { folder, remove } = makeBuildFolder();
after(remove);

const STRETCHERS = {
  sluice(input, speed) {
    const output = readWithSox(bake(join(folder, 'out.wav'), input, { rate: RATE, speed }));
    assert.equal(output.length, Math.ceil(input.length / speed));
    return output;
  },
  sox: (input, speed) => floatsOf(pipe('sox', [...RAW, ...RAW, 'tempo', `${speed}`], bytesOf(input))),
};

/** For each stretcher, what `measure` finds at each speed. */
const measureAll = (measure) =>
  Object.values(STRETCHERS).map((stretch) =>
    SPEEDS.map((speed) => measure((input) => stretch(input, speed), speed)),
  );

/** Prints and returns a row of per cents for each stretcher. */
function report(context, name, findings, judge) {
  return Object.keys(STRETCHERS).map((who, index) => {
    const row = findings[index].map((finding) => 100 * judge(finding));
    context.diagnostic(`${name}, ${who}: ${row.map((value) => value.toFixed(2)).join(' | ')}`);
    return row;
  });
}

const worst = (values) => Math.max(...values.map(Math.abs));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** How far the strongest frequency within 3% of `hz` is from it. */
function peakError(samples, hz) {
  const windowed = samples.map((sample, frame) => sample * Math.sin((Math.PI * frame) / samples.length) ** 2);
  let best = { power: -1 };
  for (let error = -0.03; error <= 0.03; error += 0.0002) {
    const turn = 2 * Math.cos((2 * Math.PI * hz * (1 + error)) / RATE);
    let [last, before] = [0, 0];
    for (let frame = 0; frame < windowed.length; frame++) {
      const next = windowed[frame] + turn * last - before;
      before = last;
      last = next;
    }
    const power = last * last + before * before - turn * last * before;
    best = power > best.power ? { power, error } : best;
  }
  return best.error;
}

/** The error of each of these MIDI notes, when they sound together. */
function noteErrors(notes, stretch, speed) {
  const pitches = notes.map((note) => 440 * 2 ** ((note - 69) / 12));
  const chord = new Float32Array(1.5 * RATE * speed).map((_, frame) =>
    mean(pitches.map((hz) => 0.8 * Math.sin((2 * Math.PI * hz * frame) / RATE + hz))),
  );
  const output = stretch(chord);
  return pitches.map((hz) => peakError(output, hz));
}

test('tones keep their pitch', (context) => {
  const errors = measureAll((...how) => [33, 69, 100].flatMap((note) => noteErrors([note], ...how)));
  const [ours] = report(context, 'tones', errors, worst);
  assert.ok(worst(ours) < 0.5);
});

test('chords keep their pitch, and their notes stray less than they do in sox', (context) => {
  const chords = [
    [60, 64, 67],
    [57, 60, 64],
    [69, 73, 76],
    [62, 65, 69, 72],
    [48, 52, 55],
    [45, 52, 57, 61, 64],
  ];
  const errors = measureAll((...how) => chords.map((notes) => noteErrors(notes, ...how)));
  const [ours, theirs] = report(context, 'the worst note of a chord', errors, (all) => worst(all.flat()));
  assert.ok(mean(ours) < mean(theirs));
  const [whole] = report(context, "the mean of a chord's notes", errors, (all) => worst(all.map(mean)));
  assert.ok(worst(whole) < 0.5);
});

/** The period, in frames, of a clearly voiced sound around `middle`; or NaN. */
function periodAt(samples, middle) {
  const likeness = (lag) => {
    let [product, power] = [0, 0];
    for (let frame = middle - 160 - (lag >> 1), end = frame + 320; frame < end; frame++) {
      product += 2 * samples[frame] * samples[frame + lag];
      power += samples[frame] ** 2 + samples[frame + lag] ** 2;
    }
    return product / power;
  };
  const scores = Array.from({ length: 120 }, (_, index) => likeness(110 + index));
  const peak = scores.indexOf(Math.max(...scores));
  const [before, top, next] = [scores[peak - 1], scores[peak], scores[peak + 1]];
  return top > 0.85 ? 110 + peak + (next - before) / (2 * (2 * top - before - next)) : NaN;
}

test('speech keeps its pitch', (context) => {
  const text = 'Many men were in the long lane all morning. Nobody knew where you were going, or why. ';
  // It is spoken slowly, so that a vowel still lasts several periods at speed 4.
  const spoken = pipe('espeak-ng', ['--stdout', '-s', '80', text]);
  const speech = floatsOf(pipe('sox', ['-t', 'wav', '-', ...RAW], spoken));
  const errors = measureAll((stretch, speed) => {
    const output = stretch(speech);
    const ratios = Array.from({ length: 1500 }, (_, index) => {
      const middle = Math.round((output.length * index) / 1500);
      const period = periodAt(speech, Math.round(middle * speed));
      return period && period / periodAt(output, middle);
    }).filter(Number.isFinite);
    assert.ok(ratios.length > 100, `only ${ratios.length} voiced places`);
    return ratios.sort((a, b) => a - b)[ratios.length >> 1] - 1;
  });
  const [ours] = report(context, 'speech', errors, Math.abs);
  assert.ok(worst(ours) < 0.5);
});
