// What speech and telephone services send: G.711, WAV files cut anywhere, Blobs, and audio that is not PCM at all.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { attachOutput, createConverter, openTap } from '../../dist/index.js';
import { floatsOf, pipe } from './bake.js';
import { advance, advanceUntil, RATE } from './hand-driven-page.js';
import { bufferOf, errorOf, level, open, tone } from './listening.js';

/** No sample of it is 0, and each differs from its neighbours. */
const ramp = (first, frames) => Int16Array.from({ length: frames }, (_, frame) => first + frame);
const bytesOf = (samples) => Buffer.from(samples.buffer);
const integersIn = (heard) => heard.filter(Boolean).map((sample) => sample * 32768);

const number = (size, value) => Buffer.from(Uint32Array.of(value).buffer, 0, size);
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const chunk = (id, body, size = body.length) => join(id, number(4, size), body, '\0'.repeat(body.length % 2));

function wav(samples, { tag = 1, channels = 1, rate = RATE, bits = 16, size, before = '', after = '' } = {}) {
  const frameBytes = (channels * bits) / 8;
  const sizes = [2, 2, 4, 4, 2, 2];
  const format = [tag, channels, rate, rate * frameBytes, frameBytes, bits].map((value, index) =>
    number(sizes[index], value),
  );
  const body = join(
    'WAVE',
    chunk('fmt ', join(...format)),
    before,
    chunk('data', bytesOf(samples), size),
    after,
  );
  return chunk('RIFF', body, size);
}

const cut = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size).subarray(0, size),
  );

async function convert(options, chunks) {
  const parts = [];
  for await (const part of ReadableStream.from(chunks).pipeThrough(await createConverter(options))) {
    parts.push(part);
  }
  return Buffer.concat(parts);
}

const withSox = (from, to, input) => pipe('sox', `-D ${from} - ${to} -`.split(' '), input);

for (const [format, type] of [
  ['mulaw', 'ul'],
  ['alaw', 'al'],
]) {
  test(`${format} is played as sox decodes it, and is recorded back to the same codes and a WAV file`, async (context) => {
    const codes = Buffer.alloc(254).map((_, index) => index + (index >= 0x7f)); // Mu-law's zeros are left out.
    const expected = floatsOf(withSox(`-t ${type} -r ${RATE} -c 1`, '-t f32', codes));
    const { out, audio, heard } = await open(context, { format });
    const tap = await openTap({ context: audio, channels: 1, format });
    const recording = tap.toWav();
    out.write(codes);
    await advanceUntil(out.drain());
    assert.deepEqual(heard.filter(Boolean), [...expected]);

    await advanceUntil(tap.close());
    const file = Buffer.from(await (await recording).arrayBuffer());
    assert.ok(file.includes(codes));
    assert.ok(withSox('-t wav', '-t f32', file).includes(bytesOf(expected)));
  });
}

test('WAV files follow each other bit for bit, wherever they are cut and whatever their headers hold', async (context) => {
  const { out, heard } = await open(context, { format: 'f32', channels: 2, sampleRate: 8000 });
  const tags = chunk('LIST', 'INFOISFT, of odd length');
  const kinds = [{}, { before: tags, after: tags }, { size: 0 }, { size: 0xffffffff }, { size: 0x7fffffda }];
  let next = 1;
  for (const size of [1, 2, 3, 5, 11, 13, 44, 45, 1000]) {
    for (const kind of kinds) {
      cut(wav(ramp(next, 100), kind), size).forEach((bytes) => out.write(bytes));
      next += 100;
    }
  }
  out.write(join(wav(ramp(next, 100), kinds[1]), wav(ramp(next + 100, 100))));
  await advanceUntil(out.drain());
  assert.deepEqual(integersIn(heard), [...ramp(1, next + 199)]);
  assert.equal(heard.findLastIndex(Boolean) - heard.findIndex(Boolean), next + 198);
  assert.deepEqual([out.format, out.channels, out.sampleRate], ['s16', 1, RATE]);
});

