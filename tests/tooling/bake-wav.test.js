// WAV files as the input of sluice-bake. The hand-made headers are laid out as ffmpeg and editors write them.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';

import { ROOT } from '../../scripts/lib/shell.js';
import { makeBuildFolder } from '../browser/support/outside.js';
import { attempt, BAKE, bytesOf, floatsOf, makeSteps, pipe, readWithSox } from './bake.js';

const { folder, remove } = makeBuildFolder();
after(remove);
const [inPath, outPath] = ['in é %s.wav', 'out.wav'].map((name) => join(folder, name));

const UNKNOWN = 0xffffffff;

/** Takes pairs of a size in bytes and a value. */
const numbers = (...fields) =>
  Buffer.concat(fields.map(([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size)));

const chunk = (id, body, size = body.length) =>
  Buffer.concat([Buffer.from(id), numbers([4, size]), Buffer.from(body), Buffer.alloc(body.length % 2)]);

/** With a `mask` it is extensible. */
function formatChunk({ tag = 1, channels = 2, rate = 44100, bits = 16, mask } = {}) {
  const size = (channels * bits) / 8;
  const rest = numbers([2, channels], [4, rate], [4, rate * size], [2, size], [2, bits]);
  const guid = Buffer.from('00001000800000aa00389b71', 'hex');
  const parts =
    mask === undefined
      ? [numbers([2, tag]), rest]
      : [numbers([2, 0xfffe]), rest, numbers([2, 22], [2, bits], [4, mask], [4, tag]), guid];
  return chunk('fmt ', Buffer.concat(parts));
}

const wav = (chunks, { id = 'RIFF', size } = {}) =>
  chunk(id, Buffer.concat([Buffer.from('WAVE'), ...chunks]), size);

/** Every bit of it matters, and it is longer than what sluice-bake reads at a time. */
const noise = (size) => Buffer.alloc(size).map((_, index) => 1 + ((index * index) % 251));

/** Bakes a file by name and through pipes. Each must be quiet, and give the same samples. Returns the file. */
function bakeBothWays(file, flags = []) {
  writeFileSync(inPath, file);
  const named = attempt(BAKE, [...flags, inPath, outPath]);
  const piped = attempt('sh', ['-c', 'cat | "$0" "$@" - -', BAKE, ...flags], file);
  assert.deepEqual([named.status, piped.status, `${named.stderr}${piped.stderr}`], [0, 0, '']);
  const output = readFileSync(outPath);
  assert.ok(samplesOf(output).equals(samplesOf(piped.stdout)));
  return output;
}

function samplesOf(file) {
  const start = file.indexOf('data') + 8;
  return file.subarray(start, start + file.readUInt32LE(start - 4));
}

test('what sox writes, to a file or a pipe, keeps every sample', () => {
  const decode = (path) => pipe('sox', [path, '-t', 's32', '-']);
  for (const [channels, encoding] of [
    [1, '-b 8'],
    [3, '-b 8'],
    [2, '-b 16'],
    [2, '-b 16 -B'],
    [1, '-b 24'],
    [6, '-b 24 -t wavpcm'],
    [7, '-b 32'],
    [2, '-e float -b 32'],
    [2, '-e float -b 64'],
    [1, '-e u-law'],
    [2, '-e a-law'],
    [1, '-e ima-adpcm'],
    [2, '-e ms-adpcm'],
  ]) {
    const input = noise(4 * channels * 70001);
    const command = `cat | sox -D -t s32 -r 11025 -c ${channels} - -t wav ${encoding}`;
    pipe('sh', ['-c', `${command} "$0"`, inPath], input);
    const expected = decode(inPath);
    for (const file of [readFileSync(inPath), pipe('sh', ['-c', `${command} - | cat`], input)]) {
      const output = bakeBothWays(file);
      assert.ok(decode(outPath).equals(expected), encoding);
      assert.deepEqual([output.readUInt16LE(22), output.readUInt32LE(24)], [channels, 11025]);
    }
  }
});

test('extra chunks are passed over, and a length that was never filled in reaches to the end', () => {
  const audio = noise(80000);
  const format = formatChunk();
  const data = chunk('data', audio);
  const open = (size) => chunk('data', audio, size);
  const list = chunk('LIST', 'INFOdata!');
  const ds64 = (file, samples) => chunk('ds64', numbers([8, file], [8, samples], [8, samples / 4], [4, 0]));
  const large = (id, sizes, ...rest) => wav([sizes, format, open(UNKNOWN), ...rest], { id, size: UNKNOWN });
  const largeSize = large('RF64', ds64(0, 0), list).length - 8;
  for (const [name, file] of Object.entries({
    'chunks all around': wav([chunk('JUNK', noise(200001)), format, list, data, list]),
    'a chunk with no padding': wav([format, list.subarray(0, -1), data]),
    'from a pipe': wav([format, list, open(UNKNOWN)], { size: UNKNOWN }),
    'sizes of 0': wav([format, open(0)], { size: 0 }),
    'the sizes of an empty file': wav([format, open(0)], { size: 36 }),
    'sizes of 2 GiB': wav([format, open(2 ** 31)], { size: 2 ** 31 + 36 }),
    'sizes of almost 2 GiB': wav([format, open(0x7fff0000)], { size: 0x7fff0024 }),
    RF64: large('RF64', ds64(largeSize, audio.length), list),
    BW64: large('BW64', ds64(largeSize, audio.length), list),
    'RF64 from a pipe': large('RF64', ds64(0, 0)),
    'its own, from a pipe': pipe(BAKE, ['-', '-'], wav([format, data])),
  })) {
    assert.ok(bakeBothWays(file).equals(wav([format, data])), name);
  }
  assert.equal(samplesOf(pipe(BAKE, ['-'], wav([format, chunk('data', ''), list]))).length, 0);
});

test('floats keep every bit, also beyond full scale', () => {
  for (const Floats of [Float32Array, Float64Array]) {
    const audio = Buffer.from(Floats.of(0.1, -3.5, 1e-42, -0, Infinity, NaN).buffer);
    const file = wav([
      formatChunk({ tag: 3, bits: 8 * Floats.BYTES_PER_ELEMENT, mask: 3 }),
      chunk('data', audio),
    ]);
    assert.deepEqual(samplesOf(bakeBothWays(file)), audio);
    const rounded = floatsOf(samplesOf(bakeBothWays(file, ['--to-format', 'f32'])));
    assert.deepEqual(rounded.subarray(0, 2), Float32Array.of(0.1, -3.5));
  }
});

test('a WAV file is converted just as its raw samples are, and flags that are true of it do no harm', () => {
  const audio = noise(60000);
  const facts = ['--rate', '44100', '--channels', '2', '--format', 's24'];
  const changes = ['--to-rate', '8000', '--to-channels', '1', '--speed', '1.5'];
  const expected = samplesOf(pipe(BAKE, [...facts, ...changes, '-'], audio));
  const file = wav([formatChunk({ bits: 24 }), chunk('data', audio)]);
  assert.deepEqual(samplesOf(bakeBothWays(file, changes)), expected);
  assert.deepEqual(samplesOf(bakeBothWays(file, [...facts, ...changes])), expected);
});

test('a speaker mask is kept, and says how the channels are mixed', () => {
  const half = Math.SQRT1_2;
  for (const [mask, toLeft] of [
    [0x00b, [1, 0, 0]], // FL FR LFE
    [0x107, [1, 0, half, 0.5]], // FL FR FC BC
    [0x60f, [1, 0, half, 0, half, 0]], // FL FR FC LFE SL SR
    [0x00f, [1, 0, half, 0]], // FL FR FC LFE
    [0x2d63f, [1, 0, half, 0, half, 0, half, 0, 1, 0, half, 0]], // 7.1.4
    [0x001, [1]], // Mono, as many programs mark it
    [0x002, [0]], // FR
    [0x03f, [1, 0, half, 0]], // More speakers than channels
    [0x000, [1, 0, half, 0]], // None, and so the usual FL FR BL BR
  ]) {
    const channels = toLeft.length;
    const eachAlone = new Float32Array(channels ** 2).map((_, index) => (index % (channels + 1) ? 0 : 0.5));
    const file = wav([formatChunk({ tag: 3, bits: 32, channels, mask }), chunk('data', bytesOf(eachAlone))]);
    assert.equal(bakeBothWays(file, ['--to-rate', '48000']).readUInt32LE(40), mask);
    const stereo = floatsOf(samplesOf(bakeBothWays(file, ['--to-channels', '2'])));
    assert.deepEqual(
      stereo.filter((_, index) => index % 2 === 0),
      Float32Array.from(toLeft, (gain) => gain / 2),
    );
  }
});

test('a file that is shorter or longer than its header says is converted with a warning', () => {
  const file = wav([formatChunk(), chunk('data', noise(400))]);
  for (const [input, size, words] of [
    [file.subarray(0, -99), 300, /cut short: it has 301 of the 400 bytes/],
    [Buffer.concat([file, noise(80)]), 400, /those 80 bytes are left out/],
  ]) {
    const { status, stdout, stderr } = attempt(BAKE, ['-'], input);
    assert.equal(status, 0);
    assert.match(String(stderr), words);
    assert.deepEqual(samplesOf(stdout), noise(size));
  }
});

test('what it cannot read is refused with the cause, and nothing is written', () => {
  const data = chunk('data', noise(400));
  const withFormat = (format) => wav([formatChunk(format), data]);
  for (const [file, flags, status, words] of [
    [withFormat(), ['--rate', '48000'], 2, /s16, 2 ch, 44100 Hz, and --rate says otherwise.*--to-rate/],
    [withFormat(), ['--format', 'f32'], 2, /--format says otherwise/],
    [Buffer.from('fLaC, and much more'), [], 2, /not a WAV file, and for raw audio --rate is missing/],
    [withFormat().subarray(0, 30), [], 1, /ends before its samples begin/],
    [wav([data]), [], 1, /no whole "fmt " chunk/],
    [withFormat({ rate: 1000 }), [], 1, /1000 is outside 3000..768000/],
    [withFormat({ channels: 33 }), [], 1, /33 is outside 1..32/],
    [withFormat({ tag: 0x2000 }), [], 1, /format tag is 0x2000/],
    [withFormat({ mask: 0x4 }), ['--to-channels', '1'], 1, /mask 0x4 names a speaker for only 1 of its 2/],
    [withFormat({ mask: 0x40001 }), ['--to-channels', '1'], 1, /mask 0x40001 names a speaker for only 1/],
    [pipe('sox', '-n -r 8000 -e gsm-full-rate -t wav - synth 0.1'.split(' ')), [], 1, /holds GSM 6.10/],
  ]) {
    const result = attempt(BAKE, [...flags, '-'], file);
    assert.match(String(result.stderr), words);
    assert.deepEqual([result.status, result.stdout.length], [status, 0]);
  }
});

test('a build without libsndfile refuses a WAV file by name, and reads raw audio', () => {
  const program = join(folder, 'bake-without');
  const sources = readdirSync(join(ROOT, 'tools/bake'))
    .filter((name) => name.endsWith('.c') && name !== 'decoder_sndfile.c')
    .map((name) => join(ROOT, 'tools/bake', name));
  const library = join(ROOT, 'build/native/libsluice.a');
  pipe('cc', [`-I${ROOT}/include`, `-I${ROOT}/src`, ...sources, library, '-lm', '-pthread', '-o', program]);

  const flags = ['--rate', '44100', '--channels', '2', '--format', 'f32'];
  const samples = makeSteps(100, 2);
  pipe(program, [...flags, outPath], bytesOf(samples));
  const { status, stderr } = attempt(program, [...flags, outPath], readFileSync(outPath));
  assert.equal(status, 1);
  assert.match(String(stderr), /standard input is a WAV file, .* without libsndfile/);
  assert.deepEqual(readWithSox(outPath), samples);
});

test('G.711 is read raw and written as WAV, and sox hears the same', () => {
  const codes = Buffer.alloc(3 * 255).map((_, index) => (index + 0x80) % 256);
  for (const [law, type, channels] of [
    ['mulaw', 'ul', '1'],
    ['alaw', 'al', '3'],
  ]) {
    const expected = floatsOf(
      pipe('sox', ['-t', type, '-r', '8000', '-c', '1', '-', '-t', 'f32', '-'], codes),
    );
    const flags = ['--rate', '8000', '--channels', channels];
    pipe(BAKE, [...flags, '--format', law, '--to-format', 'f32', outPath], codes);
    assert.deepEqual(readWithSox(outPath), expected);
    pipe(BAKE, [...flags, '--format', 'f32', '--to-format', law, inPath], bytesOf(expected));
    assert.deepEqual(readWithSox(inPath), expected);
    pipe(BAKE, ['--format', law, inPath, outPath]);
    assert.deepEqual(readWithSox(outPath), expected);
  }
});
