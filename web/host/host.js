// The host runs on the main thread. It keeps the AudioContext running while streams need it, replaces it when it is
// lost, and reports the device's status to the engine. No sample passes through here, so a busy page delays only the
// status updates.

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

/** Some changes fire no event, so the context is also polled. */
const POLL_PERIOD_MS = 100;

/** After the last close the context runs on for this long, so that the end is heard and a new stream starts fast. */
const CLOSED_SLEEP_MS = 2000;

/** A lent context is never suspended, so the node is only kept until the last stream has faded out. */
const LENT_RELEASE_MS = 500;

/** With streams open but idle, the context runs on for longer, because resuming it needs the main thread. */
const IDLE_SLEEP_MS = 10000;

/** A lost context is replaced after a delay, with exponential back-off between these two limits. */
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
 * @property {number} result It is an error code in the first report of a failure, and OK in all others.
 * @property {string} message
 */

/**
 * @typedef {object} DeviceRequests
 * @property {boolean} hasStreams Whether any stream is open.
 * @property {number} startCount Changes with each new stream.
 * @property {number} sessionType The highest type among the streams that are started: see session.js.
 * @property {number} outputId
 * @property {number} enumerateCount Changes when the devices should be enumerated again.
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
    /** @type {Route | null} It is created together with the processor, when the context is first woken. */
    this.route = null;
    /** @type {AudioContext | null} */
    this.context = null;
    /** @type {AudioWorkletNode | null} */
    this.node = null;
    /** @type {Watchdog | null} It is null for a lent context, which Sluice cannot replace. */
    this.watchdog = null;
    /** @type {Resumer | null} */
    this.resumer = null;
    /** The type of the streams that were last started. It is kept through pauses, until the device sleeps. */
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

  /** Creates a suspended context to learn the device's format. A failure is ignored until the first stream opens. */
  prepare() {
    this.devices.enumerate();
    try {
      this.context = this.context || createContext(this.options);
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
      // A context that has never run keeps waiting for its gesture, since a later start may come outside one.
      const hasRun = () => this.context && this.context.currentTime > 0;
      this.sleepTimer = setTimeout(() => (hasRun() ? this.sleep() : this.scheduleSleep()), IDLE_SLEEP_MS);
    }
  }

  /** While no stream is open the output is not changed, so that the last stream ends on the device that it chose. */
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
        return; // One click fires several events, and should make only one attempt.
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
      this.context.suspend().catch(() => {}); // This rejects only if the context is closed, which refresh() handles.
    }
    this.updateSession(SessionType.NONE);
    this.publish(State.IDLE);
  }

  /** Removes the listeners from a lent context. The host cannot be used afterwards. */
  release() {
    this.listeners.abort();
    this.devices.stopWatching();
  }

  /** Sets up a context and its processor, or reports why that failed. */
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
      // The context from prepare() may have been closed by the page since.
      const isUsable = this.context && this.context.state !== 'closed';
      this.context = lent || (isUsable && this.context) || createContext(this.options);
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
   * Abandons the context and reports why. A lost context is replaced after a delay. After any other failure, the next
   * attempt waits for a gesture or a new stream.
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
