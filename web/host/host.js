// Keeps the audio graph running while the engine wants sound, and tells the engine how that is going.
// No sample passes through here, so a busy page delays only the news.

import { DEFAULT_OUTPUT_ID, Result, State } from '../../worklet/shared/codes.js';
import { DeviceList } from './devices.js';
import { unwatchGestures, watchGestures } from './autoplay.js';
import { connectProcessor, createContext } from './graph.js';
import { burstFrames, LatencyMeter } from './latency.js';
import { Microphones } from './microphones.js';
import { RESUME_TIMEOUT_MS, Resumer } from './resumer.js';
import { Route } from './route.js';
import { SessionType, requestSessionType } from './session.js';
import { Watchdog } from './watchdog.js';

/** Not every change comes with an event, so the context is looked at this often. */
const POLL_PERIOD_MS = 100;

/** The context outlasts the last stream, so that its end is heard and a seek finds the device awake. */
const CLOSED_SLEEP_MS = 2000;

/** A lent context goes on by itself, so the node only has to outlast the last stream's fade. */
const LENT_RELEASE_MS = 500;

/** With streams open and none moving it lasts longer, because waking it needs the main thread. */
const IDLE_SLEEP_MS = 10000;

/** A lost context is replaced this soon. Each loss that follows hard on another doubles the wait. */
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 4000;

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
 * @typedef {object} DeviceRequests
 * @property {boolean} hasStreams Whether any stream is open.
 * @property {number} startCount Changes with each new stream.
 * @property {number} sessionType The greatest of the streams that are moving: see session.js.
 * @property {number} outputId
 * @property {number} enumerateCount Changes when the list of devices should be renewed.
 * @property {import('./microphones.js').InputRequest[]} inputs
 */

/**
 * @typedef {object} Reports
 * @property {(status: HostStatus) => void} status
 * @property {(status: import('./microphones.js').InputStatus) => void} input
 * @property {(devices: import('./devices.js').Device[]) => void} devices
 * @property {(node: AudioWorkletNode, host: Host) => void} node A new processor has been connected.
 */

export class Host {
  /**
   * @param {import('./graph.js').GraphOptions} options
   * @param {Reports} reports
   */
  constructor(options, reports) {
    this.options = options;
    this.reports = reports;
    /** @type {DeviceRequests} */
    this.requests = {
      hasStreams: false,
      startCount: 0,
      sessionType: SessionType.NONE,
      outputId: DEFAULT_OUTPUT_ID,
      enumerateCount: 0,
      inputs: [],
    };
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
    /** @type {Watchdog | null} A context that is lent has none. */
    this.watchdog = null;
    /** @type {Resumer | null} */
    this.resumer = null;
    /** The need of the streams that last moved. It is kept through pauses, until the device sleeps. */
    this.sessionType = SessionType.NONE;
    this.latency = new LatencyMeter();
    this.awake = false;
    /** @type {number | undefined} */
    this.refreshTimer = undefined;
    /** @type {number | undefined} */
    this.sleepTimer = undefined;
    this.retriedAt = -Infinity;
    this.listeners = new AbortController();
    this.lostAt = -Infinity;
    this.retryMs = FIRST_RETRY_MS;
    this.retryAt = Infinity;
    this.onGesture = () => this.handleGesture();
  }

  /** Learns the device's format and makes no sound. Any trouble is left for the first stream to meet. */
  prepare() {
    this.devices.enumerate();
    try {
      this.context = this.context || createContext(this.options.maxChannels);
    } catch (ignored) {
      return;
    }
    this.measure(this.context);
    this.sleep();
  }

  /** @param {DeviceRequests} requests */
  apply(requests) {
    const old = this.requests;
    this.requests = requests;
    this.updateSession(requests.sessionType === SessionType.NONE ? this.sessionType : requests.sessionType);
    const isNew = requests.hasStreams !== old.hasStreams || requests.startCount !== old.startCount;
    if (requests.hasStreams && (isNew || (requests.sessionType !== SessionType.NONE && !this.awake))) {
      this.wake();
    }
    if (isNew || requests.sessionType !== old.sessionType) {
      this.scheduleSleep();
    }
    this.routeOutput();
    this.microphones.apply(requests.inputs);
    if (requests.enumerateCount !== old.enumerateCount) {
      this.devices.enumerate();
    }
  }

  /** @param {number} sessionType */
  updateSession(sessionType) {
    this.sessionType = sessionType;
    requestSessionType(
      this,
      this.requests.inputs.some((input) => input.serial !== 0) ? SessionType.MICROPHONE : sessionType,
    );
  }

  scheduleSleep() {
    clearTimeout(this.sleepTimer);
    if (!this.requests.hasStreams) {
      this.sleepTimer = setTimeout(
        () => this.sleep(),
        this.options.destination ? LENT_RELEASE_MS : CLOSED_SLEEP_MS,
      );
    } else if (this.requests.sessionType === SessionType.NONE && !this.options.destination) {
      // One that has not run stays awake for its gesture, since a later start may not come within one.
      const hasRun = () => this.context && this.context.currentTime > 0;
      this.sleepTimer = setTimeout(() => (hasRun() ? this.sleep() : this.scheduleSleep()), IDLE_SLEEP_MS);
    }
  }

  /** With no stream open the sound stays where it is, so that the last one's end is heard there. */
  routeOutput() {
    if (this.route && this.requests.hasStreams) {
      this.route.moveTo(this.requests.outputId);
    }
  }

  handleGesture() {
    if (document.hidden || (this.resumer && this.resumer.isSuspendedByPage)) {
      return;
    }
    if (!this.context) {
      if (performance.now() - this.retriedAt < RESUME_TIMEOUT_MS) {
        return; // One click is several events, and should be one new attempt.
      }
      this.retriedAt = performance.now();
    }
    this.wake();
  }

