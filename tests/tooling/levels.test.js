// The package's layouts, limiter and dither, heard sample for sample.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';

import { openInput, openOutput, openTap } from '../../dist/index.js';
import { measureTone } from '../browser/support/sound.js';
import { advance, advanceUntil, RATE } from './hand-driven-page.js';

after(() => setImmediate(() => process.exit())); // Open ports would keep Node running.

const HALF = Math.SQRT1_2;

const tone = (amplitude, seconds) =>
  new Float32Array(seconds * RATE).map((_, frame) => amplitude * Math.sin((2 * Math.PI * frame) / 480));

function makeContext(owner) {
  const context = new AudioContext();
  owner.after(() => context.close());
  return context;
}

/** Returns what the left speaker plays in that time, from the first sound on. */
async function listen({ destination: { heard } }, seconds) {
  heard.length = 0;
  await advance(seconds);
  return Float32Array.from(heard.slice(heard.findIndex((sample) => sample !== 0)));
}

test('each channel of each layout reaches the left speaker at its own gain', async (owner) => {
  const context = makeContext(owner);
  const five = [1, 0, HALF, 0, HALF, 0];
  const seven = [...five, HALF, 0];
  for (const [layout, gains] of [
    ['mono', [1]],
    ['stereo', [1, 0]],
    ['quad', [1, 0, HALF, 0]],
    ['2.1', [1, 0, 0]],
    ['3.1', [1, 0, HALF, 0]],
    ['5.1', five],
    ['6.1', [1, 0, HALF, 0, 0.5, HALF, 0]],
    ['7.1', seven],
    ['5.1.2', [...five, HALF, 0]],
    ['5.1.4', [...five, 1, 0, HALF, 0]],
    ['7.1.2', [...seven, HALF, 0]],
    ['7.1.4', [...seven, 1, 0, HALF, 0]],
    ['9.1.4', [...seven, 1, 0, HALF, 0, 1, 0]],
    ['9.1.6', [...seven, 1, 0, HALF, 0, HALF, 0, 1, 0]],
    [0x104, [HALF, 0.5]],
  ]) {
    const out = await openOutput({ context, layout, prebuffer: 0 });
    assert.equal(out.channels, gains.length);
    out.write(new Float32Array(gains.length ** 2).map((_, index) => (index % (gains.length + 1) ? 0 : 1)));
    const heard = await listen(context, 0.03);
    assert.deepEqual(heard.subarray(0, gains.length), Float32Array.from(gains), layout);
    await out.close();
  }
});

test('a layout that cannot be mapped is refused with the cause', async () => {
  await assert.rejects(openOutput({ layout: '5.2' }), /layout must be one of mono, stereo/);
  await assert.rejects(openOutput({ layout: 2 ** 26 }), /layout must be a whole number from 1/);
  await assert.rejects(
    openOutput({ layout: '3.1', channels: 6 }),
    /layout 3.1 has 4 channels, and channels is 6/,
  );
  await assert.rejects(openInput({ layout: 0x30 }), /needs both front speakers or the centre/);
});

test('two loud outputs are limited and counted, except while one has the limiter off', async (owner) => {
  const context = makeContext(owner);
  const outs = [await openOutput({ context, channels: 1 }), await openOutput({ context, channels: 1 })];
  const playBoth = () => {
    outs.forEach((out) => out.write(tone(0.8, 0.3)));
    return listen(context, 0.35);
  };
  const unlimited = await openOutput({ context, limiter: false });
  assert.ok(Math.max(...(await playBoth())) > 1.59);
  assert.equal(outs[0].limitedFrames, 0);

  await unlimited.close();
  const heard = await playBoth();
  assert.ok(heard.every((sample) => Math.abs(sample) <= 1));
  const { amplitude, cleanDb } = measureTone(heard.subarray(4800, 13920), 100, RATE);
  assert.ok(amplitude > 0.9 && cleanDb > 100, `${amplitude}, ${cleanDb} dB`);
  assert.ok(outs[0].limitedFrames > 14000 && outs[0].limitedFrames < 17000);
  await Promise.all(outs.map((out) => out.close()));
});

test('a recording is dithered on request, by its seed, and its WAV file names its layout', async (owner) => {
  const context = makeContext(owner);
  const out = await openOutput({ context, channels: 1, prebuffer: 0 });
  const taps = [];
  for (const options of [{}, { dither: true }, { dither: true }, { dither: true, ditherSeed: 2 ** 32 - 1 }]) {
    taps.push(await openTap({ context, format: 's16', layout: '2.1', ...options }));
  }
  const files = Promise.all(taps.map((tap) => tap.toWav()));
  out.write(tone(0.4 / 32768, 0.5));
  await advance(0.4);
  await advanceUntil(Promise.all([out, ...taps].map((stream) => stream.close())));
  const buffers = await Promise.all((await files).map((file) => file.arrayBuffer()));
  assert.equal(new DataView(buffers[0]).getUint32(40, true), 0xb);
  const [plain, dithered, same, other] = buffers.map((buffer) =>
    Float32Array.from(new Int16Array(buffer, 80, 3 * 14400).filter((_, index) => index % 3 === 0)),
  );
  assert.ok(plain.every((sample) => sample === 0));
  const { amplitude, cleanDb } = measureTone(dithered, 100, RATE);
  assert.ok(Math.abs(amplitude - 0.4) < 0.03);
  assert.ok(Math.abs(cleanDb - 20 * Math.log10((amplitude * HALF) / 0.5)) < 0.3, 'the noise is half a step');
  assert.deepEqual(same, dithered);
  assert.notDeepEqual(other, dithered);
});
