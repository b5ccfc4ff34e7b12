// What a page was heard to play.

import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

import { checkNumber } from './options.js';
import { encodeFloatWav } from './wav.js';

/** @type {WeakMap<object, import('./frames.js').Page>} The page of each recording, whose browser decodes reference files. */
export const pagesOfRecordings = new WeakMap();

export class Recording {
  /**
   * @param {import('./analysis/level.js').Sound} sound
   * @param {import('./frames.js').Page} [page]
   */
  constructor({ sampleRate, channels }, page) {
    /** @readonly */
    this.sampleRate = sampleRate;
    /** @readonly The samples of each channel, left first. Full scale is 1. */
    this.channels = channels;
    if (page) {
      pagesOfRecordings.set(this, page);
    }
  }

  /** In seconds. */
  get duration() {
    return this.channels[0].length / this.sampleRate;
  }

  /**
   * A part of the recording. As for an array, a negative time counts from the end.
   *
   * @param {number} start In seconds.
   * @param {number} [end]
   */
  slice(start, end = this.duration) {
    const [first, last] = Object.entries({ start, end }).map(([name, seconds]) =>
      Math.round(checkNumber(name, seconds, [-Infinity, Infinity]) * this.sampleRate),
    );
    const channels = this.channels.map((samples) => samples.slice(first, last));
    return new Recording({ sampleRate: this.sampleRate, channels }, pagesOfRecordings.get(this));
  }

  /**
   * Writes a WAV file of 32-bit floats, and makes its folder if need be.
   *
   * @param {string} path
   */
  async save(path) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, encodeFloatWav(this));
  }
}
