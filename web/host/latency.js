// Follows a context's latency, which changes with no event, and is not yet known when the context starts.

const FIRST_READING_SECONDS = 0.2;
const PERIOD_SECONDS = 0.5;

/** Stands in until the first reading. It is typical of built-in speakers. */
const ASSUMED_SECONDS = 0.03;

/** What Firefox has on PulseAudio with its own settings, to within 4 ms. */
const PULSE_SECONDS = 0.045;

/** Firefox renders about this much at a time. */
const ASSUMED_BURST_SECONDS = 0.02;

/**
 * @param {AudioContext} context
 * @returns {boolean} It is the one browser that reports no base latency.
 */
export function isFirefox(context) {
  return context.baseLatency === 0;
}

/**
 * @param {AudioContext & { renderQuantumSize?: number }} context
 * @returns {number} The frames in the whole blocks that it renders back to back.
 */
export function burstFrames(context) {
  const block = context.renderQuantumSize || 128;
  const frames = Math.round((context.baseLatency || ASSUMED_BURST_SECONDS) * context.sampleRate);
  return Math.ceil(frames / block) * block;
}

/**
 * Firefox asks PulseAudio for the latency while it holds its graph's lock. If a block is being rendered just then,
 * each waits for the other and the page freezes for good. `getOutputTimestamp()` asks too.
 *
 * @param {AudioContext} context
 * @returns {boolean}
 */
function isUnsafeToAsk(context) {
  return isFirefox(context) && navigator.userAgent.includes('X11');
}

export class LatencyMeter {
  constructor() {
    this.outputLatency = ASSUMED_SECONDS;
    /** On the context's clock. Infinity while it is not known to run. */
    this.nextReading = Infinity;
    /** Whether it has been read since the context started. */
    this.isMeasured = false;
  }

  /** The context has started or stopped. */
  invalidate() {
    this.nextReading = Infinity;
    this.isMeasured = false;
  }

  /**
   * @param {AudioContext} context
   * @returns {number} The frames that it takes for the end of a burst of blocks to be heard.
   */
  frames(context) {
    if (isUnsafeToAsk(context)) {
      this.outputLatency = PULSE_SECONDS;
    } else if (context.state !== 'running') {
      this.invalidate();
    } else if (context.currentTime >= this.nextReading) {
      this.outputLatency = context.outputLatency || this.outputLatency;
      this.nextReading = context.currentTime + PERIOD_SECONDS;
      this.isMeasured = true;
    } else if (this.nextReading === Infinity) {
      this.nextReading = context.currentTime + FIRST_READING_SECONDS;
    }
    return Math.round(((context.baseLatency || 0) + this.outputLatency) * context.sampleRate);
  }
}
