// Marks, and changes of format, by what comes out of the package.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { attachOutput } from '../../dist/index.js';
import { advance, advanceUntil, RATE } from './hand-driven-page.js';
import {
  bufferOf,
  countNear,
  errorOf,
  level,
  near,
  open,
  openOwn,
  ownContext,
  stepOf,
  tone,
  withEachTransport,
} from './listening.js';

const FADE = 240;

/** Writes one tone in pieces of [sampleRate, channels, seconds]. */
function writeTone(out, hertz, pieces) {
  let time = 0;
  for (const [rate, channels, seconds] of pieces) {
    const frames = Math.round(seconds * rate);
    out.write(bufferOf(rate, ...Array(channels).fill(tone(hertz, time, frames, rate))));
    time += frames / rate;
  }
  return time;
}

withEachTransport(() => {
  test('a mark resolves as its audio has been heard, and ends nothing', async (context) => {
    const { out, heard } = await open(context, { format: 's16' });
    const bytes = new Uint8Array(new Int16Array(0.2 * RATE).fill(8192).buffer);
    out.write(bytes.subarray(0, 0.2 * RATE + 1));
    const mark = out.mark();
    out.write(bytes.subarray(0.2 * RATE + 1));
    assert.equal(await advanceUntil(mark), true);
    const played = (heard.length - heard.indexOf(0.25)) / RATE;
    assert.ok(played > 0.12 && played < 0.15, `${played} s had been rendered, with 0.02 s of latency`);
    assert.equal(await advanceUntil(out.mark()), true);
    assert.deepEqual([countNear(heard, 0.25), out.stats.underruns], [0.2 * RATE, 1]);
  });

  test('a mark is false after a flush, a close, or an abort of its own audio', async (context) => {
    const { out } = await open(context, { bufferDuration: 0.3 });
    const marks = [];
    const say = (writer, seconds) => {
      writer.write(level(0.25, seconds)).catch(() => {});
      return advance(0.01).then(() => marks.push(out.mark()));
    };
    await say(out, 0.05);
    const writer = out.writable.getWriter();
    await say(writer, 0.5);
    await say(out, 0.1);
    await say(out, 1);
    await advance(0.15);
    await writer.abort();
    await advance(0.3);
    await out.flush();
    await say(out, 1);
    await out.close();
    assert.deepEqual(await Promise.all([...marks, out.mark()]), [true, false, true, false, false, false]);
  });

  test('one tone in pieces of many formats comes out as that tone', async (context) => {
    const { out, heard } = await open(context);
    const rates = [48000, 44100, 48000, 24000, 96000, 8000, 22050, 16000, 48000];
    const seconds = writeTone(
      out,
      440,
      rates.map((rate, index) => [rate, 1 + (index % 2), 0.06]),
    );
    near(out.stats.buffered, seconds, 1e-9);
    await advanceUntil(out.drain());
    const expected = tone(440, 0, seconds * RATE);
    const error = errorOf(heard.slice(heard.findIndex(Boolean) - 1), expected, 0, expected.length - 1);
    assert.ok(error < 0.002, `it is off by ${error}`);
    near(out.position, seconds, 1e-9);
    assert.deepEqual([out.stats.underruns, out.stats.buffered, out.sampleRate], [0, 0, RATE]);
  });

  test('an abort takes its formats out from between two others, which join bit for bit', async (context) => {
    const { out, heard } = await open(context);
    out.write(level(0.25, 0.2));
    const writer = out.writable.getWriter();
    await writer.write(bufferOf(16000, level(-0.5, 0.1, 16000)));
    await writer.write(bufferOf(44100, level(-0.5, 0.1, 44100)));
    out.write(level(0.75, 0.1));
    await advance(0.05);
    await writer.abort();
    await advanceUntil(out.drain());
    assert.deepEqual(heard.filter(Boolean), [...level(0.25, 0.2), ...level(0.75, 0.1)]);
    near(out.position, 0.3, 1e-9);
  });

  test('a Worker changes the format and marks, and the page follows the position', async (context) => {
    const { out, heard } = await open(context);
    out.write(level(0.25, 0.2));
    const pageMark = out.mark();
    const remote = attachOutput(await out.handOff());
    remote.setFormat({ sampleRate: 8000, format: 'u8' });
    remote.write(new Uint8Array(1600).fill(192));
    const mark = remote.mark();
    assert.equal(await advanceUntil(pageMark), true);
    near(out.position, 0.21, 0.011);
    assert.equal(await advanceUntil(mark), true);
    await advance(0.05);
    assert.deepEqual([out.position, remote.position, out.stats.buffered], [0.4, 0.4, 0]);
    near(countNear(heard, 0.5), 0.2 * RATE, 2 * FADE);
  });

  test('formats, marks and the position outlast a lost device', async (context) => {
    const { out, heard, lose } = await openOwn(context);
    out.write(level(0.25, 0.1));
    out.write(bufferOf(16000, level(0.5, 0.3, 16000)));
    out.write(level(0.75, 0.1));
    const mark = out.mark();
    await advance(0.25);
    const { position } = out;
    await lose();
    assert.equal(await advanceUntil(mark), true);
    near(countNear(heard(), 0.5) / RATE, 0.4 - position, 0.03);
    near(countNear(heard(), 0.75), 0.1 * RATE, FADE);
    near(out.position, 0.5, 1e-9);
  });
});

