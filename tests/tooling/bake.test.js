import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';

import { makeBuildFolder } from '../browser/support/outside.js';
import { measureTone } from '../browser/support/sound.js';
import {
  attempt,
  BAKE,
  bake,
  bytesOf,
  floatsOf,
  FORMATS,
  makeSteps,
  pipe,
  readWithSox,
  toFlags,
} from './bake.js';

const { folder, remove } = makeBuildFolder();
after(remove);
const path = join(folder, 'out é %s.wav');
const MONO = toFlags({ rate: 8000, channels: 1, format: 's16' });

test('sox reads every kind of file sample for sample', () => {
  for (const [format, bytes] of Object.entries(FORMATS)) {
    for (const channels of [1, 2, 7, 32]) {
      const samples = makeSteps(1001, channels);
      bake(path, samples, { rate: 11025, channels, 'to-format': format });
      assert.deepEqual(readWithSox(path), samples, `${format}, ${channels} channels`);
      const facts = ['-r', '-c', '-b', '-s'].map((flag) => Number(pipe('sox', ['--info', flag, path])));
      assert.deepEqual(facts, [11025, channels, 8 * bytes, 1001]);
      const file = readFileSync(path);
      assert.equal(file.readUInt32LE(4), file.length - 8);
    }
  }
});

test('with nothing to change, every byte of the input is kept', () => {
  const input = Buffer.alloc(24 * 9000).map((_, index) => (index * index) % 257);
  for (const format of Object.keys(FORMATS)) {
    pipe(BAKE, [...toFlags({ rate: 44100, channels: 2, format }), path], input);
    assert.ok(readFileSync(path).subarray(-input.length).equals(input), format);
  }
});

test("the output has the input's duration and timing, at the quality asked for", () => {
  const tone = new Float32Array(3 * 44100 + 7).map(
    (_, frame) => 0.5 * Math.sin((2 * Math.PI * 1000 * frame) / 44100),
  );
  for (const [rate, quality, cleanDb] of [
    [48000, 'best', 130],
    [8000, 'medium', 96],
    [96000, 'low', 50],
  ]) {
    const both = readWithSox(bake(path, tone, { rate: 44100, 'to-rate': rate, 'to-channels': 2, quality }));
    const right = both.filter((_, index) => index % 2 === 1);
    assert.equal(right.length, Math.ceil((tone.length * rate) / 44100));
    assert.ok(measureTone(right.subarray(rate, 2 * rate), 1000, rate).cleanDb > cleanDb, quality);
    assert.ok(Math.abs(right[rate]) < 1e-3, 'the wave crosses 0 on the second');
  }
});

test('samples are rounded only once, to the format of the output', () => {
  const input = Buffer.alloc(4000).map((_, index) => 128 + 100 * Math.sin(index / 9));
  pipe(
    BAKE,
    [...toFlags({ rate: 8000, channels: 1, format: 'u8', 'to-rate': 48000, 'to-format': 'f32' }), path],
    input,
  );
  assert.ok(new Set(readWithSox(path)).size > 10000);
});

/** Bakes mono floats through pipes. Returns the samples and the warnings. */
function bakeFloats(samples, ...flags) {
  const facts = toFlags({ rate: 48000, channels: 1, format: 'f32' });
  const { status, stdout, stderr } = attempt(BAKE, [...facts, ...flags, '-'], bytesOf(samples));
  assert.equal(status, 0);
  const { buffer } = new Uint8Array(stdout.subarray(stdout.indexOf('data') + 8));
  return {
    samples: flags.includes('s16') ? new Int16Array(buffer) : new Float32Array(buffer),
    warning: String(stderr),
  };
}

test('--gain is in decibels, and floats are neither limited nor clipped', () => {
  const { samples, warning } = bakeFloats(Float32Array.of(0.5, -0.25, 0), '--gain', '20');
  assert.deepEqual([[...samples], warning], [[5, -2.5, 0], '']);
});

test('clipping to integers is told of, with a gain that avoids it', () => {
  const input = Float32Array.of(1, -1, 1.5, -2, NaN, Infinity);
  const clipped = bakeFloats(input, '--to-format', 's16');
  assert.deepEqual([...clipped.samples], [32767, -32768, 32767, -32768, 0, 0]);
  assert.match(clipped.warning, /2 samples were clipped, with a peak of \+6.02 dBFS; use --gain -6.1,/);
  assert.match(bakeFloats(input, '--to-format', 's16', '--gain', '-3').warning, /use --gain -6.1,/);
  const cured = bakeFloats(input, '--to-format', 's16', '--gain', '-6.1');
  assert.deepEqual([cured.samples[3], cured.warning], [Math.round(-65536 * 10 ** (-6.1 / 20)), '']);
});

