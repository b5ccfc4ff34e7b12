// What the package's outputs play when their audio comes unevenly. tests/native/stream/jitter.c tests the policy further.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';

import { attachOutput, openOutput } from '../../dist/index.js';
import { speak } from '../../examples/interrupt.js';
import { playLive } from '../../examples/live.js';
import { advance, advanceUntil, page, RATE } from './hand-driven-page.js';

after(() => setImmediate(() => process.exit())); // Open ports would keep Node running.

/** Time passes in steps of three blocks. */
const STEP = 0.008;
const PACKET = 0.02;

const level = (value, seconds) => new Float32Array(seconds * RATE).fill(value);
const assertNear = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);

async function open(context, options) {
  const audio = new AudioContext();
  const out = await openOutput({ context: audio, channels: 1, ...options });
  context.after(async () => {
    await out.close();
    await audio.close();
  });
  await advance(0.4);
  return { out, audio, heard: audio.destination.heard };
}

/** Returns a function that sends packets in real time for some seconds, except while the link is stalled. */
function makeSender(out, makePacket, packet = PACKET, isStalled = () => false) {
  let [now, sent] = [0, 0];
  return async (seconds) => {
    for (const end = now + seconds; now < end; now += STEP) {
      for (; sent * packet <= now && !isStalled(now); sent++) {
        out.write(makePacket(sent * packet, packet));
      }
      await advance(STEP);
    }
    return now;
  };
}

const tone = (start, seconds) =>
  level(0, seconds).map((_, frame) => Math.sin(2 * Math.PI * 440 * (start + frame / RATE)) / 2);

for (const [name, packet, isStalled, delay] of [
  ['punctual packets of 256 ms', 0.256, undefined, 0.19],
  ['a stall of 200 ms every 2 s', PACKET, (time) => time % 2 > 1.8, 0.26],
]) {
  test(`a live output adapts to ${name}`, async (context) => {
    const { out, heard } = await open(context, { liveDelay: 0.1 });
    await makeSender(out, tone, packet, isStalled)(9);
    for (let first = 3 * RATE; first + 120 < heard.length; first += 60) {
      assert.ok(Math.max(...heard.slice(first, first + 120)) > 0.45, `a break at ${first / RATE} s`);
    }
    assertNear(out.stats.delay, delay, 0.03);
  });
}

test('the live delay stops at maxLiveDelay', async (context) => {
  const { out } = await open(context, { liveDelay: 0.1, maxLiveDelay: 0.3 });
  await makeSender(out, tone, PACKET, (time) => time % 1 > 0.74)(2.6);
  assert.equal(out.stats.delay, 0.3);
  assertNear(out.stats.buffered, 0.3, 0.04);
});

/** A ramp, so that each sample tells when it was sent. */
const clock = (start, seconds) => level(0, seconds).map((_, frame) => (start + frame / RATE) / 100);

/** Writes 30 s of packets, faster than real time. Returns the sender's time. */
async function sendWhileHalted(out, start, bound) {
  for (let packet = 0; packet < 1500; packet++) {
    await out.write(clock(start + packet * PACKET, PACKET)); // It would hang if it waited for room.
    assert.ok(out.stats.buffered < bound + 0.001, `${out.stats.buffered} s are buffered`);
    await advance(packet % 50 === 0 ? STEP : 0);
  }
  return start + 30;
}

for (const isolated of [true, false]) {
  const openLive = (context) => {
    globalThis.crossOriginIsolated = isolated;
    return open(context, { liveDelay: 0.1 });
  };
  const by = isolated ? 'by shared memory' : 'by messages';

  for (const reason of ['paused', 'suspended']) {
    test(`${by}, a live output that was ${reason} for 30 s goes on with fresh sound`, async (context) => {
      const { out, audio, heard } = await openLive(context);
      await makeSender(out, clock)(0.399);
      const dropped = out.mark();
      await advanceUntil(reason === 'paused' ? out.pause() : audio.suspend());
      assert.equal(out.state, reason);
      const now = await sendWhileHalted(out, 0.4, 0.1);
      const kept = out.mark();
      const start = heard.length;
      await (reason === 'paused' ? out.resume() : audio.resume());
      await advanceUntil(out.drain(), 0.3);
      // After the fades, nothing older than the delay is heard, and all the rest is.
      const times = heard.slice(start + 0.02 * RATE).map((sample) => 100 * sample);
      assertNear(times[0], now - 0.09, 0.012);
      assertNear(times.filter((time) => time > now - 0.1).length / RATE, now - times[0], 0.002);
      assertNear(out.position, now, 0.001);
      assert.deepEqual([await dropped, await kept], [false, true]);
    });
  }

  test(`${by}, a Worker bounds the backlog though it cannot see the device`, async (context) => {
    const { out, audio, heard } = await openLive(context);
    const remote = attachOutput(await out.handOff());
    await audio.suspend();
    const now = await sendWhileHalted(remote, 0, 2);
    await audio.resume();
    await makeSender(remote, (start, seconds) => clock(now + start, seconds))(0.8);
    assertNear(100 * heard.at(-1), now + 0.7, 0.04);
  });

  test(`${by}, a burst longer than the buffer loses its oldest audio at once`, async (context) => {
    const { out, heard } = await openLive(context);
    await makeSender(out, clock, PACKET)(0.399);
    for (let packet = 20; packet < 500; packet++) {
      out.write(clock(packet * PACKET, PACKET));
    }
    await advance(0.04);
    assertNear(100 * heard.at(-1), 9.93, 0.02);
  });
}

