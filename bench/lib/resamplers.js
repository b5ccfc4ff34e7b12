// Sluice's resampler, soxr and Speex's behind one face. Each works on planes that are already in its own memory.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

// @ts-expect-error It has no types.
import createSpeex from '@echogarden/speex-resampler-wasm/simd';

import { BLOCK_FRAMES, Quality } from './audio.js';
import { instantiate } from './build.js';

export const BLOCK_COUNT = 20;

/** From one plane to the next: enough for 3 to 1 and its look-ahead, and no power of two, which would crowd the cache. */
const STRIDE = 6 * BLOCK_FRAMES * BLOCK_COUNT + 400;

/** How much input is given, a frame at a time, to find the most that a resampler holds. */
const DRIPPED_FRAMES = 50000;

/** WASI's ENOSYS. */
const NOT_SUPPORTED = 52;

/** As far as a live stream may trim. */
const MAX_TRIM = 0.005;

/** @typedef {{ from: number, to: number, channels: number, trim?: number, lowLatency?: boolean }} Conversion */

/**
 * @typedef {object} Resampler
 * @property {Float32Array[]} input
 * @property {Float32Array[]} output
 * @property {() => void} reset Forgets the input so far.
 * @property {() => void} run Makes BLOCK_COUNT blocks, from the start of the input.
 */

/**
 * @param {Conversion} conversion
 * @returns {number} Input frames for each output frame.
 */
export const stepOf = ({ from, to, trim = 0 }) => (from * (1 + trim)) / to;

/**
 * @param {ArrayBufferLike} memory
 * @param {number} address Of the input's planes, which the output's follow.
 * @param {number} channels
 */
function planesAt(memory, address, channels) {
  /** @type {(first: number, length: number) => Float32Array[]} */
  const planes = (first, length) =>
    Array.from(
      { length: channels },
      (_, channel) => new Float32Array(memory, address + 4 * STRIDE * (first + channel), length),
    );
  return { input: planes(0, STRIDE), output: planes(channels, BLOCK_COUNT * BLOCK_FRAMES) };
}

/**
 * @param {WebAssembly.Instance} instance With the exports of bench/resampler.h.
 * @param {Conversion} conversion
 * @param {number} quality
 * @returns {Resampler & { mostHeld: () => number }} That is the most input frames whose output it ever owes.
 */
function openModule(instance, conversion, quality) {
  const { from, to, channels, trim = 0, lowLatency = false } = conversion;
  const { _initialize, allocate, open, reset, resample, drip, memory } = /** @type {any} */ (
    instance.exports
  );
  _initialize();
  const address = allocate(channels, STRIDE);
  open(from, to, quality, lowLatency, trim && MAX_TRIM, trim);
  return {
    ...planesAt(memory.buffer, address, channels),
    reset,
    run() {
      for (let block = 0, taken = 0; block < BLOCK_COUNT; block++) {
        taken += resample(taken, block * BLOCK_FRAMES, BLOCK_FRAMES);
      }
    },
    mostHeld() {
      reset();
      let most = 0;
      for (let taken = 1, made = 0; taken <= DRIPPED_FRAMES; taken++) {
        made += drip();
        most = Math.max(most, taken - made * stepOf(conversion));
      }
      reset();
      return most;
    },
  };
}

/**
 * @param {string} path Of a module of bench/resampler.c.
 * @param {Conversion} conversion
 * @param {keyof typeof Quality} quality
 */
export const openSluice = (path, conversion, quality) =>
  openModule(instantiate(path), conversion, Quality[quality]);

/**
 * @param {string} path Of the module of bench/soxr.
 * @param {Conversion} conversion
 */
export function openSoxr(path, conversion) {
  const module = new WebAssembly.Module(readFileSync(path));
  // It asks the system only for its environment and the time, and can do without both.
  const system = new Proxy({}, { get: () => () => NOT_SUPPORTED });
  const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: system });
  const resampler = openModule(instance, conversion, 0);
  const { engine, memory } = /** @type {any} */ (instance.exports);
  const [name] = Buffer.from(memory.buffer, engine(), 16).toString().split('\0');
  assert.equal(name, 'cr32s', 'soxr is not running its SIMD engine');
  return resampler;
}

/**
 * It is given one plane at a time, which spares it its interleaved call's strides, and no more input than a block needs.
 *
 * @param {Conversion} conversion
 * @param {number} quality
 * @returns {Promise<Resampler>}
 */
export async function openSpeex(conversion, quality) {
  const { from, to, channels, trim = 0 } = conversion;
  const speex = await createSpeex();
  const state = speex._speex_resampler_init(channels, Math.round(from * (1 + trim)), to, quality, 0);
  assert.ok(state, 'Speex refused the conversion');
  const input = speex._malloc(2 * 4 * STRIDE * channels);
  const output = input + 4 * STRIDE * channels;
  const counts = new Int32Array(speex.HEAPU8.buffer, speex._malloc(8), 2);
  const countsAt = counts.byteOffset;
  const offered = Math.ceil(BLOCK_FRAMES * stepOf(conversion)) + 1;
  return {
    ...planesAt(counts.buffer, input, channels),
    reset() {}, // Its filter is so short that the input before is gone by the time that the output has settled.
    run() {
      for (let block = 0, taken = 0; block < BLOCK_COUNT; block++, taken += counts[0]) {
        for (let channel = 0; channel < channels; channel++) {
          const source = input + 4 * (channel * STRIDE + taken);
          const target = output + 4 * (channel * STRIDE + block * BLOCK_FRAMES);
          counts[0] = offered;
          counts[1] = BLOCK_FRAMES;
          speex._speex_resampler_process_float(state, channel, source, countsAt, target, countsAt + 4);
        }
      }
    },
  };
}
