// Sends an output's writes to the worklet in order, as fast as there is room for them. It keeps each until it has
// been heard, because the engine's own copy is gone if the context is lost.

import { Framer } from './chunks.js';
import { PACKET_BYTES } from '../../worklet/shared/formats.js';
import { findCapacity } from './options.js';
import { SPLICED } from '../../worklet/shared/queue.js';
import { fit } from './timestamps.js';
import { dueAt, readSchedule } from './schedule.js';
import { Sections } from './sections.js';
import { Field, playedAt } from '../../worklet/shared/status.js';

/**
 * @typedef {import('./timestamps.js').Frames} Frames
 *
 * @typedef {object} End The point that a drain or a mark waits for.
 * @property {number} position It is Infinity until all the frames before it have been sent.
 * @property {number} flushes The writer's count of flushes when the position was set.
 * @property {boolean} [isCut] An abort has dropped some of the audio between the previous mark and this one.
 *
 * @typedef {object} Entry It holds either frames or an end.
 * @property {Frames | null} frames
 * @property {End} [end]
 * @property {boolean} [isMark] The end is only waited for, and the sound goes on.
 * @property {object} [owner] Who wrote it, for discard().
 *
 * @typedef {Entry & { first: number }} Packet An entry that has been sent. `first` is its position.
 * @typedef {Entry & { resolve?: () => void, reject?: (error: Error) => void }} PendingWrite An entry that waits for
 *   room.
 *
 * @typedef {object} WriterState What another thread needs to take over. Frames count from the latest flush.
 * @property {number} epoch Counts the flushes, truncations and changes of format, so that stale packets and statuses
 *   can be recognised.
 * @property {number} flushes
 * @property {import('./sections.js').SectionsState} sections
 * @property {number} base
 * @property {boolean} hasBase Whether a flush has set the base. If not, the first timestamp does.
 * @property {boolean} fadesIn Whether frame 0 is in mid-sound, because the frames before it were dropped.
 * @property {import('./schedule.js').Schedule | null} schedule
 * @property {number} sent
 * @property {number} heard
 * @property {Packet[]} unheard
 * @property {import('./chunks.js').FramerState} framer
 */

const SILENCE = new Uint8Array(PACKET_BYTES);

/** @param {Frames | null} frames */
export const countOf = (frames) => (frames ? frames.silence || frames.bytes.length / frames.frameBytes : 0);

/**
 * @param {Frames} frames
 * @param {number} count This many are taken off its start.
 */
export function dropFrames(frames, count) {
  frames.bytes = frames.bytes.subarray(count * frames.frameBytes);
  frames.silence &&= frames.silence - count;
}

/** @param {Frames | null} frames */
const durationOf = (frames) => (frames ? countOf(frames) / frames.sampleRate : 0);

/**
 * @param {Packet} packet
 * @param {number} position
 * @returns {PendingWrite} The part of the packet from that position on, to be sent again.
 */
function restOf({ first, frames, ...rest }, position) {
  const skipped = frames ? Math.max(0, position - first) * frames.frameBytes : 0;
  return { frames: frames && { ...frames, bytes: frames.bytes.subarray(skipped) }, ...rest };
}

export class Writer {
  /**
   * @param {import('./channel.js').WorkletChannel} worklet
   * @param {import('./chunks.js').Layout & { bufferDuration: number }} setup
   * @param {Partial<WriterState>} state
   */
  constructor(worklet, { sampleRate, channels, speakerMask, format, bufferDuration }, state) {
    this.worklet = worklet;
    this.bufferDuration = bufferDuration;
    this.framer = new Framer(state.framer ?? { layout: { sampleRate, channels, speakerMask, format } });
    this.sections = new Sections(this.framer.layout, state.sections, () => this.send());
    this.epoch = state.epoch ?? 0;
    this.flushes = state.flushes ?? 0;
    this.base = state.base ?? 0;
    this.hasBase = state.hasBase ?? false;
    this.fadesIn = state.fadesIn ?? false;
    this.schedule = state.schedule ?? null;
    this.sent = state.sent ?? 0;
    this.heard = state.heard ?? 0;
    this.unheard = state.unheard ?? [];
    /** The seconds of audio that still wait for room. */
    this.waiting = 0;
    /** @type {Set<PendingWrite>} In order. */
    this.pending = new Set();
    /** While this is true, nothing is sent. See backlog.js. */
    this.isHolding = false;
    /** @type {object | undefined} Who wrote last, and so left any partial frame. */
    this.lastOwner = undefined;
    /** @type {Uint8Array} */
    this.lastFrame = new Uint8Array();
  }

  /** @returns {WriterState} */
  get state() {
    const { epoch, flushes, base, hasBase, fadesIn, schedule, sent, heard } = this;
    // Posting a view would copy the whole of its buffer, so each is copied by itself first.
    const unheard = this.unheard.map(({ first, frames, isMark }) => ({
      first,
      isMark,
      frames: frames && { ...frames, bytes: frames.bytes.slice() },
    }));
    return {
      epoch,
      flushes,
      base,
      schedule,
      hasBase,
      fadesIn,
      sent,
      heard,
      unheard,
      framer: { ...this.framer },
      sections: this.sections.state,
    };
  }

