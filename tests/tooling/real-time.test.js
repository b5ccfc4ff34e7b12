// The processors' JavaScript, under Node. tests/native/resources does the same for the C.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';

function examine(subject) {
  const script = join(import.meta.dirname, 'worklet-subjects.js');
  // The optimiser must not lag behind on a busy machine.
  const flags = ['--min-semi-space-size=64', '--no-concurrent-recompilation'];
  return JSON.parse(execFileSync(process.execPath, [...flags, script, subject], { encoding: 'utf8' }));
}

for (const subject of ['program', 'package']) {
  test(`the ${subject}'s processor makes sound with no allocation, wait or message`, (context) => {
    const { bytesPerBlock, sounding } = examine(subject);
    context.diagnostic(`${bytesPerBlock} bytes a block`);
    assert.ok(sounding > 0.99);
    assert.ok(Math.abs(bytesPerBlock) < 1);
  });
}

test("a thousand streams leave the package's engine no larger", () => {
  const [before, after] = examine('churn');
  assert.ok(after <= before * 1.25, `${before} bytes became ${after}`);
});

test("when the package's engine is full, a stream is refused with the reason and the others play on", () => {
  assert.deepEqual(examine('shortage'), {
    levels: [0.25, 0.25, 0.375],
    refusals: [
      'QuotaExceededError: there is no memory for the stream',
      'QuotaExceededError: there is no memory to change the playback rate',
    ],
  });
});
