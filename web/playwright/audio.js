// The `audio` of a test: it records a page, waits for its sound, and makes faults happen to it.

import { setTimeout as sleep } from 'node:timers/promises';

import { fromDb, THRESHOLD_DB } from './analysis/level.js';
import { loadSound } from './files.js';
import { command, commandAll } from './frames.js';
import { MAX_BLOCKED_SECONDS, now } from './listener.js';
import { checkOptions, MAX_SAMPLES } from './options.js';
import { MARGIN_SECONDS, Recorder } from './recorder.js';
import { Recording } from './recording.js';

/** @type {Record<'sampleRate' | 'channels', import('./options.js').Range>} */
const FORMAT = { sampleRate: [3000, 768000, 48000], channels: [1, 8, 2] };

/** @type {Record<'thresholdDb' | 'timeout', import('./options.js').Range>} */
const WAIT = { thresholdDb: [-Infinity, 0, THRESHOLD_DB], timeout: [0, Infinity, 10000] };

/**
 * @typedef {object} FormatOptions
 * @property {number} [sampleRate] By default 48,000.
 * @property {number} [channels] From 1 to 8. By default 2.
 *
 * @typedef {object} WaitOptions
 * @property {number} [timeout] In milliseconds. By default 10,000, and 0 is for ever.
 * @property {number} [thresholdDb] The peak level in dBFS above which there is sound. By default -60.
 *
 * @typedef {object} SilenceOptions
 * @property {number} [silence] How many seconds of silence end the sound. By default 0.5.
 *
 * @typedef {object} RecordingInProgress
 * @property {() => Promise<Recording>} stop Resolves with all that the page has played since the start.
 */

/**
 * @param {import('./recorder.js').Format} format
 * @param {number} [seconds]
 */
function checkFormat({ sampleRate, channels }, seconds = 0) {
  if (!Number.isInteger(sampleRate) || !Number.isInteger(channels)) {
    throw new RangeError(`sampleRate and channels must be whole numbers, not ${sampleRate} and ${channels}.`);
  }
  const most = Math.floor(MAX_SAMPLES / sampleRate / channels);
  if (seconds > most) {
    throw new RangeError(`A recording of ${seconds} s is too long. The longest in this format is ${most} s.`);
  }
  return { sampleRate, channels };
}

/** One recording or wait, from its start until it is closed. */
class Take {
  startTime = now();
  #listener;

  /**
   * @param {import('./listener.js').Listener} listener
   * @param {{ format?: import('./recorder.js').Format, threshold?: number }} options
   */
  constructor(listener, options) {
    this.#listener = listener;
    this.recorder = new Recorder({ startTime: this.startTime, ...options });
    this.close = listener.subscribe(this.recorder);
  }

  /** How many seconds every source has delivered. */
  get heard() {
    const reaches = this.#listener.pendingSources.map((source) => this.recorder.reachOf(source));
    return Math.min(this.#listener.settledTime - this.startTime, ...reaches);
  }

  /** For how many seconds there has been no sound. */
  get silence() {
    return this.heard - (this.recorder.soundEnd ?? 0);
  }

  /**
   * @param {() => boolean} isDone
   * @param {number} [timeout] In milliseconds from the start.
   * @param {() => string} [describe] Says what is still so when the time is up.
   */
  async until(isDone, timeout = 0, describe) {
    do {
      if (timeout > 0 && now() - this.startTime > timeout / 1000) {
        throw Object.assign(new Error(`After ${timeout} ms, ${describe?.()}.`), { name: 'TimeoutError' });
      }
      await this.#listener.tick();
      this.recorder.checkLength(this.heard - 1);
      if (this.recorder.failure) {
        throw this.recorder.failure;
      }
    } while (!isDone());
  }
}

export class PageAudio {
  #page;
  #listener;
  #onRecording;

  /**
   * @param {import('./frames.js').Page} page
   * @param {import('./listener.js').Listener} listener
   * @param {import('./microphone.js').Microphone} microphone
   * @param {(recording: Recording) => void} onRecording
   */
  constructor(page, listener, microphone, onRecording) {
    this.#page = page;
    this.#listener = listener;
    this.#onRecording = onRecording;
    /** @readonly */
    this.microphone = microphone;
  }

  /**
   * Records from the moment of the call.
   *
   * @param {{ seconds: number } & FormatOptions} options
   * @returns {Promise<Recording>}
   */
  async record(options) {
    const { seconds, ...format } = checkOptions(options, { seconds: [0, Infinity], ...FORMAT });
    return this.#finish(
      new Take(this.#listener, { format: checkFormat(format, seconds) }),
      async () => seconds,
    );
  }

