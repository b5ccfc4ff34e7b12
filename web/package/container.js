// Finds the samples in the bytes that a service sends. A WAV header is read and taken off, and a compressed file is
// refused. Either is looked for at the start of every chunk, by a signature too long for samples to match by chance.

import { FORMATS } from '../../worklet/shared/formats.js';

/**
 * @typedef {import('./chunks.js').Layout} Layout
 *
 * @typedef {object} Reading How far the bytes have been read. It is plain data, so that a Worker can take it over.
 * @property {Uint8Array} held Bytes that cannot be understood until more have come.
 * @property {number} skip The bytes to pass over, once `samplesLeft` is 0.
 * @property {number} samplesLeft The bytes of samples that a WAV header has promised, or 0 if that is not known.
 * @property {number} fileLeft The bytes of the WAV file after the latest chunk of its header.
 * @property {boolean} isInHeader
 * @property {Layout} [layout] What the header that is being read has said.
 *
 * @typedef {{ layout?: Layout, bytes: Uint8Array }} Piece Samples. A layout marks the start of a WAV file.
 */

/** @type {Reading} */
export const START = { held: new Uint8Array(), skip: 0, samplesLeft: 0, fileLeft: 0, isInHeader: false };

const SIGNATURE_BYTES = 12;
const MAGIC_WORDS = ['RIFF', 'RF64', 'ID3', 'OggS', 'fLaC', '\x1aE\xdf\xa3'];

/* eslint-disable no-control-regex */
const SIGNATURES = {
  MP3: /^ID3[\x02-\x04]\0.[\0-\x7f]{4}/s,
  Ogg: /^OggS\0\x02\0{6}/,
  FLAC: /^fLaC[\0\x80]\0\0"/,
  WebM: /^\x1aE\xdf\xa3([\x80-\xff]B[\x82\x86]|\x01\0{6})/,
  MP4: /^\0\0\0.ftyp[\w ]{4}/s,
};
/* eslint-enable no-control-regex */

/** A writer that cannot know the length gives 0, or a size near 2 or 4 GiB. */
const LEAST_UNKNOWN_SIZE = 0x7f000000;

const EXTENSIBLE_TAG = 0xfffe;
const EXTENSIBLE_BYTES = 40;

/**
 * @param {Uint8Array} first
 * @param {Uint8Array} second
 */
