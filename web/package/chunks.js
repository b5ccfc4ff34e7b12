// Turns each written chunk into whole interleaved frames. It copies them, so the caller may reuse the chunk at once.

import { FORMATS } from '../../worklet/shared/formats.js';
import { concatenate, findSamples, START } from './container.js';
import { checkChannels, checkSampleRate } from './options.js';

/**
 * @typedef {ArrayBufferLike | ArrayBufferView | Float32Array[] | Float64Array[] | Int16Array[] | AudioBuffer | AudioData | Blob} Chunk
 *   A Float32Array, Float64Array or Int16Array of interleaved samples; other bytes or a Blob, in the output's format or as
 *   a WAV file; an array of its channels;
 *   or an AudioBuffer or AudioData of any rate and channel count. Samples and bytes may be cut anywhere.
 * @typedef {{ format: import('../../worklet/shared/formats.js').SampleFormat, bytes: Uint8Array }} PartialFrame
 * @typedef {{ sampleRate: number, channels: number, speakerMask: number, format: import('../../worklet/shared/formats.js').SampleFormat }} Layout
 * @typedef {Layout & { code: number, frameBytes: number, bytes: Uint8Array }} Frames Whole frames, with their own format.
 *
 * @typedef {object} FramerState What another thread needs to take over.
 * @property {Layout} layout The format of the bytes that come next.
 * @property {PartialFrame | null} [partialFrame] The start of a frame whose rest is still to come.
 * @property {import('./container.js').Reading} [reading]
 */

/** @typedef {Uint8Array | Int16Array | Int32Array | Float32Array} Samples */

const ARRAYS = { u8: Uint8Array, s16: Int16Array, s32: Int32Array, f32: Float32Array };

/** @type {Record<string, 'f32' | 's16' | undefined>} The views that hold samples, whatever the output's format is. */
const SAMPLE_VIEWS = { Float32Array: 'f32', Float64Array: 'f32', Int16Array: 's16' };

/** @param {any} value Its tag is read because `instanceof` fails for an object from another frame. */
export const tagOf = (value) => value?.[Symbol.toStringTag];

/**
 * @param {Uint8Array} bytes
 * @param {Layout['format']} format
 * @param {Layout} layout
 * @returns {Frames}
 */
export function framesOf(bytes, format, layout) {
  const { code, bytes: sampleBytes } = FORMATS[format];
  return { ...layout, format, code, frameBytes: sampleBytes * layout.channels, bytes };
}

/**
 * @param {Samples[]} planes One for each channel, or a single one that is already interleaved.
 * @param {keyof typeof ARRAYS} format
 * @param {Layout} layout
 * @returns {Frames}
 */
function interleave(planes, format, layout) {
  if (planes.some((plane) => plane.length !== planes[0].length)) {
    throw new RangeError("the chunk's channels differ in length");
  }
  const samples = new ARRAYS[format](planes.length * planes[0].length);
  planes.forEach((plane, channel) => {
    for (let frame = 0; frame < plane.length; frame++) {
      samples[frame * planes.length + channel] = plane[frame];
    }
  });
  return framesOf(new Uint8Array(samples.buffer), format, layout);
}

/**
 * The samples are copied in their own format, because browsers differ in how they scale integers to floats.
 *
 * @param {AudioData} data
 * @param {Layout} layout
 * @returns {Frames}
 */
function fromAudioData(data, layout) {
  const [format, isPlanar] = /** @type {[keyof typeof ARRAYS, string?]} */ (
    (data.format ?? 'f32').split('-')
  );
  const planes = Array.from({ length: isPlanar ? data.numberOfChannels : 1 }, (_, planeIndex) => {
    const plane = new ARRAYS[format](data.numberOfFrames * (isPlanar ? 1 : data.numberOfChannels));
    data.copyTo(plane, { planeIndex });
    return plane;
  });
  return interleave(planes, format, layout);
}

/**
 * @param {any} chunk Anything but bytes.
 * @param {Layout} layout
 * @returns {Frames}
 */