test("sox's WAV streams are converted to the samples that sox finds in them", async () => {
  const input = bytesOf(tone(440, 0, 6 * 101));
  for (const encoding of ['-b 8', '-b 16', '-b 24', '-b 32', '-e float', '-e u-law', '-e a-law']) {
    for (const channels of [2, 6]) {
      const file = withSox(`-t f32 -r 22050 -c ${channels}`, `-t wav ${encoding}`, input);
      const found = floatsOf(await convert({ to: { format: 'f32' } }, cut(file, 7)));
      const expected = floatsOf(withSox('-t wav', '-t f32', file));
      assert.equal(found.length, expected.length);
      assert.ok(errorOf(found, expected) < 1e-7, `${encoding}, ${channels} channels`);
    }
  }
});

test("a reply is played at its header's rate, and a padding byte is not played", async (context) => {
  const { out, heard } = await open(context, { format: 's16', sampleRate: 24000 });
  const reply = wav(tone(440, 0, 8000, 16000), { tag: 3, bits: 32, rate: 16000, size: 0xffffffff });
  await advanceUntil(ReadableStream.from(cut(reply, 1001)).pipeTo(out.writable));
  assert.equal(out.position, 0.5);
  const loud = heard.slice(heard.findIndex((sample) => sample > 0.4)).slice(0, 0.25 * RATE);
  assert.equal(loud.filter((sample, frame) => sample < 0 && loud[frame - 1] >= 0).length, 110);

  const padded = wav(Uint8Array.of(160, 160, 160), { bits: 8 });
  assert.deepEqual([...(await convert({}, [padded, padded]))], Array(6).fill(160));
});

test("a header's speaker mask is obeyed", async () => {
  const format = join(
    wav(new Int16Array(), { tag: 0xfffe, channels: 2 }).subarray(20, 36),
    number(2, 22),
    number(2, 16),
  );
  const centreAndLfe = join(format, number(4, 0xc), number(2, 1), '\0'.repeat(14));
  const file = chunk(
    'RIFF',
    join('WAVE', chunk('fmt ', centreAndLfe), chunk('data', bytesOf(Int16Array.of(16384, 0)))),
  );
  const [left, right] = floatsOf(await convert({ to: { layout: 'stereo', format: 'f32' } }, [file]));
  assert.ok(left > 0.3 && left === right);
});

test('what is not PCM is refused with advice, and costs none of the queued audio', async (context) => {
  const { out, heard } = await open(context, { format: 's16' });
  const encoded = (type) => withSox(`-t f32 -r ${RATE} -c 1`, `-t ${type}`, bytesOf(tone(440, 0, 999)));
  let next = 1;
  for (const [bytes, message] of [
    [encoded('ogg'), /Ogg.*decodeAudioData/],
    [encoded('flac'), /FLAC/],
    [encoded('wav -e ima-adpcm'), /format tag 17/],
    [join('ID3\x04\0\0\0\0\0\x23TSSE'), /MP3/],
    [join('\x1aE\xdf\xa3\x9fB\x86\x81\x01B\xf7\x81'), /WebM/],
    [join('\0\0\0\x1cftypM4A \0\0'), /MP4/],
    [wav(ramp(1, 9), { rate: 100 }), /100 Hz/],
    [join('RIFF\0\0\0\0WAVE', bytesOf(ramp(1, 9))), /damaged/],
  ]) {
    out.write(bytesOf(ramp(next, 100)));
    next += 100;
    await assert.rejects(out.write(bytes), { name: 'NotSupportedError', message });
    await assert.rejects(out.write(new Blob([bytes])), { message });
  }
  await out.write(join('Og'));
  await assert.rejects(out.write(encoded('ogg').subarray(2)), /Ogg/);
  await assert.rejects(out.write('AAEC'), { name: 'TypeError', message: /base64/ });
  await advanceUntil(out.drain());
  assert.deepEqual(integersIn(heard), [...ramp(1, next - 1)]);
});

