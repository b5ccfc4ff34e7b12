// Timestamps, fades and start times, by what comes out of the package.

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
  stepOf,
  tone,
  withEachTransport,
} from './listening.js';

const FADE = 192;

test('rounded timestamps, and audio that is sent twice, leave the sound bit for bit', async (context) => {
  const { out, heard } = await open(context, { useTimestamps: true });
  const signal = tone(440, 0.0001, 12000);
  const write = (first, end) =>
    out.write({
      ...bufferOf(RATE, signal.slice(first, end)),
      timestamp: 1000 * Math.round(3600e3 + first / 48),
    });
  for (let first = 0; first < 10240; first += 1024) {
    write(first, first + 1024);
  }
  write(480, 960);
  write(9600, 12000);
  assert.equal(out.position, 3600);
  await advanceUntil(out.drain());
  assert.deepEqual(heard.filter(Boolean), [...signal]);
  assert.equal(out.position, 3600.25);
});

withEachTransport(() => {
  test('an output is idle as soon as a drain resolves, wherever the sound ends', async (context) => {
    const { out } = await open(context);
    for (let length = 2048; length < 3072; length += 64) {
      out.write(level(0.5, length / RATE));
      let state = null;
      out.drain().then(() => (state = out.state));
      while (!state) {
        await advance(128 / RATE);
        out.volume = 1; // This reads the clock between two of the worklet's reports.
      }
      assert.equal(state, 'idle', `after ${length} frames`);
    }
  });

  test('a gap becomes silence and an overlap is dropped, with no click', async (context) => {
    const { out, heard } = await open(context, { bufferDuration: 0.1 });
    const remote = attachOutput(await out.handOff());
    remote.write(level(0.5, 0.06), { timestamp: 2 });
    remote.write(level(0.25, 0.05), { timestamp: 2.3 });
    remote.write(level(-0.25, 0.1), { timestamp: 2.3 });
    await advanceUntil(remote.drain());
    const played = heard.slice(heard.indexOf(0.5), heard.lastIndexOf(-0.25) + 1);
    assert.deepEqual(
      [played.length, played.lastIndexOf(0, 15000), played.indexOf(0)],
      [19200, 14399, 2879 + FADE],
    );
    assert.ok(stepOf(played) < 0.51 / FADE);
    await advance(0.05);
    assert.deepEqual([out.position, remote.position, out.stats.underruns], [2.4, 2.4, 0]);
  });
});

test('a seek drops what comes before its position, and a gap of years takes no memory', async (context) => {
  const { out, heard } = await open(context);
  await out.flush({ position: 90 });
  out.write(level(-0.5, 0.5), { timestamp: 89.5 });
  out.write(level(0.5, 0.1), { timestamp: 90 });
  await assert.rejects(out.write(level(1, 1), { timestamp: NaN }), /timestamp must be .* not NaN/);
  const late = out.write(level(1, 1), { timestamp: 1e8 });
  await advance(0.3);
  near(out.position, 90.28, 0.01);
  near(out.position + out.stats.buffered, 1e8 + 1, 0.1);
  await out.flush();
  await late;
  out.write(level(0.25, 0.05), { timestamp: 5 });
  await advanceUntil(out.drain());
  assert.deepEqual([countNear(heard, 0.5), Math.min(...heard), out.position], [0.1 * RATE, 0, 5.05]);
});

test('a fade is linear in time across a change of format, and may pass 1', async (context) => {
  const { out, heard } = await open(context, { prebuffer: 0 });
  out.write(level(0.125, 0.1));
  out.write(bufferOf(16000, level(0.125, 0.3, 16000)));
  await advance(0.04);
  const start = heard.length;
  assert.equal(await advanceUntil(out.fade(5, 0.2)), true);
  near((heard.length - start) / RATE, 0.235, 0.015);
  const expected = level(0, 0.22).map((_, frame) => 0.125 + 0.5 * Math.min(1, (frame + 1) / 9600));
  assert.ok(errorOf(heard.slice(start), expected) < 1e-3);
  assert.equal(out.volume, 5);
});

test('a fade starts from the volume just set, and gives way to the next change', async (context) => {
  const { out, heard } = await open(context);
  out.write(level(0.5, 1));
  await advance(0.05);
  const start = heard.length;
  out.volume = 0;
  const first = out.fade(1, 1);
  await advance(0.2);
  near(heard.at(-1), 0.1, 0.005);
  const second = out.fade(1, 5);
  out.volume = 2;
  assert.deepEqual([await first, await second], [false, false]);
  await advance(0.02);
  assert.ok(heard.at(-1) === 1 && stepOf(heard.slice(start)) < 1 / FADE);
  await assert.rejects(out.fade(17, 1), /volume must be .* 0 to 16/);
  await assert.rejects(out.fade(1), /seconds must be a number/);
});

test("a Worker's fade carries on at the next device", async (context) => {
  const { out, heard, lose } = await openOwn(context);
  const remote = attachOutput(await out.handOff());
  remote.write(level(0.5, 1));
  const fading = remote.fade(0, 0.4);
  await advance(0.2);
  await lose();
  assert.equal(await advanceUntil(fading), true);
  near(Math.max(...heard()), 0.25, 0.03);
  near((heard().findLastIndex(Boolean) - heard().findIndex(Boolean)) / RATE, 0.22, 0.04);
  assert.equal(out.volume, 0);
});

/** A ramp whose level tells its own time: 0.1 for each second, from 0.1. */
const ramp = (seconds, rate = RATE) => level(0, seconds, rate).map((_, frame) => 0.1 + frame / rate / 10);

/** The page's time at which the next frame to be rendered is heard, with the latency that Sluice finds here. */
const nextHeardAt = () => performance.now() + 20 + (1000 * 128) / RATE;

