// Sluice's stretcher and its peers, all in WebAssembly, behind one interface.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

import { BLOCK_FRAMES, DEVICE_RATE } from './audio.js';
import { instantiate } from './build.js';

/** Enough for any one push or pull. */
const STRIDE = 16384;

const require = createRequire(import.meta.url);

/**
 * @typedef {object} Playback
 * @property {() => Float32Array[]} next Makes a block. Its planes last until the next call.
 * @property {number} delay The output frames that come before the start of the signal.
 *
 * @typedef {(signal: Float32Array[], speed: number) => Playback} Stretcher Each call ends the playback before it.
 */

/**
 * @param {ArrayBufferLike} memory
 * @param {number} address
 * @param {number} count
 */
const planesAt = (memory, address, count) =>
  Array.from({ length: count }, (_, index) => new Float32Array(memory, address + 4 * index * STRIDE, STRIDE));

/**
 * @param {Float32Array[]} signal
 * @returns {(to: Float32Array[], count: number) => void} Copies the next frames. Silence follows the last.
 */
function reader(signal, position = 0) {
  return (to, count) => {
    signal.forEach((plane, channel) => {
      for (let frame = 0, from = position; frame < count; frame++, from++) {
        to[channel][frame] = from >= 0 && from < plane.length ? plane[from] : 0;
      }
    });
    position += count;
  };
}

/**
 * @param {string} path Of a build of bench/speed.c.
 * @param {number} channels
 * @returns {{ stretcher: Stretcher, lookAhead: (speed: number) => number }} The look-ahead is in frames.
 */
export function openSluice(path, channels) {
  const module = /** @type {any} */ (instantiate(path).exports);
  module._initialize();
  const address = module.allocatePlanes(channels, STRIDE);
  return {
    stretcher(signal, speed) {
      module.openStretcher(DEVICE_RATE, speed);
      const planes = planesAt(module.memory.buffer, address, 2 * channels);
      const output = planes.slice(channels);
      const read = reader(signal);
      const next = () => {
        const count = module.inputNeeded(speed, BLOCK_FRAMES);
        read(planes, count);
        module.pushAndPull(count, BLOCK_FRAMES);
        return output;
      };
      return { next, delay: 0 };
    },
    lookAhead(speed) {
      module.openStretcher(DEVICE_RATE, speed);
      return module.inputNeeded(speed, 0);
    },
  };
}

/**
 * Rubber Band's R3 engine, with its default options.
 *
 * @param {number} channels
 * @param {'offline' | 'live'} mode Offline, it is told the length, and keeps best to time.
 * @returns {Promise<Stretcher>}
 */
export async function openRubberBand(channels, mode) {
  const { RubberBandInterface, RubberBandOption } = require('rubberband-wasm');
  const band = await RubberBandInterface.initialize(
    new WebAssembly.Module(readFileSync(require.resolve('rubberband-wasm/dist/rubberband.wasm'))),
  );
  const isLive = mode === 'live';
  const options =
    RubberBandOption.RubberBandOptionEngineFiner |
    (isLive ? RubberBandOption.RubberBandOptionProcessRealTime : 0);
  const [address, pointers] = [band.malloc(4 * channels * STRIDE), band.malloc(4 * channels)];
  for (let channel = 0; channel < channels; channel++) {
    band.memWritePtr(pointers + 4 * channel, address + 4 * channel * STRIDE);
  }
  let state = 0;
  return (signal, speed) => {
    band.rubberband_delete(state);
    state = band.rubberband_new(DEVICE_RATE, channels, options, 1 / speed, 1);
    band.rubberband_set_max_process_size(state, STRIDE);
    band.rubberband_set_expected_input_duration(state, signal[0].length + DEVICE_RATE);
    const planes = planesAt(band.memReadU8(0, 1).buffer, address, channels);
    const read = reader(signal, isLive ? -band.rubberband_get_preferred_start_pad(state) : 0);
    const next = () => {
      while (band.rubberband_available(state) < BLOCK_FRAMES) {
        const count = Math.max(1, band.rubberband_get_samples_required(state));
        read(planes, count);
        band.rubberband_process(state, pointers, count, 0);
      }
      band.rubberband_retrieve(state, pointers, BLOCK_FRAMES);
      return planes;
    };
    return { next, delay: isLive ? band.rubberband_get_start_delay(state) : 0 };
  };
}

/**
 * Signalsmith Stretch, with its default preset. Its package exports only an audio node, so this takes the
 * module that the node runs from the top of the file.
 *
 * @param {number} channels
 * @returns {Promise<Stretcher>}
 */
export async function openSignalsmith(channels) {
  const source = readFileSync(require.resolve('signalsmith-stretch'), 'utf8');
  const factory = source.slice(0, source.indexOf('function registerWorkletProcessor'));
  const module = await new Function(`${factory}; return SignalsmithStretch();`)();
  module._main();
  module._presetDefault(channels, DEVICE_RATE);
  const address = module._setBuffers(channels, STRIDE);
  return (signal, speed) => {
    module._reset();
    const planes = planesAt(module.HEAP8.buffer, address, 2 * channels);
    const output = planes.slice(channels);
    const read = reader(signal);
    const count = Math.round(BLOCK_FRAMES * speed);
    const next = () => {
      read(planes, count);
      module._process(count, BLOCK_FRAMES);
      return output;
    };
    return { next, delay: Math.round(module._inputLatency() / speed) + module._outputLatency() };
  };
}

/**
 * @param {Stretcher} stretcher Of one channel.
 * @param {Float32Array} input
 * @param {number} speed
 * @returns {Float32Array} The whole output, without the delay.
 */
export function stretchAll(stretcher, input, speed) {
  const { next, delay } = stretcher([input], speed);
  const end = delay + Math.round(input.length / speed);
  const output = new Float32Array(end + BLOCK_FRAMES);
  for (let made = 0; made < end; made += BLOCK_FRAMES) {
    output.set(next()[0].subarray(0, BLOCK_FRAMES), made);
  }
  return output.subarray(delay, end);
}
