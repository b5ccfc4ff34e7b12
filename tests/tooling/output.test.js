// What the package's outputs play, sample for sample, with each transport.

import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';

import { attachOutput, openOutput } from '../../dist/index.js';
import { advance, advanceUntil, RATE } from './hand-driven-page.js';

after(() => setImmediate(() => process.exit())); // Open ports would keep Node running.

const FADE = 240;

/** Each reply in these tests is a steady level of its own. */
const level = (value, seconds) => new Float32Array(seconds * RATE).fill(value);

/** The runs of one level in a recording, as [level, frames]. Fades and silence are left out. */
function runsIn(samples) {
  const runs = [];
  samples.forEach((sample, frame) =>
    sample === samples[frame - 1] ? runs.at(-1)[1]++ : runs.push([sample, 1]),
  );
  return runs.filter(([sample, frames]) => sample !== 0 && frames > 8);
}

/** A source that has these chunks ready at once, as a fast download does. */
const sourceOf = (chunks) => ReadableStream.from(chunks);

async function open(context, options, outputLatency = 0.02) {
  const audio = Object.assign(new AudioContext(), { outputLatency });
  const out = await openOutput({ context: audio, channels: 1, ...options });
  context.after(async () => {
    await out.close();
    await audio.close();
  });
  await advance(0.4);
  return { out, heard: audio.destination.heard };
}