/** How many milliseconds a ramp is behind a start at `time`. */
const lagOf = (heard, time, speed = 1) =>
  nextHeardAt() - 1000 / RATE - time - ((heard.at(-1) - 0.1) * 1e4) / speed;

withEachTransport(() => {
  test('two outputs of different rates that are given one time start on the same frame', async (context) => {
    const { out, audio, heard } = await open(context);
    const { out: other } = await open(context, { context: audio, sampleRate: 8000 });
    const remote = attachOutput(await other.handOff());
    const time = performance.now() + 200.3;
    const due = heard.length + Math.round((time - nextHeardAt()) * 48);
    // The two cancel out only if they are in step.
    const envelope = (rate) =>
      tone(500, 0, rate / 5, rate).map((sample, frame) => (sample * frame * 5) / rate);
    out.startAt(time);
    out.write(envelope(RATE));
    out.write(level(0.25, 0.05));
    await advance(0.03);
    remote.write(envelope(8000).map((sample) => -sample));
    remote.startAt(time);
    await advance(0.1);
    assert.deepEqual([out.position, out.state], [0, 'idle']);
    await advanceUntil(Promise.all([out.drain(), remote.drain()]));
    assert.ok(errorOf(heard, level(0, (due + 9000) / RATE)) < 1e-3);
    assert.equal(
      heard.findIndex((sample) => sample > 0.125),
      due + 9600,
    );
  });
});

test('a late start, and the audio after an underrun, join in at the right place', async (context) => {
  const { out, heard } = await open(context, { bufferDuration: 0.2 });
  const time = performance.now() - 500;
  const signal = ramp(1.5);
  out.startAt(time);
  out.write(signal.subarray(0, 36000));
  await advance(0.15);
  near(lagOf(heard, time), 0, 0.05);
  await advance(0.3);
  assert.equal(heard.at(-1), 0);
  out.write(bufferOf(16000, ramp(1.5, 16000).subarray(12000)));
  await advance(0.2);
  near(lagOf(heard, time), 0, 0.05);
  near(out.position, (performance.now() - time) / 1000, 0.001);
  assert.ok(stepOf(heard) < 0.002);
  // The schedule ends with the sound, so what comes later is played whole.
  await advanceUntil(out.drain());
  await advance(0.1);
  out.write(level(-0.5, 0.05));
  await advanceUntil(out.drain());
  near(countNear(heard, -0.5), 2400, 100);
});

test('a start time is held against drift, across a change of format and a jump of the clock', async (context) => {
  const { out, heard } = await open(context);
  const { now } = performance;
  const start = now();
  let jump = 0;
  performance.now = () => start + (now() - start) * 1.0005 + jump;
  context.after(() => (performance.now = now));
  const time = performance.now() + 50;
  out.write(ramp(3));
  out.write(bufferOf(8000, ramp(8.9, 8000).subarray(24000)));
  out.startAt(time);
  await advance(6);
  near(lagOf(heard, time), 0, 1); // Left alone, it would be 3.5 ms.
  near(out.stats.trim, 0.0005, 0.0002);
  near(stepOf(heard.slice(heard.findIndex(Boolean) + FADE)), 0, 0.5 / FADE);
  for (jump of [200, 0]) {
    await advance(1.15);
    near(lagOf(heard, time), 0, 1);
  }
});

test('a start time outlasts a lost device and a change of speed, and a pause ends it', async (context) => {
  const { out, heard, lose } = await openOwn(context, { playbackRate: 2 });
  await out.flush({ position: 10 });
  out.write(level(0.25, 6));
  const time = performance.now() + 100;
  out.startAt(time);
  await advance(0.4);
  out.playbackRate = 1;
  await advance(0.2);
  const offset = out.position - performance.now() / 1000;
  near(out.position, 10.84, 0.02);
  await lose();
  await advance(1.5);
  near(heard().at(-1), 0.25, 1e-3);
  near(out.position - performance.now() / 1000, offset, 0.01);
  await advanceUntil(out.pause());
  const { position } = out;
  await advance(0.3);
  await out.resume();
  await advance(0.1);
  near(out.position, position + 0.075, 0.01);
  await assert.rejects(out.startAt('soon'), /time must be a number/);
});

test("the manual's picture and sound agree", async (context) => {
  const { playFrom } = await import('../../examples/lip-sync.js');
  const { out, heard } = await open(context);
  const pictureTime = await playFrom(out, ramp(1), 60);
  await advance(0.4);
  near(out.position, pictureTime(), 0.001);
  near(lagOf(heard, performance.now() - 1000 * (pictureTime() - 60)), 0, 0.05);
});

test("the position and a start time hold while the worklet's currentFrame stands still", async (context) => {
  const { out, audio, heard } = await open(context);
  const time = performance.now() + 50;
  out.write(ramp(2));
  out.startAt(time);
  await advance(0.2);
  audio.isGraphLocked = true;
  for (let step = 0; step < 30; step++) {
    await advance(0.02);
    near(out.position, (performance.now() - time) / 1000, 0.001);
    near(lagOf(heard, time), 0, 0.05);
  }
});

test("a fade and a Worker's drain end on time while the worklet's currentFrame stands still", async (context) => {
  const { out, audio, heard } = await open(context);
  const remote = attachOutput(await out.handOff());
  audio.isGraphLocked = true;
  remote.write(level(0.5, 0.3));
  await advanceUntil(remote.fade(0.5, 0.1), 0.15);
  assert.equal(heard.at(-1), 0.25);
  await advanceUntil(remote.drain(), 0.3);
  near((heard.length - heard.findLastIndex(Boolean)) / RATE, 0.035, 0.015);
});
