// The processor with which the Playwright kit records in WebKit, under Node.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { scope } from './worklet-scope.js';

await import('../../worklet/tap.js');

const [QUANTUM, DELAY, FIRST] = [128, 2400, 512];

/** A quantum of a signal that counts from 1, and that begins at the context's frame FIRST. */
const counterFrom = (frame) => [
  Float32Array.from({ length: QUANTUM }, (_, index) => Math.max(0, frame + index - FIRST + 1)),
];

/** Runs a processor from one frame on, with its inputs connected from another on, and returns what it has sent. */
function runTap({ madeAt, connectedAt }) {
  const processorOptions = { channelCount: 1, delayFrames: DELAY, firstFrame: FIRST };
  new globalThis.AudioWorkletNode(null, 'sluice-audio-tap', { processorOptions }).port.close();
  const messages = [];
  scope.processor.port.postMessage = (message) => messages.push(message);
  for (let frame = madeAt; frame < 4 * DELAY; frame += QUANTUM) {
    globalThis.currentFrame = frame;
    const inputs = frame < connectedAt ? [[], []] : [counterFrom(frame), counterFrom(frame - DELAY)];
    assert.equal(scope.processor.process(inputs), true);
  }
  return messages;
}

for (const [name, madeAt, connectedAt] of [
  ['is ready at once', FIRST, FIRST],
  ['is made after the sound has begun', 1024, 1024],
  ['runs before its inputs are connected', 1024, 1408],
]) {
  test(`a tap that ${name} sends every frame once, in order`, () => {
    const samples = runTap({ madeAt, connectedAt }).flatMap(({ channels }) => [...channels[0]]);
    assert.ok(samples.length > 3 * DELAY);
    assert.equal(
      samples.findIndex((sample, frame) => sample !== frame + 1),
      -1,
    );
  });
}

test('a tap that is connected after the first sound has left the delay line says so', () => {
  assert.equal(runTap({ madeAt: 1024, connectedAt: 3072 })[0], 'late');
});
