// Runs the engine with no device. One player plays into a mixer of its own, and another records that mix. The mixer is
// rendered only as far as the input reaches, so the first player never runs dry.

import { Direction } from '../../worklet/shared/codes.js';
import { FORMATS, PACKET_BYTES } from '../../worklet/shared/formats.js';

/** SLUICE_SLICE_FRAMES in src/core/voice.h, which is the most that the engine renders in one call. */
const SLICE_FRAMES = 256;

/** SLUICE_MIX_PORT in src/core/mixer.h. */
const MIX_PORT = -1;

/**
 * @typedef {import('./chunks.js').Layout} Layout
 * @typedef {(bytes: import('../../worklet/shared/formats.js').Bytes) => void} Emit
 */

/** @param {number} result What the engine returned, which is 0 if it ran out of memory. */
function checkMemory(result) {
  if (!result) {
    throw new DOMException('there is no memory for the converter', 'QuotaExceededError');
  }
  return result;
}

export class Conversion {
  /** The addresses of the engine's objects. Each is 0 before it is opened, and after it is closed. */
  mixer = 0;
  source = 0;
  recorder = 0;
  written = 0;
  rendered = 0;
  /** The frames that the recorder holds. */
  recorded = 0;
  /** The length of the output before the input's latest change of rate, and the frames written by then. */
  change = { length: 0, written: 0, sampleRate: 1 };

  /**
   * @param {import('../../worklet/shared/engine.js').Engine} engine
   * @param {Layout} to
   * @param {{ playbackRate: number, quality: number, dither: number, ditherSeed: number }} settings
   */
  constructor(engine, to, settings) {
    this.engine = engine;
    this.to = to;
    this.settings = settings;
    this.frameBytes = FORMATS[to.format].bytes * to.channels;
    this.packetFrames = Math.floor(PACKET_BYTES / this.frameBytes);
  }

  /** The output's length in frames for all that has been written, with its fraction. */
  get length() {
    const { length, written, sampleRate } = this.change;
    return length + ((this.written - written) * this.to.sampleRate) / sampleRate / this.settings.playbackRate;
  }

  /**
   * @param {Layout} layout
   * @param {number} direction
   * @param {number} capacity
   */
  configOf({ sampleRate, channels, speakerMask, format }, direction, capacity) {
    const { to } = this;
    return {
      ...this.settings,
      direction,
      format: FORMATS[format].code,
      sampleRate,
      channels,
      speakerMask,
      capacity,
      port: MIX_PORT,
      deviceRate: to.sampleRate,
      deviceChannels: to.channels,
      deviceSpeakerMask: to.speakerMask,
    };
  }

  /** @param {Layout} layout That of the frames which are written next. */
  setFormat(layout) {
    const { engine, to, settings } = this;
    const { sampleRate } = layout;
    // The ring holds the look-ahead of the stretcher and of the resampler, which is longest when the rate falls.
    const seconds = 0.5 + (4 * SLICE_FRAMES * settings.playbackRate) / to.sampleRate;
    const config = this.configOf(layout, Direction.OUTPUT, 16384 + Math.ceil(seconds * sampleRate));
    if (this.mixer) {
      checkMemory(engine.c.format(this.source, engine.stage(config)));
    } else {
      this.mixer = checkMemory(engine.c.openMixer());
      this.source = checkMemory(engine.open(this.mixer, config));
      this.recorder = checkMemory(
        engine.open(this.mixer, this.configOf(to, Direction.INPUT, this.packetFrames)),
      );
      checkMemory(engine.c.speed(this.source, settings.playbackRate));
    }
    if (sampleRate !== this.change.sampleRate) {
      this.change = { length: this.length, written: this.written, sampleRate };
    }
  }

  /**
   * @param {import('./chunks.js').Frames} frames
   * @param {Emit} emit
   */
  write(frames, emit) {
    const { engine } = this;
    const { code, frameBytes } = frames;
    this.setFormat(frames);
    for (let { bytes } = frames; bytes.length > 0;) {
      const packet = bytes.subarray(0, PACKET_BYTES - (PACKET_BYTES % frameBytes));
      engine.stagingBytes(packet.length).set(packet);
      const taken = engine.c.write(this.source, code, packet.length / frameBytes);
      this.written += taken;
      bytes = bytes.subarray(taken * frameBytes);
      this.renderUpTo(Math.floor(this.length), emit, taken === 0);
    }
    this.emitRecorded(emit);
  }

  /** @param {Emit} emit Receives the rest of the output, whose whole length is rounded up to a frame. */
  finish(emit) {
    this.engine.c.end(this.source, this.written);
    // A length that is whole may have come out a little over.
    this.renderUpTo(Math.ceil(this.length - 1e-6), emit, true);
    this.emitRecorded(emit);
  }

  /**
   * @param {number} end
   * @param {Emit} emit
   * @param {boolean} isForced No more input can come first, so it does not wait for the look-ahead.
   */
  renderUpTo(end, emit, isForced) {
    const { c } = this.engine;
    while (this.rendered < end) {
      const count = Math.min(end - this.rendered, SLICE_FRAMES, this.packetFrames - this.recorded);
      if (!isForced && !c.canRender(this.source, count)) {
        return;
      }
      c.render(this.mixer, count, this.to.channels, this.to.sampleRate, 1);
      this.rendered += count;
      this.recorded += count;
      if (this.recorded === this.packetFrames) {
        this.emitRecorded(emit);
      }
    }
  }

  /** @param {Emit} emit */
  emitRecorded(emit) {
    const count = this.engine.c.read(this.recorder, this.recorded);
    this.recorded = 0;
    if (count > 0) {
      emit(this.engine.stagingBytes(count * this.frameBytes).slice());
    }
  }

  close() {
    const { c } = this.engine;
    [this.source, this.recorder].forEach((player) => player && c.close(player));
    c.closeMixer(this.mixer);
    this.mixer = this.source = this.recorder = 0;
  }
}
