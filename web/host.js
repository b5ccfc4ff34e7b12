// Keeps the audio graph running while the engine wants sound, and tells the engine how that is going.
// No sample passes through here, so a busy page delays only the news.

import { DEFAULT_OUTPUT_ID, Result, State } from './codes.js';
import { DeviceList } from './devices.js';
import { hasSeenGesture, unwatchGestures, watchGestures } from './gesture.js';
import { connectProcessor, createContext } from './graph.js';
import { burstFrames, LatencyMeter } from './latency.js';
import { Microphones } from './microphones.js';
import { Route } from './route.js';

/** Not every change comes with an event, so the context is looked at this often. */
const REFRESH_MS = 100;

/** A refused resume() just stays pending. After this long, a context that is not running is being held. */
const PATIENCE_MS = 500;

/** The context outlasts the last stream, so that its end is heard and a seek finds the device awake. */
const LINGER_MS = 2000;

/**
 * @typedef {object} HostStatus
 * @property {number} state
 * @property {number} sampleRate
 * @property {number} channelCount
 * @property {number} burstFrames
 * @property {number} latencyFrames
 * @property {number} outputId
 * @property {number} result Other than OK only in the first report of a failure.
 * @property {string} message
 */

/**
 * @typedef {object} Wishes
 * @property {boolean} wantsSound Whether any stream is open.
 * @property {number} startCount Changes with each new stream.
 * @property {number} outputId
 * @property {number} lookCount Changes when the list of devices should be renewed.
 * @property {import('./microphones.js').InputWish[]} inputs
 */

/**
 * @typedef {object} Reports
 * @property {(status: HostStatus) => void} status
 * @property {(status: import('./microphones.js').InputStatus) => void} input
 * @property {(devices: import('./devices.js').Device[]) => void} devices
 * @property {(node: AudioWorkletNode) => void} [node] A new processor has been connected.
 */

export class Host {
  /**
   * @param {import('./graph.js').GraphOptions} options
   * @param {Reports} reports
   */
  constructor(options, reports) {
    this.options = options;
    this.reports = reports;
    /** @type {Wishes} */
    this.wishes = { wantsSound: false, startCount: 0, outputId: DEFAULT_OUTPUT_ID, lookCount: 0, inputs: [] };
    this.format = { sampleRate: 0, channelCount: 0, burstFrames: 0, latencyFrames: 0 };
    this.devices = new DeviceList(reports.devices);
    // A page that is recording may play without a gesture.
    this.microphones = new Microphones(this.devices, reports.input, () => this.wake());
    /** @type {Route | null} Made when the context is first woken. */
    this.route = null;
    /** @type {AudioContext | null} */
    this.context = null;
    /** @type {AudioWorkletNode | null} */
    this.node = null;
    /** @type {Promise<unknown>} Settles when no earlier context can be rendering. */
    this.retired = Promise.resolve();
    this.latency = new LatencyMeter();
    this.awake = false;
    this.resumedAt = 0;
    /** @type {number | undefined} */
    this.refreshTimer = undefined;
    /** @type {number | undefined} */
    this.sleepTimer = undefined;
    this.retriedAt = -Infinity;
    this.onGesture = () => this.answerGesture();
  }

  /** Learns the device's format and makes no sound. Any trouble is left for the first stream to meet. */
  prepare() {
    this.devices.look();
    try {
      this.context = this.context || createContext(this.options.maxChannels);
    } catch (ignored) {
      return;
    }
    this.measure(this.context);
    this.sleep();
  }

  /** @param {Wishes} wishes */
  follow(wishes) {
    const old = this.wishes;
    this.wishes = wishes;
    if (wishes.wantsSound !== old.wantsSound || wishes.startCount !== old.startCount) {
      clearTimeout(this.sleepTimer);
      if (wishes.wantsSound) {
        this.wake();
      } else {
        this.sleepTimer = setTimeout(() => this.sleep(), LINGER_MS);
      }
    }
    this.followOutput();
    this.microphones.follow(wishes.inputs);
    if (wishes.lookCount !== old.lookCount) {
      this.devices.look();
    }
  }

  /** With no stream open the sound stays where it is, so that the last one's end is heard there. */
  followOutput() {
    if (this.route && this.wishes.wantsSound) {
      this.route.moveTo(this.wishes.outputId);
    }
  }

