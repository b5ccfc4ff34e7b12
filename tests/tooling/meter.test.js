// What a meter reads, beside what is heard.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { createMeter, openOutput, openTap } from '../../dist/index.js';
import { showLevel } from '../../examples/meter.js';
import { advance, RATE } from './hand-driven-page.js';
import { bufferOf, level, open, openOwn, tone, withEachTransport } from './listening.js';

const assertNear = (found, expected, tolerance) =>
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not ${expected}`);

withEachTransport(() => {
  test('each output is measured alone, after its volume, and a tap measures their mix', async (context) => {
    const { out, audio, heard } = await open(context, { volume: 0.5 });
    const other = await openOutput({ context: audio });
    const tap = await openTap({ context: audio });
    const meters = [out, other, tap].map((stream) => createMeter(stream));
    out.write(level(0.5, 0.5));
    other.write([level(0.125, 0.5), level(0, 0.5)]);
    await advance(0.2);
    const [first, second, mix] = meters.map((meter) => meter.level);
    assert.deepEqual([first.peak, first.rms, mix.peak, heard.at(-1)], [0.25, 0.25, 0.375, 0.375]);
    assert.deepEqual(second.channels, [
      { peak: 0.125, rms: 0.125 },
      { peak: 0, rms: 0 },
    ]);
    assertNear(second.rms, 0.125 / Math.SQRT2, 1e-9);
  });

  test("the level rises and falls when the sound is heard, after the device's latency", async (context) => {
    const audio = Object.assign(new globalThis.AudioContext(), { outputLatency: 0.2 });
    const { out } = await open(context, { context: audio });
    const meter = createMeter(out, { fftSize: 32 });
    out.write(Float32Array.from({ length: 0.1 * RATE }, (_, frame) => frame / RATE));
    out.drain();
    for (let step = 0; step < 50; step++) {
      await advance(0.008);
      assertNear(meter.level.peak, out.position < 0.1 ? out.position : 0, 0.001);
    }
    assert.equal(out.position, 0.1);
  });
});

test("the spectrum shows a tone's pitch and level, at any rate and in any phase", async (context) => {
  const { out } = await open(context);
  const meter = createMeter(out, { fftSize: 1024 });
  assert.deepEqual(new Set(meter.spectrum), new Set([-160]));
  const left = tone(3000, 0, 8000, 16000);
  out.write(
    bufferOf(
      16000,
      left,
      left.map((sample) => -sample),
    ),
  );
  await advance(0.3);
  const { spectrum } = meter;
  const bin = (3000 * 1024) / meter.sampleRate;
  assert.equal(spectrum.length, 512);
  assertNear(spectrum[bin], -6.02, 0.1);
  assert.ok(spectrum.every((db, index) => Math.abs(index - bin) <= 1 || db < -90));
});

test('a meter goes on after a lost device, and closes with its source', async (context) => {
  const { out, lose } = await openOwn(context);
  const [bar, frames] = [{ value: 0 }, []];
  globalThis.requestAnimationFrame = (draw) => frames.push(draw);
  const read = () => (frames.pop()(), bar.value);
  showLevel(out, bar);
  out.write(level(0.1, 2));
  await advance(0.2);
  await lose();
  assert.equal(read(), -60);
  await advance(0.7);
  assertNear(read(), -20, 0.001);
  await out.close();
  assert.equal(read(), -60);
});

test('meters that are never closed leave no stream behind', async () => {
  const context = new globalThis.AudioContext();
  for (let count = 0; count < 140; count++) {
    const out = await openOutput({ context });
    createMeter(out);
    await out.close();
  }
  assert.throws(() => createMeter({}), /needs an output or an input/);
  assert.throws(() => createMeter({}, { fftSize: 1000 }), /fftSize must be a power of two/);
});
