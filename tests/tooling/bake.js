// Runs sluice-bake, and sox beside it.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

import { ROOT } from '../../scripts/lib/shell.js';

export const BAKE = join(ROOT, 'build/native/sluice-bake');

export const FORMATS = { u8: 1, s16: 2, s24: 3, s32: 4, f32: 4 };

export const attempt = (command, args, input) =>
  spawnSync(command, args, { input, maxBuffer: 2 ** 28, timeout: 60_000 });

/** Returns what it printed. It must succeed. */
export function pipe(command, args, input) {
  const { status, stdout, stderr } = attempt(command, args, input);
  assert.equal(status, 0, String(stderr));
  return stdout;
}

export const toFlags = (options) =>
  Object.entries(options).flatMap(([name, value]) => [`--${name}`, `${value}`]);

export const bytesOf = (floats) => new Uint8Array(floats.buffer);

export const floatsOf = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

/** Bakes floats into the file at `path`. */
export function bake(path, samples, options) {
  pipe(BAKE, [...toFlags({ rate: 48000, channels: 1, format: 'f32', ...options }), path], bytesOf(samples));
  return path;
}

export const readWithSox = (path) => floatsOf(pipe('sox', [path, '-t', 'f32', '-']));

/** Interleaved, different in each channel, and exact in 8 bits. */
export const makeSteps = (frames, channels) =>
  new Float32Array(frames * channels).map((_, index) => (((index * 7) % 251) - 125) / 128);
