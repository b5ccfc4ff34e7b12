// What createConverter() gives, under Node with no page.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

import { createConverter } from '../../dist/index.js';
import { forTelephone } from '../../examples/convert.js';

let memory;
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (...args) => {
  const made = await instantiate(...args);
  memory ??= made.instance?.exports.memory; // Node instantiates modules of its own too.
  return made;
};

const tone = (hz, rate, frames, first = 0) =>
  Float32Array.from(
    { length: frames },
    (_, frame) => 0.5 * Math.sin((2 * Math.PI * hz * (first + frame)) / rate),
  );

const cut = (array, size) =>
  Array.from({ length: Math.ceil(array.length / size) }, (_, index) =>
    array.subarray(index * size, (index + 1) * size),
  );

async function convert(options, chunks, Samples = Float32Array) {
  const stream = ReadableStream.from(chunks).pipeThrough(await createConverter(options));
  return new Samples(await new Response(stream).arrayBuffer());
}

/** The largest difference, apart from `margin` frames at each end, where the filter rings. */
const errorOf = (found, expected, margin) =>
  found
    .subarray(margin, -margin)
    .reduce((most, sample, frame) => Math.max(most, Math.abs(sample - expected[margin + frame])), 0);

const mono = (sampleRate) => ({ sampleRate, channels: 1 });

test('a change of rate has the exact length and no delay, however the input is cut', async () => {
  for (const [from, to] of [
    [44100, 48000],
    [48000, 16000],
    [8000, 96001],
    [768000, 3000],
  ]) {
    const input = tone(440, from, from / 2 + 1);
    const options = { from: mono(from), to: mono(to) };
    const whole = await convert(options, [input]);
    assert.equal(whole.length, Math.ceil((input.length * to) / from));
    assert.ok(errorOf(whole, tone(440, to, whole.length), Math.round(to / 20)) < 1e-5, `${from} to ${to}`);
    assert.deepEqual(await convert(options, cut(new Uint8Array(input.buffer), 1001)), whole);
  }
});

test('a change of speed has the exact length, the same pitch and no gap, however the input is cut', async () => {
  const input = tone(500, 24000, 24000);
  for (const [playbackRate, to] of [
    [0.25, 24000],
    [0.8, 48000],
    [1.5, 24000],
    [4, 16000],
  ]) {
    const options = { from: mono(24000), to: mono(to), playbackRate };
    const whole = await convert(options, [input]);
    assert.equal(whole.length, Math.ceil(to / playbackRate));
    for (const part of cut(whole, to / 50).slice(0, -2)) {
      const crossings = part.filter((sample, frame) => sample > 0 && part[frame - 1] <= 0).length;
      assert.ok(Math.abs(crossings - 10) <= 1 && Math.max(...part) > 0.45, `at speed ${playbackRate}`);
    }
    assert.deepEqual(await convert(options, cut(input, 97)), whole);
  }
});

test('a change of format alone is exact, and holds nothing back', async () => {
  const { readable, writable } = await createConverter({ from: mono(8000), to: { format: 's16' } });
  writable.getWriter().write(Float32Array.of(0.5, -0.25, 2));
  const { value } = await readable.getReader().read();
  assert.deepEqual([...new Int16Array(value.buffer)], [16384, -8192, 32767]);
});

test('channels keep their speakers, unless others are asked for', async () => {
  const from = { sampleRate: 8000, layout: '3.1' };
  const frame = Float32Array.of(0.5, 0.25, 0.125, 0.0625);
  assert.deepEqual(await convert({ from }, [frame]), frame);
  assert.deepEqual([...(await convert({ from, to: { layout: '5.1' } }, [frame]))], [...frame, 0, 0]);
  const wide = Float32Array.of(...frame, 0, 0);
  assert.deepEqual(await convert({ from: { ...from, layout: '5.1' }, to: { layout: '3.1' } }, [wide]), frame);
});

test('chunks of other rates follow with no gap and no click', async () => {
  const bufferOf = (sampleRate, index) => ({
    sampleRate,
    numberOfChannels: 1,
    getChannelData: () => tone(440, sampleRate, sampleRate / 5, (index * sampleRate) / 5),
  });
  const chunks = [48000, 44100, 44100, 16000, 48000].map(bufferOf);
  const found = await convert({}, chunks);
  assert.equal(found.length, 48000);
  assert.ok(errorOf(found, tone(440, 48000, 48000), 1) < 0.01);
  const slow = await convert({ playbackRate: 0.5 }, chunks);
  assert.equal(slow.length, 96000);
  assert.ok(
    cut(slow, 960)
      .slice(0, -2)
      .every((part) => Math.max(...part) > 0.4),
  );
});

test("the manual's example makes a second of music into a second of mu-law", async () => {
  const music = Int16Array.from(
    { length: 2 * 44100 },
    (_, index) => 8192 * Math.sin((Math.PI * 880 * (index >> 1)) / 44100),
  );
  const line = await new Response(await forTelephone(new Blob([music]).stream())).blob();
  const found = await convert({ from: { ...mono(8000), format: 'mulaw' }, to: { format: 'f32' } }, [line]);
  assert.equal(found.length, 8000);
  assert.ok(
    errorOf(
      found.map((sample) => 2 * sample),
      tone(440, 8000, 8000),
      400,
    ) < 0.02,
  );
});

test('a wrong option or chunk gets an error that names it', async () => {
  await assert.rejects(createConverter({ to: { sampleRate: 1 } }), /RangeError: in to, sampleRate must/);
  await assert.rejects(createConverter({ from: { rate: 8000 } }), /in from, rate is not an option/);
  await assert.rejects(createConverter({ playbackRate: 9 }), /playbackRate must/);
  await assert.rejects(convert({}, [new Float32Array(2)]), /give from.sampleRate/);
  await assert.rejects(convert({ from: mono(8000) }, [42]), /a chunk must be/);
});

test('the memory is freed at a close, a failure, an abort or a cancel, and when the stream is dropped', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const kept = [];
  for (const [name, end] of Object.entries({
    close: (writer) => writer.close(),
    failure: (writer) => writer.write(42).catch(() => {}),
    abort: (writer) => writer.abort(),
    cancel: (_, reader) => reader.cancel(),
    drop: async () => kept.pop(),
  })) {
    const before = memory.buffer.byteLength;
    for (let count = 0; count < 8; count++) {
      // Each takes over 12 MB.
      const converter = await createConverter({ from: { sampleRate: 192000, channels: 32 } });
      const [writer, reader] = [converter.writable.getWriter(), converter.readable.getReader()];
      kept.push(converter);
      [1, 2].forEach(() => reader.read().catch(() => {}));
      await writer.write(new Float32Array(32));
      await end(writer, reader);
      if (name === 'drop') {
        collect();
        await nextTurn();
      }
    }
    assert.ok(memory.buffer.byteLength - before < 50e6, name);
  }
});