test('samples that begin like a signature are all played', async (context) => {
  const { out, heard } = await open(context, { format: 's16' });
  const likenesses = [
    'RIFFabcdWAVX',
    'ID3\x04\x01abcdefg',
    'OggSabcdefgh',
    'fLaCabcdefgh',
    '\xff\xfb\x90d',
    'RI',
  ];
  for (const size of [1, 12]) {
    likenesses.forEach((text) => cut(join(text), size).forEach((bytes) => out.write(bytes)));
    out.write(Int16Array.of(7));
  }
  out.write(join('Og'));
  await advanceUntil(out.drain());
  const once = join(...likenesses, '\x07\0');
  assert.deepEqual(bytesOf(Int16Array.from(integersIn(heard))), join(once, once, 'Og'));
});

test('a header that a flush or an abort cuts off is forgotten, and one that a hand-off cuts is read on', async (context) => {
  const { out, heard } = await open(context, { format: 's16' });
  const file = wav(ramp(201, 100));
  out.write(file.subarray(0, 30));
  out.flush();
  out.write(bytesOf(ramp(1, 100)));
  const writer = out.writable.getWriter();
  await writer.write(file.subarray(0, 30));
  await writer.abort();
  out.write(bytesOf(ramp(101, 100)));
  out.write(file.subarray(0, 30));
  const handle = await advanceUntil(out.handOff());
  const inWorker = attachOutput(structuredClone(handle, { transfer: [handle.port] }));
  inWorker.write(file.subarray(30));
  await advanceUntil(inWorker.drain());
  assert.deepEqual(integersIn(heard), [...ramp(1, 300)]);
});

test('calls after a Blob keep their order, and their chunks may be reused at once', async (context) => {
  const { out, heard } = await open(context, { format: 's16', bufferDuration: 10 });
  const long = Int16Array.from({ length: 140000 }, (_, frame) => 1 + (frame % 30000));
  const [bytes, plane] = [bytesOf(ramp(1, 100)), level(0.25, 0.01)];
  out.write(new Blob([long, bytes.subarray(0, 1)]));
  out.write(bytes.subarray(1));
  out.write([plane]);
  out.write(bufferOf(RATE, plane));
  const marked = out.mark().then((isHeard) => [isHeard, out.position >= (140100 + 960) / RATE]);
  out.setFormat({ format: 'u8' });
  out.write(new Blob([Uint8Array.of(192)]));
  [bytes, plane].forEach((reused) => reused.fill(0));
  await advanceUntil(out.drain());
  const expected = [...long, ...ramp(1, 100), ...Array(960).fill(8192), 16384];
  assert.deepEqual([integersIn(heard).length, errorOf(integersIn(heard), expected)], [expected.length, 0]);
  assert.deepEqual(await marked, [true, true]);
});

test('a flush or an abort drops a Blob that is being read, and a failed read rejects only its own write', async (context) => {
  const { out, heard } = await open(context, { format: 's16' });
  const blob = new Blob([ramp(1000, 100)]);
  const dropped = [out.write(blob), out.write(ramp(2000, 100)), out.mark(), out.drain()];
  out.flush();
  assert.deepEqual(await Promise.all(dropped), [undefined, undefined, false, undefined]);

  const slowBlob = (arrayBuffer) => Object.assign(new Blob(['ab']), { slice: () => ({ arrayBuffer }) });
  const writer = out.writable.getWriter();
  writer.write(slowBlob(() => new Promise(() => {})));
  await advance(0.01);
  const marked = out.mark();
  out.write(ramp(1, 100));
  await writer.abort();
  const failing = out.write(slowBlob(() => Promise.reject(new Error('the file has gone'))));
  out.write(ramp(101, 100));
  await assert.rejects(failing, /gone/);
  await advanceUntil(out.drain());
  assert.deepEqual([await marked, integersIn(heard)], [false, [...ramp(1, 200)]]);
});
