// How the Playwright kit lays a page's blocks on one time line.

import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { test } from 'node:test';

import { findSounds } from '../../web/playwright/analysis/level.js';
import { measureTone } from '../../web/playwright/analysis/tone.js';
import { HISTORY_SECONDS, Listener, now } from '../../web/playwright/listener.js';
import { Recorder } from '../../web/playwright/recorder.js';

const STEREO = { sampleRate: 48000, channels: 2 };

/** Gives the recorder blocks of 10 ms of a 1 kHz tone. Each of `timings` is a block's time and the gap before it. */
function feed(recorder, sampleRate, timings) {
  const [source, frameCount] = [{}, sampleRate / 100];
  const samples = new Float32Array(frameCount).map(
    (_, frame) => 0.25 * Math.cos((2000 * Math.PI * frame) / sampleRate),
  );
  timings.forEach(([time, gap = 0]) =>
    recorder.add({ source, time, gap, sampleRate, frameCount, channels: [samples] }),
  );
}

const every = (step, count, first = 0) => Array.from({ length: count }, (_, index) => [first + step * index]);

test('a source whose clock falls behind has no gap, and its own gap keeps its length', async () => {
  const recorder = new Recorder({ startTime: 100, format: STEREO });
  feed(recorder, 48000, [...every(0.02, 30, 100.1), [100.9, 0.2], ...every(0.01, 9, 100.91)]);
  const spans = findSounds(await recorder.mix(1)).map(({ start, end }) =>
    [start, end].map((time) => time.toFixed(4)),
  );
  assert.deepEqual(spans.flat(), ['0.1000', '0.4000', '0.6000', '0.7000']);
});

test('a sound that was playing already is resampled cleanly to the very ends, and mono is heard in full on both sides', async () => {
  const recorder = new Recorder({ startTime: 100, format: STEREO });
  feed(recorder, 16000, every(0.01, 70, 99.9));
  for (const samples of (await recorder.mix(0.5)).channels) {
    const { amplitude, cleanDb } = measureTone(samples, 1000, 48000);
    assert.ok(Math.abs(amplitude - 0.25) < 1e-4 && cleanDb > 110, `${amplitude}, ${cleanDb} dB`);
  }
});

test('stereo is mixed to mono as the browser would mix it', async () => {
  const recorder = new Recorder({ startTime: 0, format: { sampleRate: 48000, channels: 1 } });
  const channels = [0.5, 0.25].map((value) => new Float32Array(480).fill(value));
  recorder.add({ source: {}, time: 0, gap: 0, sampleRate: 48000, frameCount: 480, channels });
  assert.equal((await recorder.mix(0.01)).channels[0][240], 0.375);
});

test('a recording that passes the limit fails, and a wait has no limit', () => {
  const [recorder, wait] = [
    new Recorder({ startTime: 0, format: STEREO }),
    new Recorder({ startTime: 0, threshold: 0.1 }),
  ];
  [recorder, wait].forEach((each) => feed(each, 8000, every(0.01, 60200)));
  assert.match(recorder.failure.message, /has passed 600 s/);
  assert.deepEqual([wait.failure, Math.round(wait.soundEnd)], [undefined, 602]);
});

test('with no recording, only the last seconds are kept', () => {
  const listener = new Listener(new EventEmitter());
  const channels = [Buffer.alloc(4 * 800).toString('base64')];
  for (const [age] of every(-0.1, 600, 59.95)) {
    const blocks = [{ time: now() - age, gap: 0, sampleRate: 8000, frameCount: 800, channels }];
    listener.receive({}, { type: 'source', documentId: 'a', id: 0, state: 'playing', sentAt: now(), blocks });
  }
  assert.ok(
    listener.history.length > 0 && listener.history.length <= 10 * HISTORY_SECONDS,
    `${listener.history.length}`,
  );
});
