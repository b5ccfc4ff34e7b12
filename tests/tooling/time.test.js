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