function fromChannels(chunk, layout) {
  const format = SAMPLE_VIEWS[tagOf(chunk?.[0])];
  const isArray =
    Array.isArray(chunk) && chunk.every((plane) => format && SAMPLE_VIEWS[tagOf(plane)] === format);
  const count = isArray ? chunk.length : chunk?.numberOfChannels;
  if (typeof count !== 'number') {
    throw new TypeError(
      typeof chunk === 'string'
        ? 'a chunk cannot be a string; if it is base64, decode it to bytes first, as with Uint8Array.fromBase64()'
        : 'a chunk must be an ArrayBuffer, a view, a Blob, an array of Float32Arrays, an AudioBuffer or an AudioData',
    );
  }
  if (isArray && count !== layout.channels) {
    throw new RangeError(
      `the chunk has ${count} channels, and the output has ${layout.channels}; call setFormat() first`,
    );
  }
  const sampleRate = Math.round(isArray ? layout.sampleRate : chunk.sampleRate);
  checkSampleRate("the chunk's sampleRate", sampleRate);
  checkChannels("the chunk's numberOfChannels", count);
  const own = changeLayout(layout, { sampleRate, channels: count });
  if (chunk.copyTo) {
    return fromAudioData(chunk, own);
  }
  return interleave(
    isArray ? chunk : Array.from({ length: count }, (_, index) => chunk.getChannelData(index)),
    format ?? 'f32',
    own,
  );
}

/**
 * @param {any} chunk
 * @returns {Uint8Array | null} A view of its interleaved samples, or null if it has none.
 */
function bytesOf(chunk) {
  if (/ArrayBuffer$/.test(tagOf(chunk))) {
    return new Uint8Array(chunk);
  }
  const view = tagOf(chunk) === 'Float64Array' ? new Float32Array(chunk) : chunk;
  return ArrayBuffer.isView(view) ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength) : null;
}

/**
 * @param {Layout} layout
 * @param {Partial<Layout>} change What it leaves out is kept. A speaker mask is kept as long as it fits.
 * @returns {Layout}
 */
export function changeLayout(layout, change) {
  const { sampleRate = layout.sampleRate, channels = layout.channels, format = layout.format } = change;
  const speakerMask = change.speakerMask || (channels === layout.channels ? layout.speakerMask : 0);
  return { sampleRate, channels, speakerMask, format };
}

export class Framer {
  /** @param {FramerState} state */
  constructor({ layout, partialFrame = null, reading = START }) {
    this.layout = layout;
    this.partialFrame = partialFrame;
    this.reading = reading;
  }

  /**
   * @param {unknown} chunk
   * @param {(layout: Layout) => unknown} [check] It may throw, to refuse frames of that format.
   * @returns {Frames[]} The whole frames. If the chunk is refused with an error, the earlier bytes are kept, unless they
   *   began a header.
   */
  take(chunk, check = () => {}) {
    const before = { ...this };
    try {
      const list = this.#split(chunk);
      list.forEach(check);
      return list.filter(({ bytes }) => bytes.length > 0);
    } catch (error) {
      Object.assign(this, before, error instanceof DOMException && { reading: START });
      throw error;
    }
  }

  /** @returns {Frames[]} A few bytes that might have begun a header are taken for samples, since none follows. */
  release() {
    const { held, isInHeader, skip, samplesLeft } = this.reading;
    this.reading = START;
    const isSamples = held.length > 0 && !isInHeader && (skip === 0 || samplesLeft > 0);
    return isSamples ? [this.#join(held, this.layout.format)] : [];
  }

  /** Forgets a partial frame or header. */
  reset() {
    this.partialFrame = null;
    this.reading = START;
  }

  /**
   * @param {unknown} chunk
   * @returns {Frames[]}
   */
  #split(chunk) {
    const given = bytesOf(chunk);
    const format = SAMPLE_VIEWS[tagOf(chunk)];
    if (given && !format) {
      const { reading, pieces } = findSamples(this.reading, given);
      this.reading = reading;
      return pieces.map(({ layout, bytes }) => {
        if (layout) {
          this.layout = layout;
          this.partialFrame = null;
        }
        return this.#join(bytes, this.layout.format);
      });
    }
    const released = this.release();
    if (given && format) {
      return [...released, this.#join(given.slice(), format)];
    }
    const frames = fromChannels(chunk, this.layout);
    this.checkPartialFrame(null);
    return [...released, frames];
  }

  /**
   * @param {Uint8Array} given A copy of the caller's bytes, which follow any partial frame.
   * @param {Layout['format']} format
   * @returns {Frames}
   */
  #join(given, format) {
    this.checkPartialFrame(format);
    const bytes = this.partialFrame ? concatenate(this.partialFrame.bytes, given) : given;
    const whole = bytes.length - (bytes.length % (FORMATS[format].bytes * this.layout.channels));
    this.partialFrame = whole < bytes.length ? { format, bytes: bytes.slice(whole) } : null;
    return framesOf(bytes.subarray(0, whole), format, this.layout);
  }

  /** @param {string | null} format The sample format of the next chunk, or null if it cannot finish a frame. */
  checkPartialFrame(format) {
    if (this.partialFrame && this.partialFrame.format !== format) {
      throw new RangeError(
        `the bytes before this chunk end inside a frame; write the rest of it first, as ${this.partialFrame.format}`,
      );
    }
  }
}
