// The chunks that a recording comes in.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { openInput, openTap } from '../../dist/index.js';
import { advance, advanceUntil } from './hand-driven-page.js';
import { open, tone, withEachTransport } from './listening.js';

async function readAll(input) {
  const chunks = [];
  for await (const chunk of input) {
    chunks.push(chunk);
  }
  return chunks;
}

withEachTransport(() => {
  test('chunks have the chosen duration, but for the last, and no frame is lost', async (context) => {
    const { out, audio } = await open(context);
    const options = { context: audio, sampleRate: 16000, channels: 1, format: 's16' };
    const durations = [undefined, 0.0025, 0.07];
    const taps = await Promise.all(durations.map((chunkDuration) => openTap({ ...options, chunkDuration })));
    const reading = Promise.all(taps.map(readAll));
    out.write(tone(440, 0, 24000));
    await advance(0.3);
    await advanceUntil(Promise.all(taps.map((tap) => tap.close())));
    const [plain, short, long] = await reading;
    const whole = Buffer.concat(plain);
    assert.ok(whole.length > 9000 && whole.some(Boolean));
    for (const [chunks, size] of [
      [short, 80],
      [long, 2240],
    ]) {
      assert.deepEqual(new Set(chunks.slice(0, -1).map(({ buffer }) => buffer.byteLength)), new Set([size]));
      assert.ok(chunks.at(-1).length < size);
      assert.ok(Buffer.concat(chunks).equals(whole));
    }
  });
});

test('a stream that cannot be recorded gets an error that names the cause', async () => {
  const stream = { getAudioTracks: () => [{ readyState: 'ended' }] };
  await assert.rejects(openInput({ stream: {} }), /stream must be a MediaStream/);
  await assert.rejects(openInput({ stream }), /stream has no live audio track/);
  await assert.rejects(openInput({ stream, echoCancellation: true }), /echoCancellation cannot be used with/);
  await assert.rejects(openInput({ chunkDuration: 20 }), /chunkDuration must be a number from 0.001 to 10/);
});
