// Turns each written chunk into whole interleaved frames. It copies them, so the caller may reuse the chunk at once.

import { FORMATS } from '../../worklet/shared/formats.js';
import { checkChannels, checkSampleRate } from './options.js';

/**
 * @typedef {ArrayBufferLike | ArrayBufferView | Float32Array[] | Float64Array[] | Int16Array[] | AudioBuffer | AudioData} Chunk
 *   A Float32Array, Float64Array or Int16Array of interleaved samples; other bytes in the output's format; an array of its
 *   channels; or an AudioBuffer or AudioData of any rate and channel count. Samples and bytes may be cut anywhere.
 * @typedef {{ format: import('../../worklet/shared/formats.js').SampleFormat, bytes: Uint8Array }} PartialFrame
 * @typedef {{ sampleRate: number, channels: number, speakerMask: number, format: import('../../worklet/shared/formats.js').SampleFormat }} Layout
 * @typedef {Layout & { code: number, frameBytes: number, bytes: Uint8Array }} Frames Whole frames, with their own format.
 */

/** @typedef {Uint8Array | Int16Array | Int32Array | Float32Array} Samples */

const ARRAYS = { u8: Uint8Array, s16: Int16Array, s32: Int32Array, f32: Float32Array };

/** @type {Record<string, 'f32' | 's16' | undefined>} The views that hold samples, whatever the output's format is. */
const SAMPLE_VIEWS = { Float32Array: 'f32', Float64Array: 'f32', Int16Array: 's16' };

/** @param {any} value Its tag is read because `instanceof` fails for an object from another frame. */
const tagOf = (value) => value?.[Symbol.toStringTag];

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
      'a chunk must be an ArrayBuffer, a view, an array of Float32Arrays, an AudioBuffer or an AudioData',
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
  const speakerMask = count === layout.channels ? layout.speakerMask : 0;
  const own = { ...layout, sampleRate, channels: count, speakerMask };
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

export class Framer {
  /**
   * @param {Layout} layout The format of the bytes that come next. It may be replaced between two frames.
   * @param {PartialFrame | null} partialFrame The start of a frame whose rest is still to come.
   */
  constructor(layout, partialFrame) {
    this.layout = layout;
    this.partialFrame = partialFrame;
  }

  /**
   * @param {unknown} chunk
   * @returns {Frames} The whole frames. If the chunk is refused with an error, the framer is unchanged.
   */
  take(chunk) {
    const given = bytesOf(chunk);
    if (!given) {
      const frames = fromChannels(chunk, this.layout);
      this.checkPartialFrame(null);
      return frames;
    }
    const format = SAMPLE_VIEWS[tagOf(chunk)] ?? this.layout.format;
    this.checkPartialFrame(format);
    const partialBytes = this.partialFrame?.bytes ?? [];
    const bytes = new Uint8Array(partialBytes.length + given.length);
    bytes.set(partialBytes);
    bytes.set(given, partialBytes.length);
    const frameBytes = FORMATS[format].bytes * this.layout.channels;
    const whole = bytes.length - (bytes.length % frameBytes);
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