test('stereo at 48 kHz after mono at 24 kHz keeps every sample of its left channel', async (context) => {
  const { out, heard } = await open(context, { sampleRate: 24000 });
  const left = tone(19000, 0.001, 4800);
  out.write(level(0.25, 0.1, 24000));
  out.write(bufferOf(RATE, left, level(-0.5, 0.1)));
  await advanceUntil(out.drain());
  const start = heard.findIndex(Boolean) + 4800;
  assert.deepEqual(heard.slice(start + 2400, start + 4800), [...left.slice(2400)]);
  assert.ok(errorOf(heard.slice(start), left, FADE) < 1e-4);
});

test('a sound that follows silence in another format keeps its attack', async (context) => {
  const { out, heard } = await open(context, { sampleRate: 44100 });
  out.write(level(0, 0.1, 44100));
  out.write(bufferOf(RATE, level(0.5, 0.05)));
  await advanceUntil(out.drain());
  assert.deepEqual(heard.filter(Boolean), [...level(0.5, 0.05)]);
});

test('a hundred joins between frames neither click nor add up to a drift', async (context) => {
  const { out, heard } = await open(context);
  const pieces = Array.from({ length: 100 }, (_, index) => [[44100, 32000, 48000][index % 3], 1, 0.01013]);
  const seconds = writeTone(out, 200, [[RATE, 1, 0.05], ...pieces]);
  await advanceUntil(out.drain());
  const expected = tone(200, 0, seconds * RATE - FADE);
  const played = heard.slice(heard.findIndex(Boolean) - 1).slice(0, expected.length);
  assert.ok(
    errorOf(played, expected) < 0.6 * stepOf(expected),
    `${errorOf(played, expected)} is over half a frame`,
  );
  assert.ok(stepOf(played) < 1.05 * stepOf(expected));
});

for (const options of [{ playbackRate: 0.5 }, { playbackRate: 2 }, { liveDelay: 0.6 }]) {
  test(`a join has no gap or click with ${JSON.stringify(options)}`, async (context) => {
    const { out, heard } = await open(context, options);
    const speed = options.playbackRate ?? 1;
    writeTone(
      out,
      440,
      [48000, 22050, 44100].map((rate) => [rate, 1, 0.2]),
    );
    const drained = out.drain();
    await advance(0.3 / speed);
    near(out.position, ((heard.length - heard.findIndex(Boolean)) / RATE - 0.023) * speed, 0.01);
    await advanceUntil(drained);
    const played = heard.slice(
      heard.findIndex(Boolean),
      heard.findLastIndex((sample) => Math.abs(sample) > 0.1),
    );
    near(played.length / RATE, 0.6 / speed, 0.01);
    assert.ok(stepOf(played.slice(0, -FADE)) < 1.3 * stepOf(tone(440, 0, 200)));
    near(out.position, 0.6, 1e-9);
  });
}

test('a flush drops the formats that wait, and bad formats lose nothing', async (context) => {
  const { out, heard } = await open(context, { format: 's16', bufferDuration: 5 });
  out.write(bufferOf(8000, level(-0.25, 0.3, 8000)));
  out.write(bufferOf(16000, level(-0.25, 0.3, 16000)));
  await advance(0.1);
  await out.flush({ position: 7 });
  await advance(0.02);
  heard.length = 0;
  out.write(level(0.5, 0.1));
  await assert.rejects(out.write(bufferOf(100, level(1, 1))), /chunk's sampleRate .* not 100/);
  await assert.rejects(out.write([level(1, 1), level(1, 1)]), /2 channels.*setFormat/);
  assert.throws(() => out.setFormat({ rate: 8000 }), /rate is not an option/);
  assert.throws(() => out.setFormat({ sampleRate: 768000, channels: 32 }), /bufferDuration 5/);
  out.write(Uint8Array.of(0));
  assert.throws(() => out.setFormat({ sampleRate: 8000 }), /inside a frame/);
  await advanceUntil(out.drain());
  near(countNear(heard, 0.5), 0.1 * RATE, FADE);
  assert.ok(heard.every((sample) => sample >= 0));
  assert.deepEqual([out.position, out.sampleRate], [7.1, RATE]);
});

test("the manual's playlist reports each track, and leaves no gap", async () => {
  const { playAll } = await import('../../examples/gapless.js');
  const tracks = [44100, 22050].map((rate) => bufferOf(rate, level(0.25, 0.1, rate)));
  const reported = [];
  const playing = playAll(tracks, (track) => reported.push(track));
  await advance(0.05);
  const { heard } = ownContext().destination;
  await advanceUntil(playing);
  assert.deepEqual(reported, tracks);
  near(countNear(heard, 0.25), 0.2 * RATE, FADE);
});
