// Sends an output's writes on in their order, as fast as there is room for them. It keeps them until they have been
// heard, since the engine's own copy is lost with its context.

import { Framer } from './chunks.js';
import { PIECE_BYTES } from './formats.js';
import { Field, playedAt } from './status.js';

/**
 * @typedef {import('./chunks.js').Frames} Frames
 * @typedef {{ first: number, frames: Frames | null }} Piece One with no frames marks an end.
 * @typedef {{ frames: Frames | null, resolve?: () => void, reject?: (error: Error) => void }} Job
 *
 * @typedef {object} WriterState What another thread needs to take over. Frames count from the latest flush.
 * @property {number} epoch
 * @property {number} base
 * @property {number} sent
 * @property {number} heard
 * @property {Piece[]} unheard
 * @property {Uint8Array} carry
 */

/** @param {Frames | null} frames */
const countOf = (frames) => (frames ? frames.bytes.length / frames.frameBytes : 0);

export class Writer {
  /**
   * @param {import('./link.js').Link} link
   * @param {import('./chunks.js').Layout & { capacity: number }} layout
   * @param {Partial<WriterState>} state
   */
  constructor(
    link,
    layout,
    { epoch = 0, base = 0, sent = 0, heard = 0, unheard = [], carry = new Uint8Array() },
  ) {
    this.link = link;
    this.capacity = layout.capacity;
    this.framer = new Framer(layout, carry);
    this.epoch = epoch;
    this.base = base;
    this.sent = sent;
    this.heard = heard;
    this.unheard = unheard;
    /** Those too that wait here. */
    this.given = sent;
    /** @type {Set<Job>} In order. */
    this.jobs = new Set();
  }

  /** @returns {WriterState} */
  get state() {
    const { epoch, base, sent, heard } = this;
    // A view would be posted with the whole of its buffer.
    const unheard = this.unheard.map(({ first, frames }) => ({
      first,
      frames: frames && { ...frames, bytes: frames.bytes.slice() },
    }));
    return { epoch, base, sent, heard, unheard, carry: this.framer.carry };
  }

  /**
   * @param {Frames | null} frames
   * @returns {Promise<void>}
   */
  add(frames) {
    this.given += countOf(frames);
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

  /** @returns {number} The frames that the engine has taken. */
  follow() {
    const { status } = this.link;
    if (status[Field.EPOCH] !== this.epoch) {
      return this.heard;
    }
    this.heard = Math.max(this.heard, Math.floor(playedAt(status, status[Field.HEARD_FRAME])));
    while (this.unheard[1]?.first <= this.heard) {
      this.unheard.shift();
    }
    return status[Field.CONSUMED];
  }

  pump() {
    const limit = this.follow() + this.capacity;
    for (const job of this.jobs) {
      const { frames } = job;
      while (frames && frames.bytes.length > 0) {
        const count = Math.min(
          limit - this.sent,
          countOf(frames),
          Math.floor(PIECE_BYTES / frames.frameBytes),
        );
        const bytes = frames.bytes.subarray(0, count * frames.frameBytes);
        if (count <= 0 || !this.link.send(this.epoch, frames.code, count, bytes)) {
          return;
        }
        this.unheard.push({ first: this.sent, frames: { ...frames, bytes } });
        frames.bytes = frames.bytes.subarray(bytes.length);
        this.sent += count;
      }
      if (!frames) {
        this.unheard.push({ first: this.sent, frames });
        this.link.command('end', this.sent);
      }
      this.jobs.delete(job);
      job.resolve?.();
    }
  }

  /** @param {import('./link.js').Link} link To a new engine, which goes on from the last frame that was heard. */
  moveTo(link) {
    this.follow();
    const again = this.unheard.splice(0).map(({ first, frames }) => ({
      frames: frames && {
        ...frames,
        bytes: frames.bytes.subarray(Math.max(0, this.heard - first) * frames.frameBytes),
      },
    }));
    this.jobs = new Set([...again, ...this.jobs]);
    this.link = link;
    this.restart();
  }

  /** @param {Error} [error] What the waiting writes reject with. Without one they resolve. */
  drop(error) {
    this.jobs.forEach((job) => (error ? job.reject?.(error) : job.resolve?.()));
    this.jobs.clear();
    this.unheard = [];
  }

  /** @param {number} base The position of the next frame, in seconds. */
  flush(base) {
    this.drop();
    this.framer.carry = new Uint8Array();
    this.base = base;
    this.heard = this.given = 0;
    this.epoch++;
    this.restart();
  }

  restart() {
    this.sent = this.heard;
    this.link.command('flush', { epoch: this.epoch, base: this.base, start: this.heard });
  }
}