test('--dither keeps a tone that is below the last bit, and leaves a plain copy alone', () => {
  const tone = new Float32Array(48000).map(
    (_, frame) => (0.4 / 32768) * Math.sin((2 * Math.PI * frame) / 48),
  );
  const to16 = (...flags) => bakeFloats(tone, '--to-format', 's16', ...flags).samples;
  assert.ok(to16().every((sample) => sample === 0));
  const dithered = to16('--dither');
  assert.ok(Math.abs(measureTone(Float32Array.from(dithered), 1000, 48000).amplitude - 0.4) < 0.02);
  assert.deepEqual(to16('--dither', '--dither-seed', '0'), dithered);
  assert.notDeepEqual(to16('--dither', '--dither-seed', '1'), dithered);
  const input = Buffer.from('any 16-bit samples');
  assert.deepEqual(pipe(BAKE, [...MONO, '--dither', '-'], input).subarray(44), input);
});

test('an empty input makes an empty file, and a cut frame is told of', () => {
  for (const extra of [[], ['--to-rate', '9000', '--speed', '2']]) {
    rmSync(path, { force: true });
    pipe(BAKE, [...MONO, ...extra, path], '');
    assert.equal(readWithSox(path).length, 0);
  }
  assert.match(String(attempt(BAKE, [...MONO, path], 'abc').stderr), /ends inside a frame/);
  assert.equal(readWithSox(path).length, 1);
});

test('it writes to a pipe', () => {
  const samples = makeSteps(500, 1);
  const command = `"$0" --rate 8000 --channels 1 --format f32 --to-format s16 /dev/stdout | sox -t wav - -t f32 -`;
  assert.deepEqual(floatsOf(pipe('sh', ['-c', command, BAKE], bytesOf(samples))), samples);
});

test('raw audio may come from a named file, and a dash is standard input or output', () => {
  const input = Buffer.from('RIFF, but not a WAV file');
  writeFileSync(join(folder, 'in.raw'), input);
  for (const name of [join(folder, 'in.raw'), '-']) {
    assert.deepEqual(pipe(BAKE, [...MONO, name, '-'], name === '-' ? input : undefined).subarray(44), input);
  }
  pipe('sh', ['-c', `"$0" ${MONO.join(' ')} - > "$1"`, BAKE, path], input);
  assert.equal(readFileSync(path).readUInt32LE(40), input.length);
  pipe('sh', ['-c', `"$0" ${MONO.join(' ')} - >> "$1"`, BAKE, path], input);
  assert.equal(readFileSync(path).length, 2 * (44 + input.length));
});

function makeOldFile() {
  const home = mkdtempSync(join(folder, 'old-'));
  const old = join(home, 'old.wav');
  writeFileSync(old, 'keep');
  const assertKept = () => {
    assert.equal(readFileSync(old, 'utf8'), 'keep');
    assert.deepEqual(readdirSync(home), ['old.wav']);
  };
  return { home, old, assertKept };
}

test('a failed or empty run leaves an existing file as it was', () => {
  const { old, assertKept } = makeOldFile();
  const raw = MONO.join(' ');
  for (const [command, words] of [
    [`"$0" ${raw} "$1" < /dev/null`, /no audio\n.*old.wav is left as it was/],
    [`printf x | "$0" ${raw} --speed 2 "$1"`, /no audio/],
    [`sox -n -b 16 -t wav - trim 0 0 | "$0" "$1"`, /no audio/],
    [`"$0" "$1" < /dev/null`, /standard input is empty/],
    [`printf RIFF....WAVEfmt | "$0" "$1"`, /damaged WAV file/],
    [`"$0" "$1.missing" "$1"`, /could not open .*old.wav.missing: No such file/],
    [`"$0" ${raw} / "$1"`, /could not read \/: Is a directory/],
    [`"$0" ${raw} "$1" "$1"`, /is the input/],
    [`ulimit -f 100; "$0" ${raw} "$1" < /dev/zero`, /could not write .*old.wav: File too large/],
  ]) {
    const { status, stderr } = attempt('sh', ['-c', command, BAKE, old]);
    assert.ok(status === 1 || status === 2, command);
    assert.match(String(stderr), words);
    assertKept();
  }
});

