// Keeps the audio graph running while the engine wants sound, and tells the engine how that is going.
// No sample passes through here, so a busy page delays only the news.

import { hasSeenGesture, unwatchGestures, watchGestures } from './gesture.js';
import { connectProcessor, createContext } from './graph.js';
import { LatencyMeter } from './latency.js';

/** The numbers of sluice_device_state. */
const State = { IDLE: 0, STARTING: 1, WAITING_FOR_GESTURE: 2, RUNNING: 3, SUSPENDED: 4, FAILED: 5 };

/** The numbers of sluice_result. */
const Result = { OK: 0, DISCONNECTED: -899, UNAVAILABLE: -889 };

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
 * @property {number} latencyFrames
 * @property {number} result Other than OK only in the first report of a failure.
 * @property {string} message
 */

export class Host {
  /**
   * @param {import('./graph.js').GraphOptions} options
   * @param {(status: HostStatus) => void} report
   */
  constructor(options, report) {
    this.options = options;
    this.report = report;
    this.format = { sampleRate: 0, channelCount: 0, latencyFrames: 0 };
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

  /** @param {boolean} wanted Whether any stream is open. */
  wantSound(wanted) {
    clearTimeout(this.sleepTimer);
    if (wanted) {
      this.wake();
    } else {
      this.sleepTimer = setTimeout(() => this.sleep(), LINGER_MS);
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
    const context = this.context || this.open();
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
    if (this.context) {
      this.context.suspend().catch(() => {}); // Refused only if it is closed, which refresh() notices.
    }
    this.publish(State.IDLE);
  }

  /** @returns {AudioContext | null} Null after a failure, which has been reported. */
  open() {
    try {
      this.context = createContext(this.options.maxChannels);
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
    // There is one stack and one mixer, so two processors must never run at once.
    this.retired
      .then(() => connectProcessor(context, this.options, failWith(Result.UNAVAILABLE)))
      .then((node) => {
        if (context === this.context) {
          this.node = node;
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
    if (this.context) {
      this.retired = Promise.allSettled([this.retired, this.context.close()]);
    }
    this.context = null;
    this.node = null;
    this.publish(State.FAILED, result, message);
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
    this.format = {
      sampleRate: context.sampleRate,
      channelCount: context.destination.channelCount,
      latencyFrames: this.latency.frames(context),
    };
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
    this.report(Object.assign({ state, result, message }, this.format));
  }
}
