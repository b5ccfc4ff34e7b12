// Sends an output's writes on in their order, as fast as there is room for them.

import { Framer } from './chunks.js';
import { PIECE_BYTES } from './formats.js';
import { Field } from './status.js';

/**
 * @typedef {object} WriterState What another thread needs to take over.
 * @property {number} epoch
 * @property {number} sent The frames since the latest flush.
 * @property {Uint8Array} carry
 */

/** @typedef {{ frames: import('./chunks.js').Frames | null, resolve: () => void, reject: (error: Error) => void }} Job */

export class Writer {
  /**
   * @param {import('./link.js').Link} link
   * @param {import('./chunks.js').Layout & { capacity: number }} layout
   * @param {WriterState} state
   */
  constructor(link, layout, { epoch, sent, carry }) {
    this.link = link;
    this.capacity = layout.capacity;
    this.framer = new Framer(layout, carry);
    this.epoch = epoch;
    this.sent = sent;
    /** Those too that wait here. */
    this.given = sent;
    /** @type {Set<Job>} In order. One with no frames marks an end. */
    this.jobs = new Set();
  }

  /** @returns {WriterState} */
  get state() {
    return { epoch: this.epoch, sent: this.sent, carry: this.framer.carry };
  }

  /**
   * @param {Job['frames']} frames
   * @returns {Promise<void>}
   */
  add(frames) {
    this.given += frames ? frames.bytes.length / frames.frameBytes : 0;
    return new Promise((resolve, reject) => {
      this.jobs.add({ frames, resolve, reject });
      this.pump();
    });
  }

  /** @param {unknown} chunk */
  write(chunk) {
    return this.add(this.framer.take(chunk));
  }

  /** Running dry after what has been written so far is no underrun. Half a frame there is dropped. */
  end() {
    this.framer.carry = new Uint8Array();
    return this.add(null);
  }

  pump() {
    const { status } = this.link;
    const limit = this.capacity + (status[Field.EPOCH] === this.epoch ? status[Field.CONSUMED] : 0);
    for (const job of this.jobs) {
      const { frames } = job;
      while (frames && frames.bytes.length > 0) {
        const count = Math.min(
          limit - this.sent,
          Math.floor(Math.min(frames.bytes.length, PIECE_BYTES) / frames.frameBytes),
        );
        if (
          count <= 0 ||
          !this.link.send(this.epoch, frames.code, count, frames.bytes.subarray(0, count * frames.frameBytes))
        ) {
          return;
        }
        frames.bytes = frames.bytes.subarray(count * frames.frameBytes);
        this.sent += count;
      }
      if (!frames) {
        this.link.command('end', this.sent);
      }
      this.jobs.delete(job);
      job.resolve();
    }
  }

  /** @param {Error} [error] What the waiting writes reject with. Without one they resolve. */
  drop(error) {
    this.jobs.forEach((job) => (error ? job.reject(error) : job.resolve()));
    this.jobs.clear();
  }

  /** @param {number} position */
  flush(position) {
    this.drop();
    this.framer.carry = new Uint8Array();
    this.sent = this.given = 0;
    this.link.command('flush', position, ++this.epoch);
  }
}
