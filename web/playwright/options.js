// Checks what a test passes to the kit, so that a slip is an error that names it and never a test that passes.

import { inspect } from 'node:util';

/** The most samples in a recording, over all its channels. It is 10 minutes of stereo at 48 kHz, or 230 MB. */
export const MAX_SAMPLES = 600 * 48000 * 2;

/** @typedef {[least: number, most: number, byDefault?: number]} Range */

/** @param {unknown} value */
export const show = (value) =>
  inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 60, breakLength: Infinity });

/**
 * @param {string} name
 * @param {unknown} value
 * @param {Range} range
 * @returns {number}
 */
export function checkNumber(name, value, [least, most, byDefault]) {
  const number = value ?? byDefault;
  if (typeof number !== 'number' || Number.isNaN(number)) {
    throw new TypeError(`${name} must be a number, not ${show(value)}.`);
  }
  if (number < least || number > most) {
    throw new RangeError(`${name} is ${number}, which is outside ${least}..${most}.`);
  }
  return number;
}

/**
 * @template {string} Name
 * @param {unknown} options
 * @param {Record<Name, Range>} ranges An option with no default must be given.
 * @returns {Record<Name, number>}
 */
export function checkOptions(options = {}, ranges) {
  const names = Object.keys(ranges);
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`The options must be an object such as { ${names[0]} }, not ${show(options)}.`);
  }
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) {
    throw new TypeError(`There is no option "${unknown}" here. The options are: ${names.join(', ')}.`);
  }
  const values = Object.entries(ranges).map(([name, range]) => [
    name,
    checkNumber(name, /** @type {any} */ (options)[name], /** @type {Range} */ (range)),
  ]);
  return Object.fromEntries(values);
}

/**
 * @param {any} sound
 * @returns {import('./analysis/level.js').Sound}
 */
export function checkSound(sound) {
  if (sound instanceof Promise) {
    throw new TypeError('This is a Promise and not a recording. Await it first.');
  }
  const { channels } = sound ?? {};
  const isValid = (/** @type {any} */ samples) =>
    Object.prototype.toString.call(samples) === '[object Float32Array]' &&
    samples.length === channels[0].length;
  if (!Array.isArray(channels) || channels.length === 0 || !channels.every(isValid)) {
    throw new TypeError(
      `A sound is { sampleRate, channels }, with an array of Float32Arrays of one length. This is ${show(sound)}.`,
    );
  }
  const sampleRate = checkNumber('sampleRate', sound.sampleRate, [3000, 768000]);
  channels.forEach((/** @type {Float32Array} */ samples, channel) => {
    const frame = samples.findIndex((sample) => !Number.isFinite(sample));
    if (frame >= 0) {
      throw new RangeError(
        `Channel ${channel} has a sample of ${samples[frame]} at ${(frame / sampleRate).toFixed(3)} s.`,
      );
    }
  });
  return sound;
}