  /** @returns {number} The seconds from the latest flush to the end of all that has been written. */
  get given() {
    return this.sections.secondsAt(this.sent) + this.waiting;
  }

  /**
   * @param {Entry} entry
   * @returns {Promise<void>}
   */
  add(entry) {
    this.waiting += durationOf(entry.frames);
    return new Promise((resolve, reject) => {
      this.pending.add({ ...entry, resolve, reject });
      this.send();
    });
  }

  /**
   * @param {unknown} chunk
   * @param {object} [owner]
   * @param {number} [timestamp] In seconds.
   */
  write(chunk, owner, timestamp) {
    const list = this.framer.take(chunk, (layout) => findCapacity(this.bufferDuration, layout));
    this.lastOwner = owner;
    return Promise.all(
      list.flatMap((frames, index) => this.addFrames(frames, owner, index ? undefined : timestamp)),
    );
  }

  /**
   * @param {Frames} frames At least one.
   * @param {object} [owner]
   * @param {number} [timestamp]
   */
  addFrames(frames, owner, timestamp) {
    let pieces = [frames];
    if (timestamp !== undefined) {
      if (!this.hasBase && this.given === 0) {
        this.base = timestamp;
        this.announce('base', {});
      }
      pieces = fit(frames, timestamp - this.base - this.given, this.lastFrame);
    }
    if (pieces[pieces.length - 1].bytes.length > 0) {
      this.lastFrame = frames.bytes.slice(-frames.frameBytes);
    }
    return pieces.map((piece) => this.add({ frames: piece, owner }));
  }

  /** Queues the few bytes that the framer holds back in case they begin a header. */
  release() {
    for (const frames of this.framer.release()) {
      this.add({ frames, owner: this.lastOwner }).catch(() => {}); // The output reports its own failure.
    }
  }

  /**
   * Marks the end of a sound, so that running dry there is not an underrun. A partial frame is dropped.
   *
   * @param {object} [owner]
   * @returns {Promise<End>} Resolves once it has been sent or dropped.
   */
  async end(owner) {
    const end = { position: Infinity, flushes: this.flushes };
    this.release();
    this.framer.reset();
    await this.add({ frames: null, end, owner });
    return end;
  }

  /** @returns {End} The point after all that has been written. Unlike end(), it changes nothing in the sound. */
  mark() {
    const end = { position: Infinity, flushes: this.flushes };
    this.add({ frames: null, end, isMark: true }).catch(() => {}); // The output reports its own failure.
    return end;
  }

  /**
   * @param {End} end
   * @returns {boolean} Whether there has been a flush since, here or on the thread that has taken over.
   */
  isFlushed(end) {
    return end.flushes < Math.max(this.flushes, this.worklet.status[Field.FLUSHES]);
  }

  /** @returns {number} The frames that the engine has consumed. The packets that have been heard are dropped. */
  readProgress() {
    const { status } = this.worklet;
    if (status[Field.EPOCH] !== this.epoch) {
      return this.heard;
    }
    this.schedule = readSchedule(status, this.sections);
    this.heard = Math.max(this.heard, Math.floor(playedAt(status, status[Field.HEARD_FRAME])));
    while (this.unheard[1]?.first <= this.heard) {
      this.unheard.shift();
    }
    return status[Field.CONSUMED];
  }

  send() {
    if (this.isHolding) {
      return;
    }
    const consumed = this.readProgress();
    for (const entry of this.pending) {
      const { frames, end, isMark, owner } = entry;
      while (frames && countOf(frames) > 0) {
        if (!this.sendPacket(frames, owner, consumed)) {
          return;
        }
      }
      if (!frames) {
        Object.assign(end ?? {}, { position: this.sent });
        this.unheard.push({ first: this.sent, frames, end, isMark, owner });
        if (!isMark) {
          this.worklet.command('end', this.sent);
        }
      }
      this.pending.delete(entry);
      entry.resolve?.();
    }
    this.waiting = 0;
  }