  /**
   * @param {FormatOptions} [options]
   * @returns {Promise<RecordingInProgress>}
   */
  async startRecording(options) {
    const take = new Take(this.#listener, { format: checkFormat(checkOptions(options, FORMAT)) });
    const findLength = async () => {
      const stopTime = now();
      await take.until(() => this.#listener.pendingSources.every(({ lastTime }) => lastTime >= stopTime));
      return Math.max(stopTime - take.startTime, take.recorder.reach);
    };
    /** @type {Promise<Recording> | undefined} */
    let result;
    return { stop: () => (result ??= this.#finish(take, findLength)) };
  }

  /**
   * Records from the moment of the call until there has been sound, and then silence.
   *
   * @param {SilenceOptions & WaitOptions & FormatOptions} [options]
   * @returns {Promise<Recording>}
   */
  async recordUntilSilence(options) {
    const ranges = {
      silence: /** @type {import('./options.js').Range} */ ([0, 60, 0.5]),
      ...WAIT,
      ...FORMAT,
    };
    const { silence, timeout, thresholdDb, ...format } = checkOptions(options, ranges);
    const take = new Take(this.#listener, { format: checkFormat(format), threshold: fromDb(thresholdDb) });
    return this.#finish(take, async () => {
      const hasSounded = () => take.recorder.soundEnd !== undefined;
      await take.until(
        () => hasSounded() && take.silence > silence,
        timeout,
        () => (hasSounded() ? this.#describeSound(thresholdDb) : this.#describeSilence(thresholdDb)),
      );
      return Number(take.recorder.soundEnd) + silence;
    });
  }

  /**
   * Resolves once the page has made a sound since the call.
   *
   * @param {WaitOptions} [options]
   * @returns {Promise<void>}
   */
  async waitForSound(options) {
    const { timeout, thresholdDb } = checkOptions(options, WAIT);
    const take = new Take(this.#listener, { threshold: fromDb(thresholdDb) });
    const hasSounded = () => take.recorder.soundEnd !== undefined;
    await take.until(hasSounded, timeout, () => this.#describeSilence(thresholdDb)).finally(take.close);
  }

  /**
   * Resolves once the page has been silent for a while since the call.
   *
   * @param {SilenceOptions & WaitOptions} [options]
   * @returns {Promise<void>}
   */
  async waitForSilence(options) {
    const { silence, timeout, thresholdDb } = checkOptions(options, { silence: [0, 60, 0.5], ...WAIT });
    const take = new Take(this.#listener, { threshold: fromDb(thresholdDb) });
    const describe = () =>
      take.recorder.soundEnd === undefined
        ? `the page has not yet been heard for ${silence} s`
        : this.#describeSound(thresholdDb);
    await take.until(() => take.silence > silence, timeout, describe).finally(take.close);
  }

  /**
   * Decodes a file, so that a matcher or the microphone can take a part of it.
   *
   * @param {import('./files.js').SoundInput} file
   * @returns {Promise<Recording>}
   */
  async load(file) {
    return new Recording(await loadSound(file, this.#page), this.#page);
  }

  /**
   * Keeps the top frame's main thread busy, and resolves when it is free again.
   *
   * @param {{ seconds: number }} options
   * @returns {Promise<void>}
   */
  async blockMainThread(options) {
    const { seconds } = checkOptions(options, { seconds: [0, MAX_BLOCKED_SECONDS / 2] });
    await command(this.#page.mainFrame(), 'blockMainThread', seconds);
  }

  /**
   * Suspends every running AudioContext behind the page's back. The page may resume them itself.
   *
   * @param {{ seconds?: number }} [options] With `seconds`, it waits for that long and then calls resume().
   * @returns {Promise<void>}
   */
  suspend(options) {
    return this.#stopContexts(false, options);
  }

  /**
   * Interrupts every running AudioContext, as a telephone call does. The page cannot resume them.
   *
   * @param {{ seconds?: number }} [options] With `seconds`, it waits for that long and then calls resume().
   * @returns {Promise<void>}
   */
  interrupt(options) {
    return this.#stopContexts(true, options);
  }

  /** Ends suspend() and interrupt(). */
  async resume() {
    await commandAll(this.#page, 'resume');
  }

  /**
   * @param {boolean} asInterruption
   * @param {unknown} options
   */
  async #stopContexts(asInterruption, options) {
    const { seconds } = checkOptions(options, { seconds: [0, Infinity, Infinity] });
    const counts = await commandAll(this.#page, 'suspend', asInterruption);
    if (!asInterruption && !counts.some(Boolean)) {
      throw new Error('The page has no running AudioContext to suspend. Wait for its sound first.');
    }
    if (seconds < Infinity) {
      await sleep(1000 * seconds);
      await this.resume();
    }
  }

  /**
   * @param {Take} take
   * @param {() => Promise<number>} findLength
   */
  async #finish(take, findLength) {
    let seconds = 0;
    try {
      seconds = await findLength();
      await take.until(() => take.heard >= seconds + MARGIN_SECONDS);
    } finally {
      take.close();
    }
    const recording = new Recording(await take.recorder.mix(seconds), this.#page);
    this.#onRecording(recording);
    return recording;
  }

  #nameSources() {
    const playing = this.#listener.pendingSources.filter(({ state }) => state === 'playing');
    return [...new Set(playing.map(({ name }) => name))].join(' and ');
  }

  /** @param {number} thresholdDb */
  #describeSilence(thresholdDb) {
    const names = this.#nameSources();
    const cause = names
      ? `Only silence comes from ${names}`
      : 'No AudioContext is running and no element is playing, so the page may be waiting for a click';
    return `the page has made no sound above ${thresholdDb} dBFS. ${cause}`;
  }

  /** @param {number} thresholdDb */
  #describeSound(thresholdDb) {
    const names = this.#nameSources();
    return `the page has not yet stayed below ${thresholdDb} dBFS for long enough${names && `. It is playing ${names}`}`;
  }
}