export function concatenate(first, second) {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** @param {string} what */
const refuse = (what) =>
  new DOMException(
    `this is ${what}; decode it with decodeAudioData() or an AudioDecoder and write the result, or ask for PCM`,
    'NotSupportedError',
  );

/**
 * @param {DataView} view The body of a format chunk.
 * @returns {Layout}
 */
function readFormat(view) {
  /** @param {number} at */
  const word = (at) => (at + 2 > view.byteLength ? 0 : view.getUint16(at, true));
  /** @param {number} at */
  const long = (at) => word(at) + word(at + 2) * 0x10000;
  const isExtensible = word(0) === EXTENSIBLE_TAG;
  const [tag, channels, sampleRate, bits] = [word(isExtensible ? 24 : 0), word(2), long(4), word(14)];
  const format = /** @type {(keyof typeof FORMATS)[]} */ (Object.keys(FORMATS)).find(
    (name) => FORMATS[name].wavTag === tag && FORMATS[name].bytes === Math.ceil(bits / 8),
  );
  if (!format || channels < 1 || channels > 32 || sampleRate < 3000 || sampleRate > 768000) {
    throw refuse(`a WAV file of format tag ${tag}, ${bits} bits, ${channels} channels and ${sampleRate} Hz`);
  }
  return { format, sampleRate, channels, speakerMask: isExtensible ? findSpeakers(long(20), channels) : 0 };
}

/**
 * @param {number} mask
 * @param {number} channels
 * @returns {number} The mask without the bits beyond the channel count, which the format says to ignore.
 */
function findSpeakers(mask, channels) {
  let rest = mask & 0x3ffff;
  if (rest === 0 || (channels === 1 && rest === 1)) {
    return 0; // Many programs mark mono with the first bit, which is the front left.
  }
  for (let count = 0; count < channels; count++) {
    if (rest === 0) {
      throw refuse(`a WAV file that names a speaker for only ${count} of its ${channels} channels`);
    }
    rest &= rest - 1;
  }
  return mask & 0x3ffff & ~rest;
}

/**
 * Reads the next chunk of a WAV header.
 *
 * @param {Reading} reading
 * @param {Uint8Array} bytes
 * @param {string} text Their start.
 * @param {Piece[]} pieces
 * @returns {number} The bytes used, or 0 if more are needed.
 */
function readHeaderChunk(reading, bytes, text, pieces) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const size = bytes.length < 8 ? 0 : view.getUint32(4, true);
  const bodyBytes = text.startsWith('fmt ') ? Math.min(size, EXTENSIBLE_BYTES) : 0;
  if (bytes.length < 8 + bodyBytes) {
    return 0;
  }
  reading.skip = size + (size % 2);
  reading.fileLeft -= 8 + reading.skip;
  if (bodyBytes > 0) {
    reading.layout = readFormat(new DataView(bytes.buffer, bytes.byteOffset + 8, bodyBytes));
  } else if (text.startsWith('data') && reading.layout) {
    reading.isInHeader = false;
    reading.samplesLeft = size < LEAST_UNKNOWN_SIZE ? size : 0;
    const hasTrailer = reading.fileLeft > 0 && reading.fileLeft < LEAST_UNKNOWN_SIZE - size;
    reading.skip = reading.samplesLeft && (size % 2) + (hasTrailer ? reading.fileLeft : 0);
    pieces.push({ layout: reading.layout, bytes: START.held });
  } else if (!/^(?!data)[ -~]{4}/.test(text) || size >= LEAST_UNKNOWN_SIZE) {
    throw refuse('a WAV file with a damaged header');
  }
  return 8;
}

/**
 * @param {Reading} before It is not changed.
 * @param {Uint8Array} chunk
 * @returns {{ reading: Reading, pieces: Piece[] }} The pieces are views of a copy.
 */
export function findSamples(before, chunk) {
  const all = concatenate(before.held, chunk);
  let reading = { ...before };
  /** @type {Piece[]} */
  const pieces = [];
  let at = 0;
  for (let used = 1; used > 0 && at < all.length; at += used) {
    const bytes = all.subarray(at);
    const text = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
    const [compression] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(text)) ?? [];
    // Held bytes that turn out to be no signature go by themselves, since the chunk after them may begin with one.
    used = at < before.held.length && !reading.isInHeader ? before.held.length - at : bytes.length;
    if (reading.isInHeader && reading.skip === 0) {
      used = readHeaderChunk(reading, bytes, text, pieces);
    } else if (/^R(IFF|F64).{4}WAVE/s.test(text)) {
      reading = {
        ...START,
        isInHeader: true,
        fileLeft: new DataView(all.buffer).getUint32(at + 4, true) - 4,
      };
      used = SIGNATURE_BYTES;
    } else if (
      text.length < SIGNATURE_BYTES &&
      MAGIC_WORDS.some((word) => word.startsWith(text.slice(0, word.length)))
    ) {
      used = 0;
    } else if (reading.skip > 0 && reading.samplesLeft === 0) {
      used = Math.min(used, reading.skip);
      reading.skip -= used;
    } else if (compression) {
      throw refuse(`the start of a compressed stream (${compression})`);
    } else {
      used = Math.min(used, reading.samplesLeft || used);
      reading.samplesLeft = Math.max(0, reading.samplesLeft - used);
      pieces.push({ bytes: bytes.subarray(0, used) });
    }
  }
  return { reading: { ...reading, held: all.slice(at) }, pieces };
}
