// The processor of a program with no threads, under Node.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { scope } from './worklet-scope.js';

await import('../../worklet/relay.js');

test('after running dry it waits for a reserve, so that one stall is one gap', (context) => {
  const node = new globalThis.AudioWorkletNode(null, 'sluice-relay', { outputChannelCount: [1] });
  context.after(() => node.port.close());
  const { processor } = scope;
  const post = (count) => {
    const blocks = Array.from({ length: count }, () => new Float32Array(128).fill(0.5));
    processor.port.onmessage({ data: { blocks, ports: [], reserveBlocks: 8 } });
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