  wake() {
    if (!this.awake) {
      this.awake = true;
      this.refreshTimer = setInterval(() => this.poll(), POLL_PERIOD_MS);
      this.scheduleSleep();
    }
    if (!this.route) {
      this.open();
    }
    if (this.resumer) {
      this.resumer.start();
      this.refresh();
    }
  }

  sleep() {
    this.awake = false;
    clearInterval(this.refreshTimer);
    if (this.context && !this.options.destination) {
      this.context.suspend().catch(() => {}); // Refused only if it is closed, which refresh() notices.
    }
    this.updateSession(SessionType.NONE);
    this.publish(State.IDLE);
  }

  /** Lets go of a lent context for good. */
  release() {
    this.listeners.abort();
    this.devices.stopWatching();
  }

  /** Sets up a context and its processor, or reports why there is none to be had. */
  open() {
    const lent = this.options.destination && /** @type {AudioContext} */ (this.options.destination.context);
    this.retryAt = Infinity;
    this.devices.enumerate();
    if (this.devices.hasLostOutputs && !lent) {
      this.retryAt = performance.now() + RESUME_TIMEOUT_MS;
      this.publish(State.SUSPENDED);
      return;
    }
    try {
      // A prepared context may have been closed from outside meanwhile.
      const isUsable = this.context && this.context.state !== 'closed';
      this.context = lent || (isUsable && this.context) || createContext(this.options.maxChannels);
    } catch (error) {
      this.fail(Result.UNAVAILABLE, error);
      return;
    }
    const context = this.context;
    /** @type {(result: number) => (reason: unknown) => void} */
    const failWith = (result) => (reason) => {
      if (context === this.context) {
        this.fail(context.state === 'closed' ? Result.DISCONNECTED : result, reason);
      }
    };
    const watchdog = (this.watchdog = lent ? null : new Watchdog(context));
    const resumer = (this.resumer = new Resumer(context, Boolean(lent)));
    const onChange = () => {
      this.latency.invalidate();
      if (watchdog) {
        watchdog.reset();
      }
      this.refresh();
    };
    const untilReleased = { signal: this.listeners.signal };
    context.addEventListener('statechange', onChange, untilReleased);
    context.addEventListener(
      'error',
      () => failWith(Result.DISCONNECTED)('the audio device has failed'),
      untilReleased,
    );
    this.route = new Route(context, this.devices, {
      onChange,
      onSuspend: () => context === this.context && this.awake && this.wake(),
      onFailure: failWith(Result.DISCONNECTED),
    });
    this.routeOutput();
    connectProcessor(context, this.options, failWith(Result.UNAVAILABLE)).then((node) => {
      resumer.isLoadingProcessor = false;
      if (context === this.context) {
        this.node = node;
        this.microphones.feed(node);
        this.reports.node(node, this);
        this.refresh();
      }
    }, failWith(Result.UNAVAILABLE));
  }

  /**
   * Gives the context up. One that was lost is soon replaced. After any other failure, that takes a gesture or a stream.
   *
   * @param {number} result
   * @param {unknown} reason
   */
  fail(result, reason) {
    if (this.context && !this.options.destination) {
      this.context.close().catch(() => {}); // It may be closed already.
      if (result === Result.DISCONNECTED) {
        this.scheduleRetry();
      }
    }
    this.context = this.node = this.route = this.watchdog = this.resumer = null;
    this.latency.invalidate();
    this.microphones.feed(null);
    if (result === Result.DISCONNECTED && !this.requests.hasStreams) {
      this.sleep(); // No stream is open, so nothing has been lost.
      return;
    }
    const message = reason instanceof Error ? reason.message : String(reason);
    console.error(`Sluice has no sound: ${message}`);
    this.publish(State.FAILED, result, message);
  }

  scheduleRetry() {
    const now = performance.now();
    const isRepeated = now - this.lostAt < 2 * LAST_RETRY_MS;
    this.retryMs = isRepeated ? Math.min(2 * this.retryMs, LAST_RETRY_MS) : FIRST_RETRY_MS;
    this.lostAt = now;
    this.retryAt = now + this.retryMs;
    this.devices.enumerate();
  }

  poll() {
    if (this.requests.outputId !== DEFAULT_OUTPUT_ID) {
      this.devices.enumeratePeriodically();
    }
    if (this.watchdog && this.devices.hasLostOutputs) {
      this.fail(Result.DISCONNECTED, 'the audio device has gone');
    } else if (this.watchdog && this.watchdog.hasStalled()) {
      this.fail(Result.DISCONNECTED, 'the audio device has stalled');
    } else if (this.requests.hasStreams && performance.now() >= this.retryAt) {
      this.wake();
    } else {
      this.refresh();
    }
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
    if (context && this.route && context.state === 'closed') {
      this.fail(Result.DISCONNECTED, 'the AudioContext was closed from outside');
      return;
    }
    if (!context || !this.resumer || !this.awake) {
      return;
    }
    this.measure(context);
    this.resumer.poll();
    if (context.state === 'running') {
      this.publish(this.node ? State.RUNNING : State.STARTING);
    } else {
      this.publish(this.resumer.blockedState());
    }
  }

  /**
   * @param {number} state
   * @param {number} [result]
   * @param {string} [message]
   */
  publish(state, result = Result.OK, message = '') {
    if (typeof window !== 'undefined') {
      const isBlocked = this.awake && state !== State.RUNNING;
      (isBlocked ? watchGestures : unwatchGestures)(this.onGesture);
    }
    const outputId = this.route ? this.route.outputId : DEFAULT_OUTPUT_ID;
    this.reports.status(Object.assign({ state, outputId, result, message }, this.format));
  }
}
