// A mixer with streams in it, driven as the audio thread drives it.

import assert from 'node:assert/strict';
import { join } from 'node:path';

import { Direction } from '../../worklet/shared/codes.js';
import { FORMATS } from '../../worklet/shared/formats.js';
import { Bus } from '../../worklet/bus.js';
import { Engine } from '../../worklet/shared/engine.js';
import { BLOCK_FRAMES, DEVICE_RATE, Quality } from './audio.js';
import { build } from './build.js';

/** @returns {Record<string, string>} The path of each build's mixer, by name. */
export function buildMixers() {
  const folder = build('wasm', 'library_engine', 'engine');
  return { 'C library': join(folder, 'library_engine.wasm'), Package: join(folder, 'package/engine.wasm') };
}

export class Mixer {
  /**
   * @param {WebAssembly.Instance} instance
   * @param {{ streams: number, sampleRate: number, capacity: number }} config The streams are float stereo.
   */
  constructor(instance, { streams, sampleRate, capacity }) {
    this.engine = new Engine(instance);
    this.c = this.engine.c;
    this.mixer = this.c.openMixer();
    this.players = Array.from({ length: streams }, () =>
      this.engine.open(this.mixer, {
        direction: Direction.OUTPUT,
        sampleRate,
        channels: 2,
        quality: Quality.medium,
        capacity,
        deviceRate: DEVICE_RATE,
        deviceChannels: 2,
      }),
    );
    assert.ok(this.players.every(Boolean), 'a stream did not open');
    this.bus = new Bus(this.c.memory, { bus: this.c.bus(), busFrames: 256, maxChannels: 32 }, 2);
    this.staging = new Float32Array(this.c.memory.buffer, this.c.staging());
    this.output = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)];
  }

  /**
   * Gives every stream the same frames.
   *
   * @param {Float32Array} samples Interleaved.
   * @returns {number} The frames that there was room for.
   */
  write(samples) {
    this.staging.set(samples);
    let taken = 0;
    for (const player of this.players) {
      taken = this.c.write(player, FORMATS.f32.code, samples.length / 2);
    }
    return taken;
  }

  mix() {
    this.c.render(this.mixer, BLOCK_FRAMES, 2, DEVICE_RATE);
  }

  /** Mixes a block, and copies it to `output` as the worklet does. */
  render() {
    this.mix();
    this.bus.empty(this.output, 0, BLOCK_FRAMES);
  }
}