test('an interrupted run leaves an existing file as it was', async () => {
  const { home, old, assertKept } = makeOldFile();
  const child = spawn(BAKE, [...MONO, old], { timeout: 60_000 });
  const exit = once(child, 'exit');
  await new Promise((resolve) => child.stdin.write(Buffer.alloc(100000), resolve));
  while (readdirSync(home).length === 1 && statSync(old).size === 4) {
    assert.ok(child.exitCode === null && child.signalCode === null, 'it ended before it wrote anything');
    await setTimeout(5);
  }
  child.kill('SIGINT');
  assert.deepEqual(await exit, [null, 'SIGINT']);
  assertKept();
});

test('a file that is replaced keeps its mode and its symbolic links', () => {
  const { home, old } = makeOldFile();
  const link = join(home, 'link.wav');
  chmodSync(old, 0o640);
  symlinkSync('old.wav', link);
  bake(link, makeSteps(100, 1));
  assert.deepEqual(readWithSox(old), makeSteps(100, 1));
  assert.equal(statSync(old).mode & 0o777, 0o640);
  assert.ok(lstatSync(link).isSymbolicLink());
});

test('bad flags are named, and leave the output alone', () => {
  const missing = join(folder, 'never.wav');
  for (const [args, words] of [
    [['--rate', '44.1k'], /--rate is "44.1k", not a whole number from 3000 to 768000/],
    [['--to-rate', ''], /--to-rate is ""/],
    [['--to-channels', '33'], /from 1 to 32/],
    [['--to-format', 'mp3'], /not u8, s16, s24, s32, f32, mulaw or alaw/],
    [['--quality', 'great'], /not fastest, low, medium, high or best/],
    [['--speed', 'nan'], /from 0.25 to 4/],
    [['--gain', ''], /--gain is "", not a number from -120 to 60/],
    [['--gain', '-6dB'], /--gain is "-6dB"/],
    [['--dither=yes'], /--dither=yes is not a flag/],
    [['--dither', '-xy'], /-x is not a flag/],
    [['--loud'], /--loud is not a flag/],
    [['-xy'], /-x is not a flag/],
    [['--speed'], /--speed needs a value/],
    [['second.wav', 'third.wav'], /an input and an output file, not 3/],
  ]) {
    const { status, stderr } = attempt(BAKE, [...MONO, missing, ...args], '');
    assert.equal(status, 2);
    assert.match(String(stderr), words);
  }
  assert.match(String(attempt(BAKE, ['--rate', '8000', missing], '').stderr), /--channels is missing/);
  assert.equal(existsSync(missing), false);

  writeFileSync(path, 'keep');
  assert.match(
    String(attempt('sh', ['-c', `"$0" ${MONO.join(' ')} "$1" < "$1"`, BAKE, path]).stderr),
    /is the input/,
  );
  assert.equal(readFileSync(path, 'utf8'), 'keep');
});

test('a full disk ends an endless input with an error, and the file is whole', () => {
  for (const extra of ['', '--to-channels 3']) {
    rmSync(path, { force: true });
    const { status, stderr } = attempt('sh', [
      '-c',
      `ulimit -f 100; "$0" ${MONO.join(' ')} ${extra} "$1" < /dev/zero`,
      BAKE,
      path,
    ]);
    assert.equal(status, 1);
    assert.match(String(stderr), /could not write .*out é %s.wav: File too large/);
    assert.equal(readFileSync(path).readUInt32LE(4), readFileSync(path).length - 8);
    assert.ok(readWithSox(path).length > 20000);
  }
});

test('its memory stays flat', { skip: process.platform !== 'linux' }, async () => {
  const child = spawn(BAKE, [
    ...MONO,
    ...toFlags({ 'to-rate': 11025, speed: 4, quality: 'low' }),
    '/dev/null',
  ]);
  const peakAfter = async (megabytes) => {
    await new Promise((resolve) => child.stdin.write(Buffer.alloc(megabytes * 2 ** 20, 'sound'), resolve));
    return Number(readFileSync(`/proc/${child.pid}/status`, 'utf8').match(/VmHWM:\s*(\d+)/)[1]);
  };
  const [early, late] = [await peakAfter(1), await peakAfter(60)];
  child.stdin.end();
  assert.deepEqual(await once(child, 'exit'), [0, null]);
  assert.ok(late - early < 500, `from ${early} to ${late} kB`);
});

test('warnings stay out of the output when standard error is closed', () => {
  const { old } = makeOldFile();
  pipe('sh', ['-c', `"$0" --rate 8000 --channels 1 --format s16 "$1" 2>&-`, BAKE, old], Buffer.alloc(201));
  assert.deepEqual(readWithSox(old), new Float32Array(100));
});
