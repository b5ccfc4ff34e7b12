// What one output of the sound server plays, recorded bit for bit.

import { expect } from '@playwright/test';

export class Speakers {
  #chunks = [];
  #frameSize;
  #queueSeconds;

  /**
   * `source` is a readable stream of interleaved floats. Sound reaches it `queueSeconds` later than the page
   * believes.
   */
  constructor(source, { rate, channels }, queueSeconds) {
    this.#queueSeconds = queueSeconds;
    this.rate = rate;
    this.channels = channels;
    this.#frameSize = 4 * channels;
    source.on('data', (chunk) => this.#chunks.push(chunk));
  }

  get frameCount() {
    return Math.floor(this.#chunks.reduce((size, chunk) => size + chunk.length, 0) / this.#frameSize);
  }

  /** Forgets what has been heard. */
  clear() {
    this.#chunks = [Buffer.concat(this.#chunks).subarray(this.frameCount * this.#frameSize)];
  }

  /** All that has been heard, as an array for each channel. */
  heard() {
    const { frameCount, channels } = this;
    const samples = new Float32Array(
      new Uint8Array(Buffer.concat(this.#chunks)).buffer,
      0,
      frameCount * channels,
    );
    return Array.from({ length: channels }, (_, channel) => {
      const plane = new Float32Array(frameCount);
      for (let frame = 0; frame < frameCount; frame++) {
        plane[frame] = samples[frame * channels + channel];
      }
      return plane;
    });
  }

  /** Listens for `seconds` more, and returns all that has been heard. */
  async record(seconds) {
    const end = this.frameCount + seconds * this.rate;
    await expect.poll(() => this.frameCount, { intervals: [50] }).toBeGreaterThanOrEqual(end);
    return this.heard();
  }

  /** Listens until sound has lasted `seconds`, and returns that much from its start. */
  async recordSound(seconds) {
    const firstSound = () => this.heard()[0].findIndex((sample) => sample !== 0);
    await expect.poll(firstSound, { message: 'any sound', intervals: [50] }).toBeGreaterThanOrEqual(0);
    const start = firstSound();
    const end = start + Math.round(seconds * this.rate);
    const channels = await this.record((end - this.frameCount) / this.rate);
    return channels.map((samples) => samples.subarray(start, end));
  }

  /**
   * Listens until the queue has been played and the last `seconds` were silent. Returns all that has been heard. The
   * default outlasts Chromium's own latency, so give less only once the last sound has begun to be heard.
   */
  async recordUntilSilent(seconds = 0.5) {
    await this.record(Math.max(seconds, this.#queueSeconds + 0.1));
    return this.untilSilent(seconds);
  }

  /** The same, for when nothing more is on its way. A silence that has already been heard counts. */
  async untilSilent(seconds) {
    const isSilent = () =>
      this.frameCount >= seconds * this.rate &&
      this.heard()[0]
        .subarray(-seconds * this.rate)
        .every((sample) => sample === 0);
    await expect.poll(isSilent, { message: 'silence', intervals: [50] }).toBe(true);
    return this.heard();
  }
}
