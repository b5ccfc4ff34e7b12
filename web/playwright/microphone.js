// The microphone that a page gets from getUserMedia(), and that the test speaks into.

import { setTimeout as sleep } from 'node:timers/promises';

import { fromDb } from './analysis/level.js';
import { convert } from './convert.js';
import { loadSound } from './files.js';
import { command, commandAll, runCommand } from './frames.js';
import { now } from './listener.js';
import { checkNumber, checkOptions, MAX_SAMPLES } from './options.js';
import { COMMANDS, MICROPHONE_RATE } from './protocol.js';
import { encodeFloatWav } from './wav.js';

/** A page needs a moment to connect a microphone that it has just been given, and would miss the first word. */
const CONNECT_SECONDS = 0.3;

/** The last frames take this long to get through a track, so this much silence follows them. */
const TAIL_SECONDS = 0.1;

const MAX_SECONDS = MAX_SAMPLES / 2 / MICROPHONE_RATE;

/** A tone fades in and out over this many frames, so that it does not click. */
const FADE_FRAMES = 240;

/** @type {import('./options.js').Range} */
const TIMEOUT = [0, Infinity, 5000];

/**
 * @typedef {object} PlayOptions
 * @property {number} [timeout] How long to wait for the page to open the microphone, in milliseconds. By default 5,000, and 0 is for ever.
 *
 * @typedef {object} ToneOptions
 * @property {number} [seconds] By default 1.
 * @property {number} [peakDb] In dBFS. By default -12.
 */

export class Microphone {
  /** @type {import('./protocol.js').MicrophoneState} */
  #state = { version: 0, isDenied: false, isUnplugged: false };
  /** Counts the calls of stop(), so that it also ends a play() that is still waiting. */
  #stopCount = 0;
  #page;
  #openings;

  /**
   * @param {import('./frames.js').Page} page
   * @param {Map<import('./frames.js').Frame, number>} openings When each frame last opened the microphone.
   */
  constructor(page, openings) {
    this.#page = page;
    this.#openings = openings;
  }

  /**
   * Waits until the page has the microphone open, plays the sound into it, and resolves when the sound is over.
   *
   * @param {import('./files.js').SoundInput} sound
   * @param {PlayOptions} [options]
   * @returns {Promise<void>}
   */
  async play(sound, options) {
    const { timeout } = checkOptions(options, { timeout: TIMEOUT });
    const stopCount = this.#stopCount;
    const loaded = await loadSound(sound, this.#page);
    checkNumber("The sound's length in seconds", loaded.channels[0].length / loaded.sampleRate, [
      0,
      MAX_SECONDS,
    ]);
    const { sampleRate } = loaded;
    const { channels } = await convert(loaded, { sampleRate, channels: Math.min(2, loaded.channels.length) });
    const padded = channels.map((samples) => {
      const longer = new Float32Array(samples.length + Math.round(TAIL_SECONDS * sampleRate));
      longer.set(samples);
      return longer;
    });
    const file = encodeFloatWav({ sampleRate: Math.round(sampleRate), channels: padded }).toString('base64');
    const frames = await this.#waitUntilOpen(timeout, () => stopCount !== this.#stopCount);
    // A frame that is left in the middle of the sound has only stopped listening.
    await Promise.allSettled(frames.map((frame) => command(frame, 'play', file)));
  }

  /**
   * Plays a sine, as play() does.
   *
   * @param {number} hz
   * @param {ToneOptions & PlayOptions} [options]
   * @returns {Promise<void>}
   */
  async playTone(hz, options) {
    const step = (2 * Math.PI * checkNumber('hz', hz, [1, MICROPHONE_RATE / 2])) / MICROPHONE_RATE;
    const { seconds, peakDb, timeout } = checkOptions(options, {
      seconds: [0, MAX_SECONDS, 1],
      peakDb: [-Infinity, 0, -12],
      timeout: TIMEOUT,
    });
    const length = Math.round(seconds * MICROPHONE_RATE);
    const samples = new Float32Array(length).map(
      (_, frame) =>
        fromDb(peakDb) * Math.min(1, Math.min(frame, length - frame) / FADE_FRAMES) * Math.sin(step * frame),
    );
    await this.play({ sampleRate: MICROPHONE_RATE, channels: [samples] }, { timeout });
  }

  /** Ends all that is playing. The microphone stays open, and is silent. */
  async stop() {
    this.#stopCount++;
    await commandAll(this.#page, 'stopPlaying');
  }

  /** Makes getUserMedia() reject with a NotAllowedError, and ends the tracks that are open. */
  deny() {
    return this.#change({ isDenied: true });
  }

  /** Undoes deny(). */
  allow() {
    return this.#change({ isDenied: false });
  }

  /** Takes the microphone off the list of devices, and ends its tracks. getUserMedia() rejects with a NotFoundError. */
  unplug() {
    return this.#change({ isUnplugged: true });
  }

  /** Undoes unplug(). */
  plugIn() {
    return this.#change({ isUnplugged: false });
  }

  /** @param {{ isDenied?: boolean, isUnplugged?: boolean }} change */
  async #change(change) {
    const state = (this.#state = { ...this.#state, ...change, version: this.#state.version + 1 });
    await this.#page.addInitScript(runCommand, {
      key: COMMANDS,
      name: 'setMicrophoneState',
      argument: state,
    });
    await commandAll(this.#page, 'setMicrophoneState', state);
  }

  /**
   * @param {number} timeout
   * @param {() => boolean} isStopped
   * @returns {Promise<import('./frames.js').Frame[]>} The frames that are listening.
   */
  async #waitUntilOpen(timeout, isStopped) {
    const deadline = now() + (timeout / 1000 || Infinity);
    while (!isStopped()) {
      for (const [frame, openedAt] of [...this.#openings]) {
        const isOpen = await command(frame, 'isMicrophoneOpen').catch(() => false);
        if (!isOpen && this.#openings.get(frame) === openedAt) {
          this.#openings.delete(frame);
        }
      }
      if (this.#openings.size > 0) {
        await sleep(1000 * Math.max(0, Math.max(...this.#openings.values()) + CONNECT_SECONDS - now()));
        return isStopped() ? [] : [...this.#openings.keys()];
      }
      if (now() > deadline || this.#page.isClosed()) {
        throw new Error(`Nothing is listening to the microphone: ${this.#explain(timeout)}.`);
      }
      await sleep(20);
    }
    return [];
  }

  /** @param {number} timeout */
  #explain(timeout) {
    if (this.#page.isClosed()) {
      return 'the page was closed';
    }
    if (this.#state.isDenied || this.#state.isUnplugged) {
      return `the test has ${this.#state.isDenied ? 'denied' : 'unplugged'} it`;
    }
    return `the page did not call getUserMedia() within ${timeout} ms. That function needs localhost or https`;
  }
}
