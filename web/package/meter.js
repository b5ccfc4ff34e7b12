// A meter is a stream of its own, which records the port that its source plays to or records from. It keeps the latest
// frames, and measures those that are being heard. docs/page.md is its manual.

import { Direction } from '../../worklet/shared/codes.js';
import { FORMATS } from '../../worklet/shared/formats.js';
import { Field } from '../../worklet/shared/status.js';
import { SessionType } from '../host/session.js';
import { WorkletChannel } from './channel.js';
import { checkOptions, range } from './options.js';
import { slotsByStream } from './slot.js';
import { findSpectrum } from './spectrum.js';

/** The longest latency that a meter can allow for. */
const HISTORY_SECONDS = 1.5;

/** The frames that the worklet holds for it. The fallback renders half as many at a time, at most. */
const CAPACITY = 32768;

/**
 * @typedef {import('./slot.js').StreamSlot} StreamSlot
 * @typedef {{ peak: number, rms: number }} Level Both are linear, and 1 is full scale.
 *
 * @typedef {object} MeterOptions
 * @property {number} [fftSize] The frames that are measured: a power of two from 32 to 32,768. By default 2,048.
 */

/** @param {Float32Array} samples */
function levelOf(samples) {
  let [peak, energy] = [0, 0];
  for (const sample of samples) {
    peak = Math.max(peak, Math.abs(sample));
    energy += sample * sample;
  }
  return { peak, rms: Math.sqrt(energy / samples.length) };
}

/** The level and spectrum of one output or input. It is made by createMeter(). */
export class Meter {
  #source;
  #slot;
  #config;
  #fftSize;
  /** A ring of the latest frames, interleaved. */
  #history;
  /** The samples that have come from the present engine. */
  #received = 0;
  /** @type {WorkletChannel | undefined} */
  #worklet;

  /**
   * @param {StreamSlot} source
   * @param {number} fftSize
   */
  constructor(source, fftSize) {
    const { device } = source;
    const { node, options, format } = device.host;
    const { port, direction, ...recorded } = source.openOptions?.config ?? {};
    const played = options.destination?.channelCount ?? format.channelCount;
    const channels = direction === Direction.INPUT ? recorded.channels : played;
    const frameBytes = FORMATS.f32.bytes * channels;
    this.#source = source;
    this.#fftSize = fftSize;
    this.#config = {
      direction: Direction.INPUT,
      port,
      format: FORMATS.f32.code,
      sampleRate: format.sampleRate,
      channels,
      speakerMask: direction === Direction.INPUT ? recorded.speakerMask : 0,
      frameBytes,
      capacity: CAPACITY,
      quality: recorded.quality,
    };
    this.#history = new Float32Array((Math.ceil(HISTORY_SECONDS * format.sampleRate) + fftSize) * channels);

    // Unlike the opening of other streams, this asks nothing of the host, so it never resumes a context.
    const slot = (this.#slot = device.createSlot({}));
    slot.sessionType = SessionType.NONE;
    slot.openOptions = { config: this.#config, queueBytes: CAPACITY * frameBytes };
    slot.listener = {
      change: () => this.#followSource(),
      handle: (next) => this.#connect(next),
      failure: () => this.close(),
    };
    if (device.slots.has(source)) {
      device.slots.add(slot);
      if (node) {
        this.#connect(slot.open(node, slot.openOptions));
      }
    }
  }

  /** The device's rate, at which it measures. */
  get sampleRate() {
    return this.#config.sampleRate;
  }

  /** @returns {Level & { channels: Level[] }} The level of all the channels together, and of each. */
  get level() {
    const channels = this.#readWindow().map(levelOf);
    const power = channels.reduce((sum, { rms }) => sum + rms * rms, 0) / channels.length;
    return { peak: Math.max(...channels.map(({ peak }) => peak)), rms: Math.sqrt(power), channels };
  }

  /** `fftSize / 2` magnitudes in dBFS, from -160 up. Bin `n` is at `n * sampleRate / fftSize` Hz. */
  get spectrum() {
    return findSpectrum(this.#readWindow());
  }

  /** Frees it, after which it reads as silence. It also closes by itself when its source does. */
  close() {
    this.#worklet?.command('close');
    this.#worklet?.close();
    this.#worklet = undefined;
    this.#slot.release();
  }

  #followSource() {
    if (!this.#slot.device.slots.has(this.#source)) {
      this.close();
    }
  }

  /** @param {import('./channel.js').ChannelHandle} handle */
  #connect(handle) {
    this.#worklet?.close();
    this.#received = 0;
    this.#worklet = new WorkletChannel(handle, {
      update: () => this.#worklet?.receive(this.#config.frameBytes),
      frames: (bytes) => this.#keep(new Float32Array(bytes.buffer)),
      closed: () => this.close(),
    });
  }

  /** @param {Float32Array} samples */
  #keep(samples) {
    const history = this.#history;
    for (const sample of samples) {
      history[this.#received++ % history.length] = sample;
    }
  }

  /** @returns {number} How many of the received frames have been heard. It is 0 if nothing is sounding. */
  #findHeard() {
    this.#followSource();
    if (!this.#worklet || !this.#slot.isRunning()) {
      return 0;
    }
    const { port, channels, frameBytes } = this.#config;
    const { status } = this.#worklet;
    this.#worklet.receive(frameBytes);
    const [device, stream, slope] = status.subarray(Field.LINES);
    const heard = stream + (this.#slot.heardFrame() - status[Field.DEVICE_ORIGIN] - device) * slope;
    // The ports from 0 up are microphones, whose frames have been heard already.
    return Math.min(this.#received / channels, port < 0 ? Math.floor(heard) : Infinity);
  }

  /** @returns {Float32Array[]} The last `fftSize` frames that have been heard, for each channel. */
  #readWindow() {
    const { channels } = this.#config;
    const history = this.#history;
    const heard = this.#findHeard();
    const oldest = (this.#received - history.length) / channels;
    const first = heard > 0 ? Math.max(heard - this.#fftSize, oldest) : -Infinity;
    return Array.from({ length: channels }, (_, channel) =>
      new Float32Array(this.#fftSize).map((silence, frame) =>
        first + frame < 0 ? silence : history[((first + frame) * channels + channel) % history.length],
      ),
    );
  }
}

/**
 * Measures an output as it is heard, or an input as it is recorded.
 *
 * @param {import('./output.js').Output | import('./input.js').Input} stream
 * @param {MeterOptions} [options]
 * @returns {Meter}
 */
export function createMeter(stream, options = {}) {
  checkOptions(options, { fftSize: range(32, 32768, true) });
  const { fftSize = 2048 } = options;
  if (fftSize & (fftSize - 1)) {
    throw new RangeError(`fftSize must be a power of two, not ${fftSize}`);
  }
  const source = slotsByStream.get(stream);
  if (!source) {
    throw new TypeError('a meter needs an output or an input, on the page that opened it');
  }
  return new Meter(source, fftSize);
}
