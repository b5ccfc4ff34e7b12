import { BlobQueue } from './blobs.js';
import { changeLayout } from './chunks.js';
import { SessionType } from '../host/session.js';
import { boundBacklog, letPageRun, releaseBacklog } from './backlog.js';
import { OutputEventTarget } from './events.js';
import { WorkletChannel } from './channel.js';
import {
  checkOptions,
  checkPlaybackRate,
  checkVolume,
  findCapacity,
  findSpeakers,
  FORMAT_OPTIONS,
  range,
} from './options.js';
import { Field, playedAt, secondsAt } from '../../worklet/shared/status.js';
import { ClockFeed, sharedTime } from './schedule.js';
import { makeWritable, watchPipes } from './writable.js';
import { Writer } from './writer.js';

/** A pause resolves after this long at most, in case the device has stopped without an event. */
const PAUSE_TIMEOUT_MS = 1500;

const checkTime = range(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

/**
 * @typedef {'idle' | 'playing' | 'paused' | 'waiting-for-gesture' | 'suspended' | 'closed'} OutputState
 *
 * @typedef {object} OutputStats
 * @property {number} underruns The times that it ran dry with no drain() pending.
 * @property {number} buffered Seconds written and not yet played, with the writes that still wait.
 * @property {number} delay The seconds that it now aims to have queued: its live delay, or else its prebuffer.
 * @property {number} trim How much faster than nominal a live or scheduled output plays, as a fraction.
 *
 * @typedef {object} OutputHandle Post it to a Worker, with its `port` in the transfer list.
 * @property {MessagePort} port
 * @property {unknown} details
 */

/** @typedef {import('./chunks.js').Layout & { bufferDuration: number, prebuffer: number, isLive: boolean, sessionType: number, volume: number, playbackRate: number, useTimestamps: boolean }} Setup */

/** @typedef {{ id: number, volume: number, seconds: number }} Fade */

/** @param {string} message */
const invalidState = (message) => new DOMException(message, 'InvalidStateError');

/**
 * One continuous stream of sound. It is made by openOutput() or attachOutput().
 */
export class Output extends OutputEventTarget {
  #worklet;
  #setup;
  #blobs = new BlobQueue();
  #device;
  /** @type {Writer | null} Null once it has been handed off. */
  #writer;
  /** @type {Set<() => boolean>} The conditions that promises wait for. Each is checked at every update. */
  #waits = new Set();
  /** @type {WritableStream | null} */
  #writable = null;
  /** @type {OutputState} */
  #state = 'idle';
  /** @type {Error | null} */
  #error = null;
  #isPaused = false;
  #clock = new ClockFeed();
  /** @type {Fade | null} The latest fade of either thread, unless the volume has been set since. */
  #fade = null;
  /**
   * @type {MessagePort | null} Connects the page and a Worker. It carries settings, new channels and the reason for a
   *   close.
   */
  #peer = null;
  /** @type {Float64Array} The status at the last update. */
  #seen;
  #underruns = 0;
  /** The count of the engines that have been lost. */
  #limitedBefore = 0;
  /** @type {ArrayLike<number>} The writer's sections, for a thread that has handed it off. */
  #sections = [];
  #playhead = { flushes: 0, base: 0, frames: 0 };

  /**
   * @param {import('./channel.js').ChannelHandle} handle
   * @param {Setup} setup
   * @param {Partial<import('./writer.js').WriterState>} writing
   * @param {import('./slot.js').StreamSlot | null} device Null in a Worker.
   */
  constructor(handle, setup, writing, device) {
    super();
    this.#worklet = this.#connect(handle);
    this.#seen = this.#worklet.status;
    this.#setup = setup;
    this.#writer = new Writer(this.#worklet, setup, writing);
    this.#device = device;
    if (device) {
      device.listener = {
        change: () => this.#update(),
        loss: (error) => this.#dispatchError('devicelost', error),
        handle: (next) => this.#moveTo(next),
        failure: (error) => this.#end(error),
      };
      this.#sendSettings();
      // The worklet takes frames only after this flush's message, so they cannot overtake the settings.
      this.#writer.flush(0);
    }
    this.#state = this.#findState();
    if (this.#state === 'waiting-for-gesture') {
      // The caller cannot listen until openOutput() has resolved.
      setTimeout(() => this.#state === 'waiting-for-gesture' && this.#announceState());
    }
    watchPipes();
  }

  /** These three describe the bytes and arrays that are written next. */
  get sampleRate() {
    return this.#layout.sampleRate;
  }

  get channels() {
    return this.#layout.channels;
  }

  get format() {
    return this.#layout.format;
  }

  /**
   * How samples reach the audio thread: by shared memory on a cross-origin isolated page, otherwise by messages. On a
   * page with no AudioWorklet, the main thread plays them.
   */
  get transport() {
    return this.#worklet.transport;
  }

  get state() {
    return this.#state;
  }

  /** What closed it, if that was not close(). */
  get error() {
    return this.#error;
  }

  /** Linear, from 0 to 16. During a fade it is the target. */
  get volume() {
    return this.#setup.volume;
  }

  set volume(value) {
    checkVolume('volume', value);
    this.#set('volume', (this.#setup.volume = value));
    this.#fade = null;
    this.#checkWaits();
  }

  /** From 0.25 to 4. The pitch is kept. */
  get playbackRate() {
    return this.#setup.playbackRate;
  }

  set playbackRate(value) {
    checkPlaybackRate('playbackRate', value);
    this.#set('speed', (this.#setup.playbackRate = value));
  }

  /** Seconds of the written audio that have been heard. It goes back only where a flush or a first timestamp sets it. */
  get position() {
    const frames = this.#findHeard();
    return this.#playhead.base + this.#secondsAt(frames);
  }

  /** The frames of the mix of all outputs that the limiter has turned down since this one was opened. */
  get limitedFrames() {
    return this.#limitedBefore + this.#worklet.status[Field.LIMITED_FRAMES];
  }

  /** @returns {OutputStats} */
  get stats() {
    const { status } = this.#worklet;
    const writer = this.#writer;
    const played = writer?.played ?? status[Field.PLAYED];
    const buffered = (writer?.given ?? this.#secondsAt(status[Field.WRITTEN])) - this.#secondsAt(played);
    return {
      underruns: this.#underruns + status[Field.XRUNS] - this.#seen[Field.XRUNS],
      buffered,
      trim: status[Field.TRIM],
      delay: Math.round(status[Field.DELAY] * 1e4) / 1e4 || this.#setup.prebuffer,
    };
  }

  /**
   * Takes what write() takes. Closing it drains, and aborting it drops what it was given. After either, and after a
   * flush while it is locked, this gives a new one.
   *
   * @returns {WritableStream<import('./chunks.js').Chunk>}
   */
  get writable() {
    if (!this.#writable) {
      /** @type {WritableStream<import('./chunks.js').Chunk>} */
      const writable = (this.#writable = makeWritable({
        write: (chunk, owner) => this.#write(chunk, owner),
        drain: (owner) => this.#drain(owner),
        discard: (owner) => this.#discard(owner),
        release: () => (this.#writable = this.#writable === writable ? null : this.#writable),
      }));
    }
    return this.#writable;
  }

  /**
   * Queues a copy of `chunk`. Writes that are not awaited keep their order.
   *
   * @param {import('./chunks.js').Chunk} chunk
   * @param {{ timestamp?: number }} [options] The position of its first frame, in seconds. A gap before that becomes
   *   silence, and an overlap is dropped.
   * @returns {Promise<void>} Resolves once there was room for it, or once a flush or a close has dropped it. A live
   *   output makes room by dropping its oldest audio.
   */
  write(chunk, options) {
    return this.#write(chunk, undefined, options);
  }

  /**
   * Changes the format of the bytes and arrays that are written next. They follow the earlier ones with no gap.
   *
   * @param {Pick<import('./index.js').StreamOptions, 'sampleRate' | 'channels' | 'layout' | 'format'>} options What is
   *   left out stays as it is.
   */
  setFormat(options) {
    checkOptions(options, FORMAT_OPTIONS);
    const writer = this.#getWriter();
    const change = { ...options, ...findSpeakers(options, false) };
    findCapacity(this.#setup.bufferDuration, changeLayout(writer.framer.layout, change));
    const run = async () => {
      writer.release();
      writer.framer.reset();
      writer.framer.layout = changeLayout(writer.framer.layout, change);
    };
    if (this.#blobs.isEmpty) {
      writer.release();
      writer.framer.checkPartialFrame(null);
    }
    this.#blobs.add({ run, kind: 'format' });
  }

  /**
   * Unlike drain(), it ends nothing.
   *
   * @returns {Promise<boolean>} Resolves with true when all that was written before it has been heard, or with false
   *   once a flush, an abort or a close has cut that off.
   */
  async mark() {
    return Boolean(await this.#blobs.add({ run: () => this.#mark(), kind: 'mark' }));
  }

  async #mark() {
    let isHeard = false;
    if (this.#state !== 'closed') {
      const writer = this.#getWriter();
      const end = writer.mark();
      const isLost = () => end.isCut || writer.isFlushed(end);
      await this.#until(() => isLost() || (isHeard = this.#findHeard() >= end.position)).catch(() => {});
    }
    return isHeard;
  }

  /** @returns {Promise<void>} Resolves when the last frame written so far has been heard. Writing can go on. */
  drain() {
    return this.#drain();
  }

  /**
   * Drops all that has been written, and fades out what is sounding.
   *
   * @param {{ position?: number }} [options] The position of the next frame written. By default, the present one.
   * @returns {Promise<void>}
   */
  async flush(options = {}) {
    checkOptions(options, { position: checkTime });
    const writer = this.#getWriter();
    const base = options.position ?? this.position;
    this.#checkWaits(); // A mark may have been heard since the last update.
    writer.flush(base, options.position !== undefined);
    this.#blobs.drop();
    if (this.#writable?.locked) {
      this.#writable = null; // A pipe that is being stopped holds its lock for a while yet.
    }
    this.#update();
  }

  /** @returns {Promise<void>} Resolves when the sound has faded, and the position stands still. Only a live output loses frames. */
  async pause() {
    this.#setPaused(true);
    let isOverdue = false;
    const timer = setTimeout(() => {
      isOverdue = true;
      this.#update();
    }, PAUSE_TIMEOUT_MS);
    await this.#until(() => {
      const { status } = this.#worklet;
      const isQuiet =
        status[Field.IS_PAUSED] && !status[Field.IS_SOUNDING] && this.#findHeard() >= status[Field.PLAYED];
      return isQuiet || isOverdue || !this.#isPaused || this.#device?.isRunning() === false;
    });
    clearTimeout(timer);
  }

  /** @returns {Promise<void>} */
  async resume() {
    this.#setPaused(false);
  }

  /**
   * Has the audio at `position` heard at `time`, and holds what follows to that clock until a pause, a flush or the end
   * of a drain. Audio that comes too late is skipped. A paused output resumes.
   *
   * @param {number} time In milliseconds, on this thread's performance.now().
   * @returns {Promise<void>} Resolves at once.
   */
  async startAt(time) {
    checkTime('time', time);
    const writer = this.#getWriter();
    if (this.#setup.isLive) {
      throw invalidState('an output with liveDelay keeps its own time, and cannot start at another');
    }
    this.#clock.send(this.#worklet, this.#device, true);
    writer.startAt(sharedTime(time), this.#findHeard(), this.playbackRate);
    this.#setPaused(false);
  }

  /**
   * Moves the volume linearly from where it is now. The fade keeps the device's time, even while nothing sounds.
   *
   * @param {number} volume
   * @param {number} seconds
   * @returns {Promise<boolean>} Resolves with true when its end has been heard, or with false once another fade, a
   *   change of `volume` or a close has cut it short.
   */
  async fade(volume, seconds) {
    checkVolume('volume', volume);
    range(0, 600)('seconds', seconds);
    this.#checkOpen();
    const fade = (this.#fade = { id: Math.random(), volume, seconds });
    this.#setup.volume = volume;
    this.#set('fade', fade);
    this.#requestDevice();
    let isComplete = false;
    await this.#until(() => this.#fade !== fade || (isComplete = !this.#isFading())).catch(() => {});
    return isComplete;
  }

  /** @returns {Promise<void>} Fades out at once and frees the stream. To hear the end, drain first. */
  async close() {
    if (this.#state !== 'closed') {
      this.#checkWaits();
      this.#worklet.command('close');
      this.#end();
    }
  }

  /**
   * Gives up writing, flushing and draining to whoever passes the handle to attachOutput(). All else still works here.
   *
   * @returns {Promise<OutputHandle>} Resolves once the earlier writes have.
   */
  async handOff() {
    await this.#blobs.add({ run: async () => {} });
    const writer = this.#getWriter();
    await this.#until(() => {
      releaseBacklog(writer);
      writer.send();
      return writer.pending.size === 0;
    });
    this.#getWriter();
    Object.assign(this.#setup, writer.framer.layout);
    this.#sections = writer.sections.starts;
    this.#writer = null;
    const { port1, port2 } = new MessageChannel();
    const { port, ...memory } = this.#worklet.fork(port2);
    this.#connectPeer(port1);
    this.#requestDevice();
    return { port, details: { memory, setup: this.#setup, writing: writer.state } };
  }

  /**
   * @param {any} chunk
   * @param {object} [owner]
   * @param {{ timestamp?: number }} [options]
   */
  async #write(chunk, owner, options = {}) {
    checkOptions(options, { timestamp: checkTime });
    const isStamped = this.#setup.useTimestamps && Number.isFinite(chunk?.timestamp);
    const { timestamp = isStamped ? chunk.timestamp / 1e6 : undefined } = options;
    await this.#blobs.write(chunk, owner, (part, isFirst) =>
      this.#queue(part, owner, isFirst ? timestamp : undefined),
    );
  }

  /**
   * @param {unknown} chunk
   * @param {object} [owner]
   * @param {number} [timestamp]
   */
  async #queue(chunk, owner, timestamp) {
    const writer = this.#getWriter();
    const { given } = writer;
    const writing = writer.write(chunk, owner, timestamp);
    const seconds = writer.given - given;
    if (this.#setup.isLive) {
      // A packet that is longer than the delay is kept whole, to last until the next one.
      const packet = Math.min(seconds, this.#setup.bufferDuration / 2);
      boundBacklog(writer, this.#isHalted(), Math.max(this.stats.delay, packet));
    }
    this.#requestDevice();
    await writing;
    if (writer.isHolding) {
      await letPageRun(writer, seconds);
    }
  }

  /**
   * @param {object} [owner]
   * @returns {Promise<void>}
   */
  #drain(owner) {
    const run = async () => {
      const writer = this.#getWriter();
      const end = await writer.end(owner);
      await this.#until(() => writer.isFlushed(end) || this.#findHeard() >= end.position);
      this.#update(); // The clock may have passed the end since the state was found.
    };
    return this.#blobs.add({ run, owner });
  }

  /** @param {object} owner */
  #discard(owner) {
    const writer = this.#writer;
    if (writer && this.#state !== 'closed') {
      writer.discard(owner, this.position);
      this.#blobs.drop(owner);
      this.#update();
    }
  }

  /** @param {import('./channel.js').ChannelHandle} handle */
  #connect(handle) {
    return new WorkletChannel(handle, {
      update: () => this.#update(),
      closed: (error) => this.#end(error),
      peer: (port) => this.#connectPeer(port),
    });
  }

  /** @param {MessagePort} peer */
  #connectPeer(peer) {
    this.#peer = peer;
    if (this.#fade) {
      peer.postMessage({ op: 'fade', value: this.#fade }); // It began before the two were connected.
    }
    peer.onmessage = ({ data }) => {
      if (data?.port) {
        this.#moveTo(data);
      } else if (data?.op === 'pause') {
        this.#isPaused = data.value !== 0;
      } else if (data?.op === 'speed') {
        this.#setup.playbackRate = data.value;
      } else if (data?.op) {
        this.#fade = data.op === 'fade' ? data.value : null;
        this.#setup.volume = this.#fade?.volume ?? data.value;
        this.#checkWaits();
      } else {
        this.#end(data ? new Error(data) : undefined);
      }
    };
  }

  /**
   * The setting also goes straight to the other thread, since the engine that would pass it on may be lost just now.
   *
   * @param {'volume' | 'fade' | 'speed' | 'pause'} op
   * @param {number | Fade} value
   */
  #set(op, value) {
    this.#worklet.command(op, value);
    this.#peer?.postMessage({ op, value });
  }

  #isFading() {
    const { status } = this.#worklet;
    return this.#fade !== null && (status[Field.FADE_ID] !== this.#fade.id || status[Field.FADE_LEFT] > 0);
  }

  /** @param {Float64Array} [lost] The last status of a lost engine, from which a fade carries on. */
  #sendSettings(lost) {
    const fade = this.#fade;
    this.#worklet.command('volume', fade && lost ? lost[Field.GAIN] : this.volume);
    if (fade && lost) {
      fade.seconds = lost[Field.FADE_ID] === fade.id ? lost[Field.FADE_LEFT] : fade.seconds;
      this.#worklet.command('fade', fade);
    }
    this.#worklet.command('speed', this.playbackRate);
    this.#worklet.command('pause', Number(this.#isPaused));
  }

  /**
   * @param {import('./channel.js').ChannelHandle} handle A channel to the engine of the context that replaces a lost
   *   one.
   */
  #moveTo(handle) {
    const old = this.#worklet;
    this.#limitedBefore = this.limitedFrames;
    this.#worklet = this.#connect(handle);
    this.#seen = this.#worklet.status;
    if (this.#device) {
      this.#sendSettings(old.status);
    }
    if (this.#writer) {
      this.#writer.moveTo(this.#worklet);
    } else {
      const fork = this.#worklet.fork();
      this.#peer?.postMessage(fork, [fork.port]);
    }
    old.close();
    this.#update();
  }

  /** Tells the device whether it may sleep. A Worker cannot wake it, so it stays awake after a hand-off. */
  #requestDevice() {
    const isBusy = !this.#isPaused && (this.stats.buffered > 0 || this.#state === 'playing');
    this.#device?.requestSessionType(
      isBusy || this.#isFading() || !this.#writer ? this.#setup.sessionType : SessionType.NONE,
    );
  }

  /**
   * @param {string} type
   * @param {Error} error
   */
  #dispatchError(type, error) {
    this.dispatchEvent(new ErrorEvent(type, { error, message: error.message }));
  }

  #isHalted() {
    return this.#isPaused || Boolean(this.#device?.blockedState());
  }

  #checkOpen() {
    if (this.#state === 'closed') {
      throw this.#error ?? invalidState('the output is closed');
    }
  }

  #getWriter() {
    this.#checkOpen();
    if (!this.#writer) {
      throw invalidState('the output has been handed off');
    }
    return this.#writer;
  }

  /** @param {boolean} isPaused */
  #setPaused(isPaused) {
    this.#checkOpen();
    this.#isPaused = isPaused;
    this.#set('pause', Number(isPaused));
    this.#update();
  }

  get #layout() {
    return this.#writer?.framer.layout ?? this.#setup;
  }

  /** @param {number} frames Counted from the latest flush, as the result is. */
  #secondsAt(frames) {
    if (this.#worklet.status[Field.EPOCH] > 0) {
      this.#sections = this.#worklet.latest.subarray(Field.SECTIONS); // A new engine has none at first.
    }
    return secondsAt(this.#writer?.sections.starts ?? this.#sections, frames);
  }

  /** @returns {number} The frames heard since the latest flush. */
  #findHeard() {
    const { status } = this.#worklet;
    const { flushes, base } = this.#writer ?? { flushes: status[Field.FLUSHES], base: status[Field.BASE] };
    if (flushes >= this.#playhead.flushes) {
      this.#playhead = {
        flushes,
        base,
        frames: flushes > this.#playhead.flushes ? 0 : this.#playhead.frames,
      };
    }
    if (status[Field.FLUSHES] === this.#playhead.flushes && this.#state !== 'closed') {
      const frames = playedAt(status, this.#device?.heardFrame() ?? status[Field.HEARD_FRAME]);
      this.#playhead.frames = Math.max(this.#playhead.frames, frames);
    }
    return this.#playhead.frames;
  }

  /**
   * @param {() => boolean | number} holds
   * @returns {Promise<void>} Resolves once the condition holds or the output is closed. It rejects if the output
   *   fails.
   */
  #until(holds) {
    return new Promise((resolve, reject) => {
      this.#waits.add(() => {
        const isOver = this.#state === 'closed' || Boolean(holds());
        if (isOver) {
          (this.#error ? reject : resolve)(/** @type {undefined} */ (this.#error ?? undefined));
        }
        return isOver;
      });
      this.#checkWaits();
    });
  }

  #checkWaits() {
    this.#waits.forEach((isOver) => isOver() && this.#waits.delete(isOver));
  }

  /** @returns {OutputState} */
  #findState() {
    const { status } = this.#worklet;
    const heard = this.#findHeard();
    // A late report may still say that it sounds, when all that was sent has been heard.
    const isSounding = status[Field.IS_SOUNDING] && heard < (this.#writer?.sent ?? Infinity);
    const isHeard =
      status[Field.FLUSHES] >= this.#playhead.flushes && (heard < status[Field.PLAYED] || isSounding);
    return this.#isPaused ? 'paused' : (this.#device?.blockedState() ?? (isHeard ? 'playing' : 'idle'));
  }

  /** @param {OutputState} state */
  #enter(state) {
    if (state !== this.#state) {
      this.#state = state;
      this.#announceState();
    }
  }

  #announceState() {
    const state = this.#state;
    this.dispatchEvent(new Event('statechange'));
    if (state === 'waiting-for-gesture') {
      this.dispatchEvent(new Event('waitingforgesture'));
    }
  }

  #update() {
    if (this.#state === 'closed') {
      return;
    }
    const { status } = this.#worklet;
    const before = this.#seen;
    const underruns = status[Field.XRUNS] - before[Field.XRUNS];
    this.#seen = status;
    this.#underruns += underruns;
    if (!this.#writer || !this.#device) {
      /**
       * @type {(field: number, own: number) => number} Takes a setting from the status if it has changed there, since
       *   the other thread may have set it.
       */
      const latest = (field, own) => (status[field] === before[field] ? own : status[field]);
      this.#isPaused = latest(Field.IS_PAUSED, Number(this.#isPaused)) !== 0;
      this.#setup.volume = latest(Field.VOLUME, this.volume);
      this.#setup.playbackRate = latest(Field.SPEED, this.playbackRate);
    }
    if (this.#writer && !this.#isHalted()) {
      releaseBacklog(this.#writer);
    }
    if (status[Field.DUE]) {
      this.#clock.send(this.#worklet, this.#device);
    }
    this.#writer?.send();
    this.#enter(this.#findState());
    this.#checkWaits();
    this.#requestDevice();
    if (underruns > 0) {
      this.dispatchEvent(new Event('underrun'));
    }
  }

  /** @param {Error} [error] */
  #end(error) {
    if (this.#state === 'closed') {
      return;
    }
    this.#findHeard();
    if (error) {
      this.#error = error;
      this.#worklet.command('close');
    }
    this.#worklet.close();
    this.#peer?.postMessage(error?.message);
    this.#peer?.close();
    this.#device?.release();
    this.#writer?.drop(error);
    this.#blobs.drop(undefined, error);
    this.#enter('closed');
    this.#checkWaits();
    if (error) {
      this.#dispatchError('error', error);
    }
  }
}
