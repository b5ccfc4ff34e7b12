// Sends an output's writes to the worklet in order, as fast as there is room for them. It keeps each until it has
// been heard, because the engine's own copy is gone if the context is lost.

import { Framer } from './chunks.js';
import { PACKET_BYTES } from '../../worklet/shared/formats.js';
import { Field, playedAt } from '../../worklet/shared/status.js';

/**
 * @typedef {import('./chunks.js').Frames} Frames
 *
 * @typedef {object} End The point that a drain waits for.
 * @property {number} position It is Infinity until all the frames before it have been sent.
 * @property {number} flushes The writer's count of flushes when the position was set.
 *
 * @typedef {object} Entry It holds either frames or an end.
 * @property {Frames | null} frames
 * @property {End} [end]
 * @property {object} [owner] Who wrote it, for discard().
 *
 * @typedef {Entry & { first: number }} Packet An entry that has been sent. `first` is its position.
 * @typedef {Entry & { resolve?: () => void, reject?: (error: Error) => void }} PendingWrite An entry that waits for
 *   room.
 *
 * @typedef {object} WriterState What another thread needs to take over. Frames count from the latest flush.
 * @property {number} epoch Counts the flushes and truncations, so that stale packets and statuses can be recognised.
 * @property {number} base
 * @property {number} sent
 * @property {number} heard
 * @property {Packet[]} unheard
 * @property {import('./chunks.js').PartialFrame | null} partialFrame
 */

/** @param {Frames | null} frames */
const countOf = (frames) => (frames ? frames.bytes.length / frames.frameBytes : 0);

/**
 * @param {Packet} packet
 * @param {number} position
 * @returns {PendingWrite} The part of the packet from that position on, to be sent again.
 */
function restOf({ first, frames, end, owner }, position) {
  const skipped = frames ? Math.max(0, position - first) * frames.frameBytes : 0;
  return { frames: frames && { ...frames, bytes: frames.bytes.subarray(skipped) }, end, owner };
}

export class Writer {
  /**
   * @param {import('./channel.js').WorkletChannel} worklet
   * @param {import('./chunks.js').Layout & { capacity: number }} layout
   * @param {Partial<WriterState>} state
   */
  constructor(
    worklet,
    layout,
    { epoch = 0, base = 0, sent = 0, heard = 0, unheard = [], partialFrame = null },
  ) {
    this.worklet = worklet;
    this.capacity = layout.capacity;
    this.framer = new Framer(layout, partialFrame);
    this.epoch = epoch;
    this.base = base;
    this.sent = sent;
    this.heard = heard;
    this.unheard = unheard;
    /** The frames that have been written, including those that still wait for room. */
    this.given = sent;
    /** @type {Set<PendingWrite>} In order. */
    this.pending = new Set();
    this.flushes = 0;
    /** @type {object | undefined} Who wrote last, and so left any partial frame. */
    this.lastOwner = undefined;
  }

  /** @returns {WriterState} */
  get state() {
    const { epoch, base, sent, heard } = this;
    // Posting a view would copy the whole of its buffer, so each is copied by itself first.
    const unheard = this.unheard.map(({ first, frames }) => ({
      first,
      frames: frames && { ...frames, bytes: frames.bytes.slice() },
    }));
    return { epoch, base, sent, heard, unheard, partialFrame: this.framer.partialFrame };
  }

  /**
   * @param {Entry} entry
   * @returns {Promise<void>}
   */
  add(entry) {
    this.given += countOf(entry.frames);
    return new Promise((resolve, reject) => {
      this.pending.add({ ...entry, resolve, reject });
      this.send();
    });
  }

  /**
   * @param {unknown} chunk
   * @param {object} [owner]
   */
  write(chunk, owner) {
    const frames = this.framer.take(chunk);
    this.lastOwner = owner;
    return this.add({ frames, owner });
  }

  /**
   * Marks the end of a sound, so that running dry there is not an underrun. A partial frame is dropped.
   *
   * @param {object} [owner]
   * @returns {Promise<End>} Resolves once it has been sent or dropped.
   */
  async end(owner) {
    const end = { position: Infinity, flushes: this.flushes };
    this.framer.partialFrame = null;
    await this.add({ frames: null, end, owner });
    return end;
  }

  /**
   * @param {End} end
   * @param {number} heard
   * @returns {boolean} Whether all that is before it has been heard or dropped.
   */
  hasReached(end, heard) {
    return end.flushes !== this.flushes || heard >= end.position;
  }

