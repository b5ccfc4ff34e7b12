// Lays the blocks of all a page's sources on one time line, and mixes them.
//
// Each source has a clock of its own, which falls behind on a busy machine. So only its first block is placed by the time
// at which it was rendered. The others follow frame for frame, and the recording has no gap that the page did not make.

import { peakOf } from './analysis/level.js';
import { convert } from './convert.js';
import { MAX_SAMPLES } from './options.js';

/** The resampler needs this much on either side of the recording, or it would ring at the ends. */
export const MARGIN_SECONDS = 0.03;

/**
 * @typedef {import('./listener.js').Block} Block
 * @typedef {{ sampleRate: number, channels: number }} Format
 *
 * @typedef {object} Segment Blocks of one format that join.
 * @property {number} position Seconds from the start of the recording.
 * @property {number} sampleRate
 * @property {number} channelCount It is 0 while all is digital silence.
 * @property {number} frameCount
 * @property {Block[]} blocks
 */

/** @param {Segment} segment */
const endOf = ({ position, frameCount, sampleRate }) => position + frameCount / sampleRate;

/** @param {Segment} segment */
function joinBlocks({ sampleRate, channelCount, frameCount, blocks }) {
  const channels = Array.from({ length: channelCount }, () => new Float32Array(frameCount));
  let frame = 0;
  for (const block of blocks) {
    block.channels.forEach((samples, channel) => channels[channel].set(samples, frame));
    frame += block.frameCount;
  }
  return { sampleRate, channels };
}

export class Recorder {
  /** @type {number | undefined} Where the last block that is louder than the threshold ends. */
  soundEnd;
  /** @type {Error | undefined} */
  failure;

  /** @type {Segment[]} */
  #segments = [];
  /** @type {Map<import('./listener.js').Source, Segment>} */
  #latest = new Map();
  /** @type {Map<import('./listener.js').Source, Block[]>} What came just before the start. */
  #preRolls = new Map();
  #options;

  /**
   * @param {object} options
   * @param {number} options.startTime
   * @param {Format} [options.format] Without it, no samples are kept.
   * @param {number} [options.threshold] The amplitude above which a block is sound.
   */
  constructor(options) {
    this.#options = options;
  }

  /** @param {Error} error */
  fail(error) {
    this.failure ??= error;
    this.#segments = [];
    this.#latest.clear();
  }

  /** @param {Block} block */
  add(block) {
    const { startTime, format, threshold = Infinity } = this.#options;
    if (this.failure) {
      return;
    }
    if (block.time < startTime && !this.#latest.has(block.source)) {
      const before = block.gap > 0 ? [] : (this.#preRolls.get(block.source) ?? []);
      const count = Math.ceil((MARGIN_SECONDS * block.sampleRate) / block.frameCount);
      this.#preRolls.set(block.source, [...before, block].slice(-count));
      return;
    }
    if (!this.#latest.has(block.source)) {
      this.#begin(block);
    }
    const end = endOf(this.#append(block, block.gap > 0 && this.#latest.get(block.source)?.frameCount !== 0));
    if (threshold < Infinity && block.channels.some((samples) => peakOf(samples) > threshold)) {
      this.soundEnd = Math.max(this.soundEnd ?? 0, end);
    }
    if (format) {
      this.checkLength(end - 1);
    }
  }

  /**
   * Fails the recording, and frees its memory, if it has grown too long.
   *
   * @param {number} seconds
   */
  checkLength(seconds) {
    const { sampleRate = 0, channels = 0 } = this.#options.format ?? {};
    if (seconds * sampleRate * channels > MAX_SAMPLES) {
      const most = Math.floor(MAX_SAMPLES / sampleRate / channels);
      this.fail(
        new RangeError(`The recording has passed ${most} s, which is the longest that its format allows.`),
      );
    }
  }

  /**
   * @param {import('./listener.js').Source} source
   * @returns {number} How far its blocks reach.
   */
  reachOf(source) {
    const segment = this.#latest.get(source);
    return segment ? endOf(segment) : 0;
  }

  /** How far the source that is furthest on reaches. */
  get reach() {
    return Math.max(0, ...[...this.#latest.values()].map(endOf));
  }

  /**
   * @param {number} seconds
   * @returns {Promise<import('./analysis/level.js').Sound>}
   */
  async mix(seconds) {
    const format = /** @type {Format} */ (this.#options.format);
    const length = Math.round(seconds * format.sampleRate);
    const channels = Array.from({ length: format.channels }, () => new Float32Array(length));
    for (const segment of this.#segments.splice(0).filter(({ channelCount }) => channelCount > 0)) {
      const first = Math.round(segment.position * format.sampleRate);
      (await convert(joinBlocks(segment), format)).channels.forEach((samples, channel) => {
        const mix = channels[channel];
        for (let frame = Math.max(0, first); frame < Math.min(length, first + samples.length); frame++) {
          mix[frame] += samples[frame - first];
        }
      });
    }
    return { sampleRate: format.sampleRate, channels };
  }

  /** @param {Block} block The first of its source that was rendered after the start. */
  #begin({ source, time, gap, sampleRate }) {
    const preRoll = gap > 0 ? [] : (this.#preRolls.get(source) ?? []);
    const before = preRoll.reduce((sum, block) => sum + block.frameCount / block.sampleRate, 0);
    this.#open(source, preRoll.length > 0 ? -before : time - this.#options.startTime, sampleRate);
    preRoll.forEach((block) => this.#append(block, false));
    this.#preRolls.delete(source);
  }

  /**
   * @param {import('./listener.js').Source} source
   * @param {number} position
   * @param {number} sampleRate
   */
  #open(source, position, sampleRate) {
    /** @type {Segment} */
    const segment = { position, sampleRate, channelCount: 0, frameCount: 0, blocks: [] };
    this.#latest.set(source, segment);
    this.#segments.push(segment);
    return segment;
  }

  /**
   * @param {Block} block
   * @param {boolean} followsGap
   */
  #append(block, followsGap) {
    let segment = /** @type {Segment} */ (this.#latest.get(block.source));
    const channelCount = block.channels.length || segment.channelCount;
    const isSameFormat =
      block.sampleRate === segment.sampleRate && channelCount === (segment.channelCount || channelCount);
    if (followsGap || !isSameFormat) {
      segment = this.#open(block.source, endOf(segment) + (followsGap ? block.gap : 0), block.sampleRate);
    }
    segment.channelCount = channelCount;
    segment.frameCount += block.frameCount;
    if (this.#options.format) {
      segment.blocks.push(block);
    }
    return segment;
  }
}