test('a live output that waits for a gesture keeps only its newest audio', async (context) => {
  AudioContext.isBlocked = true;
  const { out, audio, heard } = await open(context, { liveDelay: 0.1 });
  await advance(0.7);
  assert.equal(out.state, 'waiting-for-gesture');
  const now = await sendWhileHalted(out, 0, 0.1);
  AudioContext.isBlocked = false;
  await audio.resume();
  await advance(0.04);
  assertNear(100 * heard.at(-1), now - 0.07, 0.02);
});

test('a live output keeps the attack of a sound, unless it has dropped its start', async (context) => {
  const { out, heard } = await open(context, { liveDelay: 0.1, bufferDuration: 0.5 });
  const attackOf = async (seconds) => {
    heard.length = 0;
    out.write(level(0.5, seconds));
    await advanceUntil(out.drain());
    await advance(0.05);
    return heard[heard.findIndex((sample) => sample > 0.01) + 20];
  };
  assertNear(await attackOf(0.1), 0.5, 0.01);
  out.write(level(0.5, 0.45));
  assertNear(await attackOf(0.1), 0.06, 0.03);
  await out.flush();
  assertNear(await attackOf(0.1), 0.5, 0.01);
});

/** Writes a reply in packets that come `period` apart. Returns the seconds until it began to sound. */
async function reply(out, heard, period) {
  const start = heard.length;
  for (let packet = 0; packet < 22; packet++) {
    out.write(level(0.5, PACKET));
    await advance(period);
  }
  await advanceUntil(out.drain());
  await advance(0.05);
  return heard.slice(start).findIndex(Boolean) / RATE;
}

test('three clean replies undo what a slow one added to the prebuffer', async (context) => {
  const { out, heard } = await open(context);
  const usual = await reply(out, heard, 0.016);
  await reply(out, heard, 0.12);
  assert.ok((await reply(out, heard, 0.016)) > usual + 0.2);
  await reply(out, heard, 0.016);
  await reply(out, heard, 0.016);
  assertNear(await reply(out, heard, 0.016), usual, 0.003);
  assert.equal(out.stats.delay, 0.05);
});

test('maxPrebufferWait lets a slow reply gather its whole prebuffer', async (context) => {
  const { out, heard } = await open(context, { prebuffer: 0.3, maxPrebufferWait: 2 });
  assertNear(await reply(out, heard, 0.048), 14 * 0.048, 0.006);
  assert.equal(heard.filter(Boolean).length, 22 * PACKET * RATE);
  assert.equal(out.stats.underruns, 0);
});

test('the recipe for a live stream plays its packets, and closes after the last', async () => {
  const socket = {};
  const out = await advanceUntil(playLive(socket));
  await advance(0.4);
  const packet = (start, seconds) => new Int16Array(seconds * RATE).fill(8192).buffer;
  await makeSender({ write: (data) => socket.onmessage({ data }) }, packet)(0.99);
  await advanceUntil(socket.onclose());
  const { heard } = page.contexts.at(-1).destination;
  assertNear(heard.filter((sample) => sample > 0.1).length / RATE, 1, 0.002);
  assert.equal(out.state, 'closed');
});

test('the recipe for interrupting speech falls silent, and tells what was heard', async (context) => {
  const { out, heard } = await open(context, { bufferDuration: 0.2 });
  async function* sentences() {
    for (const text of ['One.', 'Two.', 'Three.']) {
      yield { text, samples: new Int16Array(0.3 * RATE).fill(8192) };
    }
  }
  const user = new AbortController();
  const speaking = speak(out, sentences(), user.signal);
  await advance(0.36);
  user.abort();
  assert.deepEqual(await advanceUntil(speaking, 0.01), ['One.']);
  await advance(0.3);
  assertNear(heard.filter(Boolean).length / RATE, 0.36, 0.01);

  const whole = speak(out, sentences(), new AbortController().signal);
  assert.deepEqual(await advanceUntil(whole), ['One.', 'Two.', 'Three.']);
  assertNear(heard.filter(Boolean).length / RATE, 1.26, 0.01);
});

test('limits that make no sense are refused with the reason', async () => {
  for (const [options, message] of [
    [{ maxLiveDelay: 1 }, /^TypeError: maxLiveDelay needs liveDelay/],
    [{ liveDelay: 0.2, maxLiveDelay: 0.1 }, /^RangeError: maxLiveDelay must be at least liveDelay/],
    [{ liveDelay: 0.2, maxLiveDelay: 2, bufferDuration: 1 }, /^RangeError: maxLiveDelay .* bufferDuration/],
    [{ liveDelay: 0.2, maxPrebufferWait: 1 }, /^TypeError: maxPrebufferWait cannot be used with liveDelay/],
    [{ maxPrebufferWait: -1 }, /^RangeError: maxPrebufferWait/],
  ]) {
    await assert.rejects(openOutput(options), message);
  }
});

test('an endless loop of awaited writes to a live output lets the page run', async (context) => {
  const { out } = await open(context, { liveDelay: 0.1 });
  const chunk = level(0.25, 0.1);
  let count = 0;
  let isOver = false;
  const loop = (async () => {
    for (; !isOver && count < 1000; count++) {
      await out.write(chunk);
    }
  })();
  await new Promise(setImmediate);
  isOver = true;
  assert.ok(count < 100, `${count} writes came before the page's next task`);
  await advanceUntil(loop);
});