  /** @returns {number} The frames that the engine has consumed. The packets that have been heard are dropped. */
  readProgress() {
    const { status } = this.worklet;
    if (status[Field.EPOCH] !== this.epoch) {
      return this.heard;
    }
    this.heard = Math.max(this.heard, Math.floor(playedAt(status, status[Field.HEARD_FRAME])));
    while (this.unheard[1]?.first <= this.heard) {
      this.unheard.shift();
    }
    return status[Field.CONSUMED];
  }

  send() {
    const limit = this.readProgress() + this.capacity;
    for (const entry of this.pending) {
      const { frames, end, owner } = entry;
      while (frames && frames.bytes.length > 0) {
        const count = Math.min(
          limit - this.sent,
          countOf(frames),
          Math.floor(PACKET_BYTES / frames.frameBytes),
        );
        const bytes = frames.bytes.subarray(0, count * frames.frameBytes);
        if (count <= 0 || !this.worklet.send(this.epoch, frames.code, count, bytes)) {
          return;
        }
        this.unheard.push({ first: this.sent, frames: { ...frames, bytes }, owner });
        frames.bytes = frames.bytes.subarray(bytes.length);
        this.sent += count;
      }
      if (!frames) {
        Object.assign(end ?? {}, { position: this.sent });
        this.unheard.push({ first: this.sent, frames, end, owner });
        this.worklet.command('end', this.sent);
      }
      this.pending.delete(entry);
      entry.resolve?.();
    }
  }

  /**
   * @param {import('./channel.js').WorkletChannel} worklet A channel to a new engine, which goes on from the last
   *   frame that was heard.
   */
  moveTo(worklet) {
    this.readProgress();
    this.requeue(
      this.unheard.splice(0).map((packet) => restOf(packet, this.heard)),
      this.pending,
    );
    this.worklet = worklet;
    this.restart();
  }

  /** @param {Iterable<PendingWrite>[]} lists These replace the pending writes. */
  requeue(...lists) {
    this.pending = new Set(lists.flatMap((list) => [...list]));
    for (const { end } of this.pending) {
      Object.assign(end ?? {}, { position: Infinity, flushes: this.flushes });
    }
  }

  /** @param {Error} [error] The pending writes reject with it. Without one they resolve. */
  drop(error) {
    this.pending.forEach((entry) => (error ? entry.reject?.(error) : entry.resolve?.()));
    this.pending.clear();
    this.unheard = [];
  }

  /** @param {number} base The position of the next frame, in seconds. */
  flush(base) {
    this.drop();
    this.framer.partialFrame = null;
    this.rebase(base);
  }

  /** @param {number} base Empties the engine. Frames then count from this position, in seconds. */
  rebase(base) {
    this.base = base;
    this.heard = this.given = 0;
    this.epoch++;
    this.flushes++;
    this.restart();
  }

  /** @returns {number} The frames that the engine is known to have played. */
  get played() {
    const { status } = this.worklet;
    return status[Field.EPOCH] === this.epoch ? status[Field.PLAYED] : this.heard;
  }

  /**
   * Drops all that one owner has written and the engine has not played. What others have written is played whole.
   *
   * @param {object} owner
   * @param {number} position In seconds: that of the next frame, if the owner's audio is sounding and so is flushed.
   */
  discard(owner, position) {
    const { played } = this;
    const index = this.unheard.findIndex(
      (packet) => packet.owner === owner && packet.frames && packet.first + countOf(packet.frames) > played,
    );
    const takenBack = index < 0 ? [] : this.unheard.splice(index);
    const later = [...takenBack.map((packet) => restOf(packet, 0)), ...this.pending];
    if (takenBack[0]?.first <= played) {
      this.unheard = [];
      this.rebase(position);
    } else if (takenBack.length > 0) {
      this.sent = takenBack[0].first;
      this.worklet.command('truncate', { epoch: ++this.epoch, position: this.sent });
    }
    for (const { end } of [...this.unheard, ...later].filter((entry) => entry.owner === owner)) {
      Object.assign(end ?? {}, { position: 0 });
    }
    later.forEach((entry) => entry.owner === owner && entry.resolve?.());
    this.requeue(later.filter((entry) => entry.owner !== owner));
    this.given = [...this.pending].reduce((sum, entry) => sum + countOf(entry.frames), this.sent);
    this.framer.partialFrame = this.lastOwner === owner ? null : this.framer.partialFrame;
  }

  restart() {
    this.sent = this.heard;
    this.worklet.command('flush', { epoch: this.epoch, base: this.base, start: this.heard });
  }
}