for (const [isolated, transport] of [
  [true, 'shared-memory'],
  [false, 'messages'],
]) {
  describe(`by ${transport}`, () => {
    const openWith = async (...args) => {
      globalThis.crossOriginIsolated = isolated;
      const opened = await open(...args);
      assert.equal(opened.out.transport, transport);
      return opened;
    };

    for (const [name, chunks] of [
      ['many small chunks', Array(200).fill(level(0.25, 0.05))],
      ['chunks longer than the buffer', Array(3).fill(level(0.25, 10))],
      ['one long chunk', [level(0.25, 10)]],
      ['a source that has ended', [level(0.25, 1.5)]],
    ]) {
      test(`an abort silences a pipe of ${name} at once, and spares the next reply`, async (context) => {
        const { out, heard } = await openWith(context);
        const aborter = new AbortController();
        const piping = sourceOf(chunks).pipeTo(out.writable, { signal: aborter.signal });
        const refusal = assert.rejects(piping, { name: 'AbortError' });
        await advance(0.5);
        const [[, before]] = runsIn(heard);
        const { position } = out;
        aborter.abort();
        await advanceUntil(sourceOf([level(0.5, 0.5)]).pipeTo(out.writable), 0.7);
        await refusal;
        await advance(0.3);
        const [first, second, ...rest] = runsIn(heard);
        assert.deepEqual([first, second[0], rest], [[0.25, before], 0.5, []]);
        assert.ok(second[1] >= RATE / 2 - FADE);
        assert.ok(Math.abs(out.position - (position + 0.5)) < 1e-9);
        assert.equal(out.stats.underruns, 0);
      });
    }

    test('an abort that comes late, from a failed source, spares what was written after a flush', async (context) => {
      const { out, heard } = await openWith(context);
      let controller;
      const source = new ReadableStream({ start: (given) => (controller = given) });
      controller.enqueue(level(0.25, 10));
      const refusal = assert.rejects(source.pipeTo(out.writable), /the download failed/);
      await advance(0.3);
      controller.error(new Error('the download failed'));
      out.flush();
      out.write(level(0.5, 0.25));
      await advanceUntil(sourceOf([level(0.75, 0.25)]).pipeTo(out.writable), 0.7);
      await refusal;
      const [, second, ...rest] = runsIn(heard);
      assert.ok(second[0] === 0.5 && second[1] >= RATE / 4 - FADE);
      assert.deepEqual(rest, [[0.75, RATE / 4]]);
    });

    test('an abort takes its audio out from between two others, which join without a gap', async (context) => {
      const { out, heard } = await openWith(context);
      out.write(level(0.25, 0.75));
      const writer = out.writable.getWriter();
      await writer.write(level(0.5, 0.5));
      writer.write(new Uint8Array(3));
      await advance(0.1);
      writer.write(new Uint8Array(1));
      await advance(0.1);
      out.write(level(0.75, 0.5));
      const drained = out.drain();
      await advance(0.1);
      await writer.abort();
      assert.ok(Math.abs(out.stats.buffered - 0.95) < 0.1);
      await advanceUntil(drained, 1.2);
      assert.equal(out.position, 1.25);
      const start = heard.indexOf(0.25);
      assert.deepEqual(heard.slice(start, heard.lastIndexOf(0.75) + 1), [
        ...level(0.25, 0.75),
        ...level(0.75, 0.5),
      ]);
    });

    test('an abort of the sounding audio lets what is queued behind it play, and its drain waits', async (context) => {
      const { out, heard } = await openWith(context);
      const writer = out.writable.getWriter();
      await writer.write(level(0.25, 1));
      out.write(level(0.5, 3));
      const drained = out.drain();
      await advance(0.3);
      const [before] = runsIn(heard);
      await writer.abort();
      await advanceUntil(drained, 3.2);
      const [first, second] = runsIn(heard);
      assert.deepEqual(first, before);
      assert.ok(second[0] === 0.5 && second[1] >= 3 * RATE - FADE);
    });

    test('of two pipes into one stream, an abort silences only the second', async (context) => {
      const { out, heard } = await openWith(context);
      await sourceOf([level(0.25, 1)]).pipeTo(out.writable, { preventClose: true });
      const aborter = new AbortController();
      const piping = sourceOf([level(0.5, 5)]).pipeTo(out.writable, { signal: aborter.signal });
      await advance(0.2);
      aborter.abort();
      await assert.rejects(piping, { name: 'AbortError' });
      await advance(1.5);
      assert.deepEqual(runsIn(heard), [[0.25, RATE]]);
      assert.deepEqual([out.position, out.stats.underruns], [1, 0]);
    });

    test('amid random pipes and aborts, all other audio is heard in order, and every drain ends', async (context) => {
      const { out, heard } = await openWith(context, { bufferDuration: 0.3 });
      let seed = Number(process.env.SLUICE_SEED ?? 1) + Number(isolated);
      const random = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
      let [written, writer] = [0, out.writable.getWriter()];
      const drains = [];
      const steps = [
        () => out.write(Float32Array.from({ length: 600 + random(6000) }, () => ++written / 2 ** 20)),
        () => writer.write(level(-0.25, (1 + random(8)) / 32)).catch(() => {}),
        () => {
          writer.abort();
          writer = out.writable.getWriter();
        },
        () => drains.push(out.drain()),
        () => advance(random(100) / 1000),
        () => advance(random(100) / 1000),
      ];
      for (let count = 0; count < 300; count++) {
        const step = random(steps.length);
        const result = steps[step]();
        await (step >= 4 && result);
      }
      await writer.abort();
      await advanceUntil(Promise.all([...drains, out.drain()]));
      const counts = heard.map((sample) => sample * 2 ** 20);
      const exact = counts.filter((count, frame) => count > 0 && counts[frame - 1] === count - 1);
      const jumps = exact.map((count, index) => count - (exact[index - 1] ?? 0));
      // A cut costs a fade out and a fade in. The page knows what has been played only to within one report.
      assert.deepEqual(
        jumps.filter((jump) => jump > 2 * FADE || jump < -1024),
        [],
      );
      assert.ok(exact.at(-1) > written - 2 * FADE && out.stats.buffered === 0);
    });

    test('with two seconds of latency, the position is right and a Worker drains', async (context) => {
      const { out, heard } = await openWith(context, {}, 2);
      const remote = attachOutput(await out.handOff());
      await remote.write(level(0.25, 1));
      const drained = remote.drain();
      await advance(2.5);
      const expected = (heard.length - heard.indexOf(0.25)) / RATE - 2;
      assert.ok(Math.abs(out.position - expected) < 0.01, `${out.position} is not ${expected}`);
      await advanceUntil(drained, 0.7);
      assert.equal(remote.position, 1);
    });
  });
}

