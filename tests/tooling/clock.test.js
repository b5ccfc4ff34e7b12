// The clock behind the package's position, on a context whose time the test sets.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Clock } from '../../web/host/clock.js';

const RATE = 48000;

/** Reads the clock at 60 Hz for two seconds. Returns how far it was ahead of the page's time, in milliseconds. */
function follow(mock, stampOffsetAt, spoil = (stamp) => stamp) {
  let now = 0;
  mock.method(performance, 'now', () => now);
  const context = {
    state: 'running',
    sampleRate: RATE,
    baseLatency: 0.01,
    outputLatency: 0.04,
    get currentTime() {
      return (now + stampOffsetAt(now)) / 1000 + 0.05;
    },
    getOutputTimestamp: () => spoil({ contextTime: (now + stampOffsetAt(now)) / 1000, performanceTime: now }),
  };
  const clock = new Clock({ context, latency: { isMeasured: true }, format: { latencyFrames: 0.05 * RATE } });
  return Array.from({ length: 125 }, (_, reading) => {
    now = 1000 + 16 * reading;
    return { now, offset: (1000 * clock.heardFrame()) / RATE - now };
  });
}

test("the clock smooths the timestamp's jitter away", ({ mock }) => {
  const readings = follow(mock, (now) => 2 * Math.sin(now - 1000));
  assert.ok(readings.every(({ offset }) => Math.abs(offset) < 0.25));
});

for (const step of [-60, -25, 25, 60, 500]) {
  test(`it stays within 5 ms of a timestamp that steps by ${step} ms, and then closes in`, ({ mock }) => {
    const stampOffsetAt = (now) => (now < 1500 ? 0 : step);
    const errors = follow(mock, stampOffsetAt).map(({ now, offset }) =>
      Math.abs(offset - stampOffsetAt(now)),
    );
    assert.ok(Math.max(...errors) < 5.001);
    assert.ok(errors.at(-1) < 0.1);
  });
}

for (const [fault, spoil] of Object.entries({
  'leaves out the latency': (stamp) => ({ ...stamp, contextTime: stamp.contextTime + 0.05 - 128 / RATE }),
  "has the context's time added to the page's": (stamp) => ({
    ...stamp,
    performanceTime: stamp.performanceTime + 1000 * stamp.contextTime,
  }),
  'has been divided by the sample rate': (stamp) => ({ ...stamp, contextTime: stamp.contextTime / RATE }),
  'counts from another origin': (stamp) => ({ ...stamp, performanceTime: stamp.performanceTime - 900 }),
})) {
  test(`a timestamp that ${fault} gives way to the context's clock`, ({ mock }) => {
    const readings = follow(mock, () => 0, spoil);
    assert.ok(readings.every(({ offset }) => Math.abs(offset) < 0.001));
  });
}
