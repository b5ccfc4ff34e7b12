// The processor of a program with no threads, and the depth of its queue, under Node.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { BufferDepth } from '../../web/emscripten/depth.js';
import { scope } from './worklet-scope.js';

await import('../../worklet/relay.js');

test('after running dry it waits for a reserve, so that one stall is one gap', (context) => {
  const node = new globalThis.AudioWorkletNode(null, 'sluice-relay', { outputChannelCount: [1] });
  context.after(() => node.port.close());
  const { processor } = scope;
  const post = (count) => {
    const blocks = Array.from({ length: count }, () => new Float32Array(128).fill(0.5));
    processor.port.onmessage({ data: { blocks, ports: [], reportFrames: 512, reserveBlocks: 8 } });
  };
  const hear = (count) =>
    Array.from({ length: count }, () => {
      const samples = new Float32Array(128);
      processor.process([], [[samples]]);
      return samples.at(-1);
    });

  post(4);
  assert.deepEqual(hear(8).slice(3), [0.5, (0.5 * 112) / 240, 0, 0, 0].map(Math.fround));
  post(4); // The page has begun to answer the reports that piled up.
  assert.deepEqual(hear(6), [0, 0, 0, 0, 0, 0]);
  post(4);
  assert.deepEqual(hear(8).slice(2), [0.5, 0.5, 0.5, 0.5, 0.5, 0.5]);
});

test('its reports count on while currentFrame stands still, and follow it over a gap', (context) => {
  const node = new globalThis.AudioWorkletNode(null, 'sluice-relay', { outputChannelCount: [1] });
  context.after(() => node.port.close());
  const { processor } = scope;
  const frames = [];
  processor.port.postMessage = ({ frame }) => frames.push(frame);
  for (globalThis.currentFrame of [1024, 1024, 1024, 9600]) {
    for (let block = 0; block < 4; block++) {
      processor.process([], [[new Float32Array(128)]]);
    }
  }
  assert.deepEqual(frames, [1152, 1664, 2176, 9728]);
});

function depthWithin(least, most) {
  const depth = new BufferDepth();
  depth.setLimits(least, most);
  return depth;
}

function stayCalm(depth, seconds) {
  for (let step = 0; step < 4 * seconds; step++) {
    depth.adapt(0.25, 0, depth.seconds);
  }
  return depth.seconds;
}

test('the depth starts at its least, and grows only after a stall and only to its most', () => {
  const depth = depthWithin(0.01, 0.3);
  assert.equal(stayCalm(depth, 60), 0.01);
  depth.adapt(0.1, 0.1, 0);
  assert.equal(depth.seconds, 0.135);
  depth.adapt(1, 1, 0);
  assert.equal(depth.seconds, 0.3);
  depth.setLimits(0.01, 0.3);
  assert.equal(depth.seconds, 0.3);
  depth.setLimits(0.02, 0.2);
  assert.equal(depth.seconds, 0.02);
});

test('a program that asked for little delay has it back within a minute of a stall', () => {
  const [game, player] = [depthWithin(0.01, 1.5), depthWithin(0.15, 1.5)];
  [game, player].forEach((depth) => depth.adapt(0.5, 0.48, 0));
  assert.equal(stayCalm(player, 29), 0.75);
  assert.equal(stayCalm(player, 1), 0.6);
  assert.equal(stayCalm(game, 60), 0.01);
});

test('its queue is refilled in steps, so that its main loop can keep up', () => {
  const blocksAt = (depth, now) =>
    Array.from({ length: 100 }).filter(() => depth.mayRefill(0.005, now)).length;
  const game = depthWithin(0.01, 1.5);
  assert.deepEqual([blocksAt(game, 10), blocksAt(game, 10), blocksAt(game, 10.0105)], [12, 0, 9]);
  assert.equal(blocksAt(depthWithin(0.15, 1.5), 10), 100);
});