test('a Worker in WebKit writes and drains, though it is never woken by a notification', async (context) => {
  globalThis.crossOriginIsolated = true;
  const { out, heard } = await open(context, { bufferDuration: 0.2 });
  const handle = await out.handOff();
  context.mock.method(Atomics, 'waitAsync', () => ({ value: new Promise(() => {}) }));
  const { navigator = {} } = globalThis;
  const setNavigator = (value) =>
    Object.defineProperty(globalThis, 'navigator', { value, configurable: true });
  setNavigator({ userAgent: 'AppleWebKit/605.1.15 (KHTML, like Gecko) Safari/605.1.15' });
  const remote = attachOutput(handle);
  setNavigator(navigator);
  await advanceUntil(Promise.all([remote.write(level(0.25, 1)), remote.drain()]), 1.5);
  assert.deepEqual(runsIn(heard), [[0.25, RATE]]);
});

const RAMP = Int16Array.from({ length: 2000 }, (_, index) => 16 * (index + 1));
const FLOATS = Float32Array.from(RAMP, (sample) => sample / 32768);

for (const format of ['u8', 's16', 's24', 's32', 'f32']) {
  test(`arrays of samples are converted for an output of ${format}, wherever they are cut`, async (context) => {
    const { out, heard } = await open(context, { format, channels: 2 });
    for (const samples of [FLOATS, Float64Array.from(FLOATS), RAMP]) {
      out.write(samples.subarray(0, 333));
      out.write(samples.subarray(333));
      const left = samples.filter((_, index) => index % 2 === 0);
      out.write([left, left]);
    }
    await advanceUntil(out.drain());
    const left = [...FLOATS.filter((_, index) => index % 2 === 0)];
    assert.deepEqual(heard.filter(Boolean), Array(6).fill(left).flat());
  });
}

test('other views stay bytes, and a frame is not finished in another format', async (context) => {
  const { out, heard } = await open(context, { format: 's16', channels: 2 });
  for (const View of [Uint8Array, Uint16Array, Int32Array, DataView]) {
    out.write(new View(RAMP.buffer));
  }
  out.write(RAMP.subarray(0, 1));
  await assert.rejects(
    out.write(FLOATS),
    /RangeError: .* inside a frame; write the rest of it first, as s16/,
  );
  out.write(new Uint8Array(RAMP.buffer, 2));
  await advanceUntil(out.drain());
  const left = [...FLOATS.filter((_, index) => index % 2 === 0)];
  assert.deepEqual(heard.filter(Boolean), Array(5).fill(left).flat());
});

test('an isolated page with no SharedArrayBuffer plays by messages', async (context) => {
  const { SharedArrayBuffer } = globalThis;
  Object.assign(globalThis, { crossOriginIsolated: true, SharedArrayBuffer: undefined });
  context.after(() => Object.assign(globalThis, { SharedArrayBuffer }));
  const { out, heard } = await open(context);
  out.write(level(0.25, 0.25));
  await advanceUntil(out.drain());
  assert.deepEqual([out.transport, runsIn(heard)], ['messages', [[0.25, RATE / 4]]]);
});

test('the audio thread uses the filter that the page has designed, and designs none itself', async (context) => {
  const { postMessage } = MessagePort.prototype;
  let halved; // The offset in bytes and the count: an FFT filter's gain at 0 Hz, or all of a polyphase filter's taps.
  context.mock.method(MessagePort.prototype, 'postMessage', function (message, transfer) {
    const taps = message?.filter ? new Float32Array(message.filter.buffer, ...halved) : [];
    taps.forEach((tap, index) => (taps[index] = tap / 2));
    postMessage.call(this, message, transfer);
  });
  for (const options of [{ sampleRate: 44100, quality: 'best' }, { liveDelay: 0.3 }]) {
    halved = options.liveDelay ? [112] : [64, 1];
    const { out, heard } = await open(context, options);
    out.write(level(0.5, 0.3));
    await advance(0.2);
    assert.ok(Math.abs(heard.at(-1) - 0.25) < 1e-3, `${heard.at(-1)} is not half of what was written`);
  }
});
