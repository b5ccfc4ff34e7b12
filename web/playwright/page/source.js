// Sends one source's blocks to the test in batches, and works out where the source stood still.

import { toBase64 } from './base64.js';
import { now, report, TIME_ORIGIN } from './link.js';

const BATCH_SECONDS = 0.04;

/** A block that is late by more than this follows a gap, if the source has stopped since the one before. */
const LEAST_GAP_SECONDS = 0.005;

/** A busy machine makes blocks late, which is no fault of the page. With no stop to explain it, only this much is a gap. */
const STALL_SECONDS = 0.5;

/** Blocks come in bursts, so lateness is judged against the latest block in this much of the past. */
const BURST_SECONDS = 0.5;

/**
 * @typedef {object} Block
 * @property {Float32Array[]} channels
 * @property {number} sampleRate
 * @property {() => number} getTime When it was rendered. A tap knows this better once it has seen the next few.
 */

/** @type {Set<Source>} Those that the test takes to be playing or unhearable. */
export const activeSources = new Set();

let nextId = 0;

export class Source {
  /** @type {import('../protocol.js').SourceState} */
  #state = 'idle';
  #reason = '';
  #id = nextId++;
  /** @type {Block[]} */
  #batch = [];
  /** The duration of all its blocks. */
  #position = 0;
  /** The time since the last block that was sent. */
  #unsentSeconds = 0;
  /** @type {{ position: number, offset: number }[]} For recent blocks, the time of rendering less the position. */
  #offsets = [];
  #stoppedAt = -Infinity;
  /** @type {Block | undefined} */
  #lastBlock;
  #owner;

  /**
   * @param {object} owner
   * @param {() => string} owner.getName
   * @param {() => void} owner.refresh Calls setState() with the present state.
   * @param {(time: number) => number} [owner.getGain] The gain that the browser applied after the tap.
   * @param {boolean} [owner.isContinuous] Its tap gives blocks of silence while it stands still.
   */
  constructor(owner) {
    this.#owner = owner;
    this.refresh = owner.refresh;
  }

  /**
   * @param {import('../protocol.js').SourceState} state
   * @param {string} [reason] Why it is unhearable.
   */
  setState(state, reason = '') {
    if (state === this.#state && reason === this.#reason) {
      return;
    }
    [this.#state, this.#reason] = [state, reason];
    activeSources[state === 'idle' ? 'delete' : 'add'](this);
    if (state !== 'playing') {
      this.markStop();
    }
    this.flush(true);
  }

  /** Says that the source may have stood still just now, as in a seek. */
  markStop() {
    this.#stoppedAt = this.#owner.isContinuous ? -Infinity : now();
  }

  /** Whether blocks seem to be waiting in the tap's queue, as they do after the main thread was blocked. */
  get isBehind() {
    const block = this.#lastBlock;
    return (
      !block || now() - block.getTime() > (2 * block.channels[0].length) / block.sampleRate + BATCH_SECONDS
    );
  }

  /** Resolves when the tap's queue is empty. The page may have faked the timers, so this yields by messages. */
  async catchUp() {
    const { port1, port2 } = new MessageChannel();
    for (
      let block = this.#lastBlock, since = now(), quietTurns = 0;
      quietTurns < 20 || now() - since < 0.005;
      quietTurns++
    ) {
      port1.postMessage(null);
      await new Promise((resolve) => (port2.onmessage = resolve));
      if (block !== this.#lastBlock) {
        [block, since, quietTurns] = [this.#lastBlock, now(), 0];
      }
    }
    port1.close();
  }

  /** @param {Block} block */
  add(block) {
    this.#batch.push(block);
    this.#lastBlock = block;
    const seconds = (this.#batch.length * block.channels[0].length) / block.sampleRate;
    if (this.#state !== 'playing' || seconds >= BATCH_SECONDS) {
      this.flush();
    }
  }

  /** @param {boolean} [evenIfEmpty] */
  flush(evenIfEmpty = false) {
    const blocks = this.#batch.splice(0).flatMap((block) => this.#encode(block));
    if (blocks.length > 0 || evenIfEmpty) {
      const name = this.#owner.getName();
      report({ type: 'source', id: this.#id, name, state: this.#state, reason: this.#reason, blocks });
    }
  }

  /**
   * @param {Block} block
   * @returns {import('../protocol.js').EncodedBlock[]} Nothing, for the silence of a source that is not playing.
   */
  #encode({ channels, sampleRate, getTime }) {
    const time = getTime();
    const gain = this.#owner.getGain?.(time) ?? 1;
    const isSilent = gain === 0 || channels.every((samples) => samples.every((sample) => sample === 0));
    const frameCount = channels[0].length;
    const duration = frameCount / sampleRate;
    const gap = this.#unsentSeconds + this.#advance(time, duration);
    this.#unsentSeconds = isSilent && this.#state !== 'playing' ? gap + duration : 0;
    if (this.#unsentSeconds > 0) {
      return [];
    }
    const heard = isSilent
      ? []
      : channels.map((all) => (gain === 1 ? all : all.map((sample) => gain * sample)));
    return [{ time: TIME_ORIGIN + time, gap, sampleRate, frameCount, channels: heard.map(toBase64) }];
  }

  /**
   * @param {number} time
   * @param {number} duration
   * @returns {number} The gap before a block that was rendered at `time`.
   */
  #advance(time, duration) {
    const offset = time - this.#position;
    const last = this.#offsets.at(-1);
    const lateness = last ? offset - Math.max(...this.#offsets.map((recent) => recent.offset)) : 0;
    const hasStopped = last && this.#stoppedAt > last.position + last.offset - BURST_SECONDS / 4;
    const gap = lateness > (hasStopped ? LEAST_GAP_SECONDS : STALL_SECONDS) ? lateness : 0;
    if ((gap > 0 || !last) && this.#stoppedAt < time + BURST_SECONDS / 4) {
      this.#stoppedAt = -Infinity; // One stop explains one gap.
    }
    this.#offsets = this.#offsets.filter(({ position }) => position > this.#position - BURST_SECONDS);
    this.#offsets.push({ position: this.#position, offset });
    this.#position += duration;
    return gap;
  }
}