  /**
   * @param {Frames} frames It loses the bytes that are sent.
   * @param {object | undefined} owner
   * @param {number} consumed
   * @returns {boolean} False if there is no room now.
   */
  sendPacket(frames, owner, consumed) {
    const { sections } = this;
    const capacity = findCapacity(this.bufferDuration, frames);
    const queued = sections.secondsAt(this.sent) - sections.secondsAt(consumed);
    const count = Math.min(
      capacity - Math.round(queued * frames.sampleRate),
      countOf(frames),
      Math.floor(PACKET_BYTES / frames.frameBytes),
    );
    if (count > 0 && !sections.isLatest(frames)) {
      const format = sections.begin(
        frames,
        { ...this.worklet.handle.config, capacity },
        this.sent,
        this.heard,
      );
      if (!format) {
        return false;
      }
      this.epoch++;
      this.announce('format', format);
    }
    const bytes = (frames.silence ? SILENCE : frames.bytes).subarray(0, count * frames.frameBytes);
    const code = frames.code | (frames.isSpliced ? SPLICED : 0);
    if (count <= 0 || !this.worklet.send(this.epoch, code, count, bytes)) {
      return false;
    }
    this.unheard.push({ first: this.sent, frames: { ...frames, bytes, silence: 0 }, owner });
    dropFrames(frames, count);
    frames.isSpliced = false;
    this.sent += count;
    this.waiting -= count / frames.sampleRate;
    return true;
  }

  /**
   * Sends a command that the packets after it must not overtake.
   *
   * @param {'flush' | 'truncate' | 'format' | 'base'} op
   * @param {object} details
   */
  announce(op, details) {
    this.worklet.command(op, {
      ...details,
      epoch: this.epoch,
      base: this.base,
      sections: this.sections.starts,
    });
  }

  /**
   * @param {import('./channel.js').WorkletChannel} worklet A channel to a new engine, which goes on from the last
   *   frame that was heard.
   */
  moveTo(worklet) {
    this.readProgress();
    this.takeBack(this.heard);
    this.worklet = worklet;
    this.restart();
  }

  /**
   * Sends all that has not been heard again, to be played on a schedule.
   *
   * @param {number} time When the frame at `position` is due.
   * @param {number} position
   * @param {number} speed
   */
  startAt(time, position, speed) {
    this.readProgress();
    this.heard = Math.max(this.heard, Math.floor(position));
    this.takeBack(this.heard);
    this.schedule = { time, seconds: this.sections.secondsAt(position), speed };
    this.epoch++;
    this.restart();
  }

  /** @param {number} position What has been sent from here on is put back among the pending writes. */
  takeBack(position) {
    this.requeue(
      this.unheard.splice(0).map((packet) => restOf(packet, position)),
      this.pending,
    );
  }

  /** @param {Iterable<PendingWrite>[]} lists These replace the pending writes. */
  requeue(...lists) {
    this.pending = new Set(lists.flatMap((list) => [...list]));
    this.waiting = 0;
    for (const { frames, end } of this.pending) {
      this.waiting += durationOf(frames);
      Object.assign(end ?? {}, { position: Infinity, flushes: this.flushes });
    }
  }

  /** @param {Error} [error] The pending writes reject with it. Without one they resolve. */
  drop(error) {
    this.pending.forEach((entry) => (error ? entry.reject?.(error) : entry.resolve?.()));
    this.requeue();
    this.unheard = [];
  }

  /**
   * @param {number} base The position of the next frame, in seconds.
   * @param {boolean} [hasBase] Whether that holds even if the next frame has another timestamp.
   */
  flush(base, hasBase = false) {
    this.drop();
    this.framer.reset();
    this.rebase(base);
    this.hasBase = hasBase;
  }

  /**
   * @param {number} base Empties the engine. Frames then count from this position, in seconds.
   * @param {boolean} [fadesIn] Whether the next frame is in mid-sound, because those before it were dropped.
   */
  rebase(base, fadesIn = false) {
    this.base = base;
    this.hasBase = false;
    this.schedule = null;
    this.heard = 0;
    this.epoch++;
    this.flushes++;
    this.fadesIn = fadesIn;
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
    let isCut = false;
    for (const entry of later) {
      isCut ||= entry.owner === owner && countOf(entry.frames) > 0;
      if (isCut && entry.isMark && entry.end) {
        entry.end.isCut = true;
        isCut = false;
      }
    }
    if (takenBack[0]?.first <= played) {
      this.rebase(position);
      // All that came before has been played, and nothing can now keep it from being heard.
      for (const { end } of this.unheard.splice(0)) {
        Object.assign(end ?? {}, { position: 0, flushes: this.flushes });
      }
    } else if (takenBack.length > 0) {
      this.sent = takenBack[0].first;
      this.sections.cut(this.sent);
      this.epoch++;
      this.announce('truncate', { position: this.sent });
    }
    for (const { end } of [...this.unheard, ...later].filter((entry) => entry.owner === owner)) {
      Object.assign(end ?? {}, { position: 0 });
    }
    later.forEach((entry) => entry.owner === owner && entry.resolve?.());
    this.requeue(later.filter((entry) => entry.owner !== owner));
    if (this.lastOwner === owner) {
      this.framer.reset();
    }
  }

  restart() {
    this.sent = this.heard;
    this.sections.cut(this.sent);
    this.sections.state.isScheduled = Number(this.schedule !== null);
    const time = dueAt(this.schedule, this.sections.secondsAt(this.heard));
    this.announce('flush', { start: this.heard, flushes: this.flushes, time, fadesIn: this.fadesIn });
  }
}
