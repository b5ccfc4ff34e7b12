// Takes in the reports of all a page's frames, puts them on the test's clock, and knows how far the page has been heard.

import { setTimeout as sleep } from 'node:timers/promises';

import { command, decodeSamples } from './frames.js';

/** This much of the past is kept, for the report of a failed test. */
export const HISTORY_SECONDS = 10;

/** Waits are counted in ticks and not by the clock, so that a busy test process does not take its own delay for silence. */
const TICK_MS = 20;

/** A report may take this many ticks to arrive. */
const TRANSIT_TICKS = 8;

/** A playing source that sends nothing for this many ticks is asked about. */
const PROBE_TICKS = 25;

/** If its frame answers this often and the source still sends nothing, the source has stalled. */
const STALL_PROBES = 4;

/** The blocks that a document has not sent go with it. If it was blocked for this many ticks, their loss is an error. */
const LOST_TICKS = 50;

export const MAX_BLOCKED_SECONDS = 60;

/**
 * @typedef {object} Source
 * @property {import('./frames.js').Frame} frame
 * @property {string} documentId
 * @property {string} name
 * @property {import('./protocol.js').SourceState} state
 * @property {string} reason
 * @property {number} lastTime Of its latest block.
 * @property {number} lastTick When it last reported, or its frame last answered for it.
 * @property {number} probeCount How often it has been asked about since its latest block.
 * @property {number} [probedAt] When its frame was asked a question that is not yet answered.
 *
 * @typedef {object} Block
 * @property {Source} source
 * @property {number} time When it was rendered, on the clock of now().
 * @property {number} gap
 * @property {number} sampleRate
 * @property {number} frameCount
 * @property {Float32Array[]} channels Digital silence has none.
 *
 * @typedef {{ add(block: Block): void, fail(error: Error): void }} Subscriber
 */

/** @returns {number} Seconds on the test's clock. */
export const now = () => performance.now() / 1000;

/** @param {Source} source */
const explain = ({ name, reason }) =>
  new Error(`The page plays sound that cannot be heard, from ${name}: ${reason}.`);

export class Listener {
  /** @type {Block[]} */
  history = [];
  /** Every source that began before this time has been reported. */
  settledTime = -Infinity;

  /** @type {Map<string, Source>} */
  #sources = new Map();
  /** @type {Set<Subscriber>} */
  #subscribers = new Set();
  /** The test's clock less the browser's. The report that was quickest to arrive tells it best. */
  #clockOffset = Infinity;
  #tickCount = 0;
  /** @type {number[]} */
  #tickTimes = [];
  /** @type {Promise<void> | undefined} */
  #nextTick;
  /** @type {Error | undefined} */
  #failure;

