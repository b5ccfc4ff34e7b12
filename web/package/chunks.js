// Turns whatever is written into whole interleaved frames. It copies, so the caller may reuse or close its own at once.

import { FORMATS } from './formats.js';

/**
 * @typedef {ArrayBufferLike | ArrayBufferView | Float32Array[] | AudioBuffer | AudioData} Chunk Bytes in the output's
 *   format, cut anywhere; or planar audio at its rate, with its channels.
 * @typedef {{ sampleRate: number, channels: number, format: import('./formats.js').SampleFormat }} Layout
 * @typedef {{ code: number, frameBytes: number, bytes: Uint8Array }} Frames
 */

/** @typedef {Uint8Array | Int16Array | Int32Array | Float32Array} Samples */

const ARRAYS = { u8: Uint8Array, s16: Int16Array, s32: Int32Array, f32: Float32Array };

/**
 * @param {Samples[]} planes One for each channel, or one in all if they are already interleaved.
 * @param {keyof typeof ARRAYS} format
 * @param {number} channels
 * @returns {Frames}
 */
function interleave(planes, format, channels) {
  if (planes.some((plane) => plane.length !== planes[0].length)) {
    throw new RangeError("the chunk's channels differ in length");
  }
  const samples = new ARRAYS[format](planes.length * planes[0].length);
  planes.forEach((plane, channel) => {
    for (let frame = 0; frame < plane.length; frame++) {
      samples[frame * planes.length + channel] = plane[frame];
    }
  });
  return {
    code: FORMATS[format].code,
    frameBytes: FORMATS[format].bytes * channels,
    bytes: new Uint8Array(samples.buffer),
  };
}

/**
 * Its samples are taken in their own format, since browsers scale integers each in its own way.
 *
 * @param {AudioData} data
 * @returns {Frames}
 */
function fromAudioData(data) {
  const [format, isPlanar] = /** @type {[keyof typeof ARRAYS, string?]} */ (
    (data.format ?? 'f32').split('-')
  );
  const planes = Array.from({ length: isPlanar ? data.numberOfChannels : 1 }, (_, planeIndex) => {
    const plane = new ARRAYS[format](data.numberOfFrames * (isPlanar ? 1 : data.numberOfChannels));
    data.copyTo(plane, { planeIndex });
    return plane;
  });
  return interleave(planes, format, data.numberOfChannels);
}

/**
 * @param {any} chunk Anything but bytes.
 * @param {Layout} layout
 * @returns {Frames}
 */
function fromChannels(chunk, { sampleRate, channels }) {
  const isArray =
    Array.isArray(chunk) && chunk.every((plane) => plane?.[Symbol.toStringTag] === 'Float32Array');
  const count = isArray ? chunk.length : chunk?.numberOfChannels;
  if (typeof count !== 'number') {
    throw new TypeError(
      'a chunk must be an ArrayBuffer, a view, an array of Float32Arrays, an AudioBuffer or an AudioData',
    );
  }
  if (!isArray && chunk.sampleRate !== sampleRate) {
    throw new RangeError(`the chunk's sampleRate is ${chunk.sampleRate}, and the output's is ${sampleRate}`);
  }
  if (count !== channels) {
    throw new RangeError(`the chunk has ${count} channels, and the output has ${channels}`);
  }
  if (chunk.copyTo) {
    return fromAudioData(chunk);
  }
  return interleave(
    isArray ? chunk : Array.from({ length: count }, (_, index) => chunk.getChannelData(index)),
    'f32',
    channels,
  );
}

export class Framer {
  /**
   * @param {Layout} layout
   * @param {Uint8Array} carry The start of a frame whose rest is still to come.
   */
  constructor(layout, carry) {
    this.layout = layout;
    this.carry = carry;
  }

  /**
   * @param {any} chunk
   * @returns {Frames} If it throws instead, nothing has changed.
   */
  take(chunk) {
    const isBuffer = /ArrayBuffer]$/.test(Object.prototype.toString.call(chunk));
    if (!isBuffer && !ArrayBuffer.isView(chunk)) {
      const frames = fromChannels(chunk, this.layout);
      if (this.carry.length > 0) {
        throw new RangeError('the bytes before this chunk end inside a frame; write the rest of it first');
      }
      return frames;
    }
    const given = isBuffer
      ? new Uint8Array(chunk)
      : new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    const bytes = new Uint8Array(this.carry.length + given.length);
    bytes.set(this.carry);
    bytes.set(given, this.carry.length);
    const { code, bytes: sampleBytes } = FORMATS[this.layout.format];
    const frameBytes = sampleBytes * this.layout.channels;
    const whole = bytes.length - (bytes.length % frameBytes);
    this.carry = bytes.slice(whole);
    return { code, frameBytes, bytes: bytes.subarray(0, whole) };
  }
}
