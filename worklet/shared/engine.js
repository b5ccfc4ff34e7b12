// Wraps the package's WebAssembly engine, whose exports are in src/player/exports.c.

import { PACKET_BYTES } from './formats.js';

/** The 32-bit fields of `sluice_player_config`, in order. */
const CONFIG_FIELDS = [
  'direction',
  'format',
  'sampleRate',
  'channels',
  'quality',
  'capacity',
  'prebuffer',
  'isLive',
  'port',
  'deviceRate',
  'deviceChannels',
  'deviceSpeakerMask',
  'speakerMask',
  'dither',
  'ditherSeed',
  'maxWait',
  'maxLive',
  'isScheduled',
];

/**
 * @typedef {'_initialize' | 'bus' | 'staging' | 'openMixer' | 'closeMixer' | 'getFilter' | 'filterSize' | 'allocateFilter'
 *   | 'canRender' | 'monitor' | 'capture' | 'render' | 'open' | 'format' | 'close' | 'write'
 *   | 'read' | 'flush' | 'truncate' | 'end' | 'pause' | 'volume' | 'fade' | 'clock' | 'splice' | 'speed' | 'updateStatus' | 'wavHeader'} Name
 * @typedef {Record<Name, (...args: number[]) => number> & { memory: WebAssembly.Memory }} Exports
 */

/** The module has only this one import. */
export const IMPORTS = { env: { emscripten_notify_memory_growth() {} } };

export class Engine {
  /** @param {WebAssembly.Instance} instance */
  constructor(instance) {
    this.c = /** @type {Exports} */ (instance.exports);
    this.c._initialize();
    this.words = new Int32Array(0);
  }

  /**
   * @returns {Int32Array} The staging buffer, through which frames and configs pass. The view is renewed after the
   *   memory has grown.
   */
  staging() {
    if (this.words.length === 0) {
      this.words = new Int32Array(this.c.memory.buffer, this.c.staging(), PACKET_BYTES / 4);
    }
    return this.words;
  }

  /**
   * @param {number} length
   * @returns {Uint8Array} A new view of the start of the staging buffer.
   */
  stagingBytes(length) {
    return new Uint8Array(this.c.memory.buffer, this.c.staging(), length);
  }

  /**
   * @param {number} mixer From openMixer().
   * @param {Record<string, number>} config
   * @param {Uint8Array | null} [filter] From designFilter() with the same config. Without it, the filter is designed now.
   * @returns {number} The player's address, or 0 if memory ran out.
   */
  open(mixer, config, filter) {
    return this.c.open(mixer, this.stage(config, filter));
  }

  /**
   * Puts a config into the staging buffer, and a filter bank into new memory.
   *
   * @param {Record<string, number>} config
   * @param {Uint8Array | null} [filter]
   * @returns {number} The bank's address, or 0.
   */
  stage(config, filter) {
    const bank = filter ? this.c.allocateFilter(filter.length) : 0;
    if (filter && bank) {
      new Uint8Array(this.c.memory.buffer, bank).set(filter);
    }
    this.staging().set(CONFIG_FIELDS.map((name) => config[name]));
    return bank;
  }

  /**
   * @param {Record<string, number>} config
   * @returns {Uint8Array | null} The filter bank of such a stream's resampler, or null if it needs none.
   */
  designFilter(config) {
    const { c } = this;
    const mixer = c.openMixer();
    const capacity = Math.min(config.capacity, 16384); // A smaller ring may get another filter.
    const player = this.open(mixer, { ...config, capacity, deviceChannels: 1 });
    const bank = c.getFilter(player);
    const filter = bank ? new Uint8Array(c.memory.buffer, bank, c.filterSize(bank)).slice() : null;
    c.close(player);
    c.closeMixer(mixer);
    return filter;
  }
}