  answerGesture() {
    if (!this.context) {
      if (performance.now() - this.retriedAt < PATIENCE_MS) {
        return; // One click is several events, and should be one new attempt.
      }
      this.retriedAt = performance.now();
    }
    this.wake();
  }

  wake() {
    if (!this.awake) {
      this.awake = true;
      this.refreshTimer = setInterval(() => this.refresh(), REFRESH_MS);
    }
    this.resumedAt = performance.now();
    const context = this.route ? this.context : this.open();
    if (context) {
      // Asked even of a running context, which may have a suspend() on its way. It is refused during a
      // phone call, and the state tells of that.
      context.resume().catch(() => {});
      this.refresh();
    }
  }

  sleep() {
    this.awake = false;
    clearInterval(this.refreshTimer);
    if (this.context && !this.options.destination) {
      this.context.suspend().catch(() => {}); // Refused only if it is closed, which refresh() notices.
    }
    this.publish(State.IDLE);
  }

  /** @returns {AudioContext | null} Null after a failure, which has been reported. */
  open() {
    try {
      // A prepared context may have been closed from outside meanwhile.
      const isUsable = this.context && this.context.state !== 'closed';
      const lent = this.options.destination && /** @type {AudioContext} */ (this.options.destination.context);
      this.context = lent || (isUsable && this.context) || createContext(this.options.maxChannels);
    } catch (error) {
      this.fail(Result.UNAVAILABLE, error);
      return null;
    }
    const context = this.context;
    /** @type {(result: number) => (reason: unknown) => void} */
    const failWith = (result) => (reason) => {
      if (context === this.context) {
        this.fail(result, reason);
      }
    };
    context.addEventListener('statechange', () => {
      this.latency.unsettle();
      this.refresh();
    });
    context.addEventListener('error', () => failWith(Result.DISCONNECTED)('the audio device has failed'));
    this.route = new Route(context, this.devices, () => this.refresh(), failWith(Result.DISCONNECTED));
    this.followOutput();
    // There is one stack and one mixer, so two processors must never run at once.
    this.retired
      .then(() => connectProcessor(context, this.options, failWith(Result.UNAVAILABLE)))
      .then((node) => {
        if (context === this.context) {
          this.node = node;
          this.microphones.feed(node);
          if (this.reports.node) {
            this.reports.node(node);
          }
          this.refresh();
        }
      }, failWith(Result.UNAVAILABLE));
    return context;
  }

  /**
   * Gives the context up. The next gesture or stream opens another.
   *
   * @param {number} result
   * @param {unknown} reason
   */
  fail(result, reason) {
    const message = reason instanceof Error ? reason.message : String(reason);
    console.error(`Sluice has no sound: ${message}`);
    if (this.context && !this.options.destination) {
      this.retired = Promise.allSettled([this.retired, this.context.close()]);
    }
    this.context = null;
    this.node = null;
    this.route = null;
    this.microphones.feed(null);
    this.publish(State.FAILED, result, message);
  }

  /** @param {AudioContext} context */
  measure(context) {
    this.format = {
      sampleRate: context.sampleRate,
      channelCount: context.destination.channelCount,
      burstFrames: burstFrames(context),
      latencyFrames: this.latency.frames(context),
    };
  }

  refresh() {
    const context = this.context;
    if (!context || !this.awake) {
      return;
    }
    if (context.state === 'closed') {
      this.fail(Result.DISCONNECTED, 'the AudioContext was closed from outside');
      return;
    }
    this.measure(context);
    if (context.state === 'running') {
      this.publish(this.node ? State.RUNNING : State.STARTING);
    } else if (performance.now() - this.resumedAt < PATIENCE_MS) {
      this.publish(State.STARTING);
    } else {
      this.publish(hasSeenGesture() ? State.SUSPENDED : State.WAITING_FOR_GESTURE);
    }
  }

  /**
   * @param {number} state
   * @param {number} [result]
   * @param {string} [message]
   */
  publish(state, result = Result.OK, message = '') {
    if (typeof window !== 'undefined') {
      const isHeld = this.awake && state !== State.RUNNING;
      (isHeld ? watchGestures : unwatchGestures)(this.onGesture);
    }
    const outputId = this.route ? this.route.outputId : DEFAULT_OUTPUT_ID;
    this.reports.status(Object.assign({ state, outputId, result, message }, this.format));
  }
}