  /** @param {import('./frames.js').Page} page */
  constructor(page) {
    page.on('framedetached', (frame) => this.#retire((source) => source.frame === frame));
    page.on('close', () => this.#fail('The page was closed, so there is no more to hear.'));
    page.on('crash', () => this.#fail('The page crashed, so there is no more to hear.'));
  }

  /** @param {number} sentAt A reading of the browser's clock that has just arrived. */
  synchronize(sentAt) {
    this.#clockOffset = Math.min(this.#clockOffset, now() - sentAt);
  }

  /**
   * @param {import('./frames.js').Frame} frame
   * @param {import('./protocol.js').Report} report
   */
  receive(frame, report) {
    const { documentId } = report;
    this.synchronize(report.sentAt);
    if (report.type === 'pagehide') {
      this.#retire((source) => source.documentId === documentId);
    }
    if (report.type !== 'source') {
      return;
    }
    const key = `${documentId}/${report.id}`;
    const { name, state, reason } = report;
    const known = this.#sources.get(key) ?? { frame, documentId, lastTime: -Infinity, probeCount: 0 };
    const source = Object.assign(known, { name, state, reason, lastTick: this.#tickCount });
    this.#sources.set(key, source);
    if (state === 'unhearable') {
      this.#subscribers.forEach((subscriber) => subscriber.fail(explain(source)));
    }
    for (const { time, channels, ...format } of report.blocks) {
      const block = {
        ...format,
        source,
        time: time + this.#clockOffset,
        channels: channels.map(decodeSamples),
      };
      Object.assign(source, { lastTime: block.time, probeCount: 0 });
      this.history.push(block);
      this.#subscribers.forEach((subscriber) => subscriber.add(block));
    }
    const firstKept = this.history.findIndex(({ time }) => time > now() - HISTORY_SECONDS);
    this.history.splice(0, Math.max(0, firstKept));
  }

  /**
   * @param {Subscriber} subscriber It first gets the history.
   * @returns {() => void} Ends the subscription.
   */
  subscribe(subscriber) {
    this.history.forEach((block) => subscriber.add(block));
    this.#subscribers.add(subscriber);
    return () => void this.#subscribers.delete(subscriber);
  }

  /** @returns {Source[]} Those that may have more blocks to send. */
  get pendingSources() {
    return [...this.#sources.values()].filter(
      ({ state, lastTick }) => state === 'playing' || this.#tickCount - lastTick < TRANSIT_TICKS,
    );
  }

  /** Waits a moment for more reports. Rejects if the page cannot be heard. */
  async tick() {
    await (this.#nextTick ??= sleep(TICK_MS).then(() => {
      this.#nextTick = undefined;
      this.#tickCount++;
      this.#tickTimes = [...this.#tickTimes.slice(-TRANSIT_TICKS), now()];
      this.settledTime = this.#tickTimes.length > TRANSIT_TICKS ? this.#tickTimes[0] : -Infinity;
      this.pendingSources.forEach((source) => this.#probeIfLate(source));
    }));
    if (this.#failure) {
      throw this.#failure;
    }
    for (const source of this.#sources.values()) {
      if (source.state === 'unhearable' && (await this.#isPresent(source)) && source.state === 'unhearable') {
        throw explain(source);
      }
      if (now() - (source.probedAt ?? Infinity) > MAX_BLOCKED_SECONDS) {
        throw new Error(`The page's main thread has been blocked for more than ${MAX_BLOCKED_SECONDS} s.`);
      }
    }
  }

  /**
   * Waits for as long as the source's frame is blocked. A document that goes does not always get to say so.
   *
   * @param {Source} asked
   */
  async #isPresent(asked) {
    const { frame, documentId } = asked;
    const answer = await command(frame, 'flush').catch(() => undefined);
    if (answer === undefined && this.#tickCount - asked.lastTick > LOST_TICKS && asked.state === 'playing') {
      const reason = 'the page was left while it was blocked, before its last sound could be read';
      this.#subscribers.forEach((subscriber) => subscriber.fail(explain({ ...asked, reason })));
    }
    const isPresent = answer === documentId;
    if (!isPresent) {
      this.#retire((source) => source.documentId === documentId);
    }
    return isPresent;
  }

  /** @param {Source} source */
  async #probeIfLate(source) {
    if (source.probedAt !== undefined || this.#tickCount - source.lastTick < PROBE_TICKS) {
      return;
    }
    source.probedAt = now();
    await this.#isPresent(source);
    Object.assign(source, {
      probedAt: undefined,
      lastTick: this.#tickCount,
      probeCount: source.probeCount + 1,
    });
    if (source.state === 'playing' && source.probeCount >= STALL_PROBES) {
      source.state = source.lastTime > -Infinity ? 'idle' : 'unhearable';
      source.reason = 'it says that it is playing, and renders nothing. The browser may have no sound device';
    }
  }

  /** @param {(source: Source) => boolean} isGone */
  #retire(isGone) {
    for (const [key, source] of this.#sources) {
      if (isGone(source)) {
        this.#sources.delete(key);
      }
    }
  }

  /** @param {string} message */
  #fail(message) {
    this.#failure ??= new Error(message);
  }
}
