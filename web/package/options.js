// Checks what callers pass. An error names the option, its value, and what is allowed.

import { SESSION_NAMES } from '../host/session.js';
import { FORMATS } from '../../worklet/shared/formats.js';

const MAX_BUFFER_BYTES = 2 ** 28;

export const QUALITIES = ['fastest', 'low', 'medium', 'high', 'best'];

/** The speaker masks of include/sluice/speakers.h. */
const LAYOUTS = {
  mono: 0x4,
  stereo: 0x3,
  quad: 0x33,
  2.1: 0xb,
  3.1: 0xf,
  5.1: 0x3f,
  6.1: 0x70f,
  7.1: 0x63f,
  '5.1.2': 0xc003f,
  '5.1.4': 0x2d03f,
  '7.1.2': 0xc063f,
  '7.1.4': 0x2d63f,
  '9.1.4': 0x302d63f,
  '9.1.6': 0x30ed63f,
};

/** @typedef {(name: string, value: any) => void} Check */

/** @param {unknown} value */
const show = (value) =>
  typeof value === 'string'
    ? JSON.stringify(value)
    : typeof value === 'object' && value
      ? 'an object'
      : String(value);

/**
 * @param {string} what
 * @param {(value: any) => boolean} holds
 * @returns {Check}
 */
const kind = (what, holds) => (name, value) => {
  if (!holds(value)) {
    throw new TypeError(`${name} must be ${what}, not ${show(value)}`);
  }
};

/**
 * @param {number} low
 * @param {number} high
 * @param {boolean} [isWhole]
 * @returns {Check}
 */
export const range = (low, high, isWhole) => (name, value) => {
  kind('a number', () => typeof value === 'number')(name, value);
  if (!(value >= low && value <= high) || (isWhole && !Number.isInteger(value))) {
    throw new RangeError(
      `${name} must be a ${isWhole ? 'whole ' : ''}number from ${low} to ${high}, not ${value}`,
    );
  }
};

/** @param {string[]} names */
const oneOf = (names) => kind(`one of ${names.join(', ')}`, (value) => names.includes(value));

const flag = kind('true or false', (value) => typeof value === 'boolean');
const text = kind('a string', (value) => typeof value === 'string');
export const checkVolume = range(0, 16);
export const checkSampleRate = range(3000, 768000, true);
export const checkChannels = range(1, 32, true);
export const checkPlaybackRate = range(0.25, 4);

/** @param {unknown} value */
const isContext = (value) => typeof AudioContext !== 'undefined' && value instanceof AudioContext;

/** @type {Record<string, Check>} */
export const FORMAT_OPTIONS = {
  sampleRate: checkSampleRate,
  channels: checkChannels,
  layout: (name, value) =>
    (typeof value === 'number' ? range(1, 0x3ffffff, true) : oneOf(Object.keys(LAYOUTS)))(name, value),
  format: oneOf(Object.keys(FORMATS)),
};

/** @type {Record<string, Check>} */
const COMMON_OPTIONS = {
  ...FORMAT_OPTIONS,
  quality: oneOf(QUALITIES),
  bufferDuration: range(0.05, 600),
  context: kind('an AudioContext', isContext),
  destination: kind(
    'an AudioNode of an AudioContext, with an input',
    (value) => isContext(value?.context) && value.numberOfInputs > 0,
  ),
  workletUrl: kind('a string or a URL', (value) => typeof value === 'string' || value instanceof URL),
};

/** @type {Record<string, Check>} */
export const OUTPUT_OPTIONS = {
  ...COMMON_OPTIONS,
  deviceId: text,
  prebuffer: range(0, 600),
  maxPrebufferWait: range(0, 600),
  liveDelay: range(0.01, 300),
  maxLiveDelay: range(0.01, 300),
  sessionType: oneOf([...new Set(SESSION_NAMES)]),
  limiter: flag,
  mediaElement: kind(
    'true, false or an audio or video element',
    (value) => typeof value === 'boolean' || typeof value?.play === 'function',
  ),
  useTimestamps: flag,
  volume: checkVolume,
  playbackRate: checkPlaybackRate,
};

/** @returns {Record<string, Check>} These two are functions so that a bundler can drop them. */
export const tapOptions = () => ({
  ...COMMON_OPTIONS,
  dither: flag,
  ditherSeed: range(0, 2 ** 32 - 1, true),
  chunkDuration: range(0.001, 10),
});

/** @returns {Record<string, Check>} */
export const inputOptions = () => ({
  ...tapOptions(),
  stream: kind('a MediaStream', (value) => typeof value?.getAudioTracks === 'function'),
  deviceId: text,
  echoCancellation: flag,
  noiseSuppression: flag,
  autoGainControl: flag,
});

/**
 * @param {unknown} options
 * @param {Record<string, Check>} checks
 */
export function checkOptions(options, checks) {
  kind('an object', (value) => typeof value === 'object' && value !== null)('options', options);
  for (const [name, value] of Object.entries(/** @type {object} */ (options))) {
    if (!Object.hasOwn(checks, name)) {
      throw new TypeError(`${name} is not an option; there are ${Object.keys(checks).join(', ')}`);
    }
    if (value !== undefined) {
      checks[name](name, value);
    }
  }
}

/**
 * @param {number} bufferDuration
 * @param {{ sampleRate: number, channels: number }} format
 * @returns {number} The frames that a buffer of that length holds.
 */
export function findCapacity(bufferDuration, { sampleRate, channels }) {
  const capacity = Math.ceil(bufferDuration * sampleRate);
  if (4 * capacity * channels > MAX_BUFFER_BYTES) {
    throw new RangeError(
      `bufferDuration ${bufferDuration} would take over ${MAX_BUFFER_BYTES} bytes at this rate`,
    );
  }
  return capacity;
}

/**
 * @param {{ layout?: string | number, channels?: number }} options They have been checked.
 * @param {boolean} records
 * @returns {{ speakerMask: number, channels?: number }} The mask is 0 if there is no layout.
 */
export function findSpeakers({ layout = 0, channels }, records) {
  const speakerMask = /** @type {Record<string, number>} */ (LAYOUTS)[layout] ?? layout;
  const count = speakerMask.toString(2).replaceAll('0', '').length;
  if (count && channels && count !== channels) {
    throw new RangeError(`layout ${layout} has ${count} channels, and channels is ${channels}`);
  }
  // The lowest three bits are the front left, right and centre.
  if (count && records && (speakerMask & 7) < 3) {
    throw new RangeError(`layout ${layout} needs both front speakers or the centre, to record`);
  }
  return { speakerMask, channels: count || channels };
}
