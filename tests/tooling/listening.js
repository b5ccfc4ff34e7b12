// What the tests of marks, joins, timestamps, fades and start times share.

import assert from 'node:assert/strict';
import { after, before, describe } from 'node:test';

import { openOutput } from '../../dist/index.js';
import { advance, page, RATE } from './hand-driven-page.js';

after(() => setImmediate(() => process.exit())); // Open ports would keep Node running.

export const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
export const countNear = (samples, value) =>
  samples.filter((sample) => Math.abs(sample - value) < 1e-3).length;

export const level = (value, seconds, rate = RATE) =>
  new Float32Array(Math.round(seconds * rate)).fill(value);

/** The part of a sine of amplitude 0.5 that begins at `start` seconds. */
export const tone = (hertz, start, frames, rate = RATE) =>
  Float32Array.from(
    { length: frames },
    (_, frame) => Math.sin(2 * Math.PI * hertz * (start + frame / rate)) / 2,
  );

/** Stands in for an AudioBuffer. */
export const bufferOf = (sampleRate, ...planes) => ({
  sampleRate,
  numberOfChannels: planes.length,
  getChannelData: (channel) => planes[channel],
});

/** The largest difference between two recordings, from frame `first` of each to `end`. */
export const errorOf = (actual, expected, first = 0, end = expected.length) =>
  expected
    .slice(first, end)
    .reduce((most, sample, frame) => Math.max(most, Math.abs(actual[first + frame] - sample)), 0);

/** The largest step from one sample to the next. */
export const stepOf = (samples) => errorOf(samples.slice(1), samples.slice(0, -1));

/** Opens a mono output on a context of its own, whose left channel is `heard`. */
export async function open(context, options) {
  const audio = options?.context ?? new globalThis.AudioContext();
  const out = await openOutput({ context: audio, channels: 1, ...options });
  context.after(async () => {
    await out.close();
    await audio.close();
  });
  await advance(0.3);
  return { out, audio, heard: audio.destination.heard };
}

/** The newest context that is open, which is Sluice's own once an output has opened on that. */
export const ownContext = () => page.contexts.findLast(({ state }) => state !== 'closed');

/** Opens a mono output on Sluice's own context. `lose()` closes that, as a failed device does. */
export async function openOwn(context, options) {
  const out = await openOutput({ channels: 1, ...options });
  context.after(() => out.close());
  await advance(0.3);
  const heard = () => ownContext().destination.heard;
  heard().length = 0;
  return { out, heard, lose: () => ownContext().close() };
}

/** Declares the same tests for each transport. */
export function withEachTransport(declare) {
  for (const transport of ['shared-memory', 'messages']) {
    describe(`by ${transport}`, () => {
      before(() => (globalThis.crossOriginIsolated = transport === 'shared-memory'));
      declare();
    });
  }
}
