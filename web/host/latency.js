// Tracks a context's output latency. It is unknown when the context starts, and later changes without an event.

const FIRST_READING_SECONDS = 0.2;
const PERIOD_SECONDS = 0.5;

/** This latency is assumed until the first reading. It is typical of built-in speakers. */
const ASSUMED_SECONDS = 0.03;

/** This is Firefox's latency on PulseAudio with default settings, to within 4 ms. */
const PULSE_SECONDS = 0.045;

/** Firefox renders about this much at a time. */
const ASSUMED_BURST_SECONDS = 0.02;

/**
 * @param {AudioContext} context
 * @returns {boolean} Firefox is the only browser that reports a base latency of 0.
 */
export function isFirefox(context) {
  return context.baseLatency === 0;
}

/**
 * @param {AudioContext & { renderQuantumSize?: number }} context
 * @returns {number} The burst size: the frames that the context renders back to back, rounded up to whole blocks.
 */
export function burstFrames(context) {
  const block = context.renderQuantumSize || 128;
  const frames = Math.round((context.baseLatency || ASSUMED_BURST_SECONDS) * context.sampleRate);
  return Math.ceil(frames / block) * block;
}

/**
 * Firefox asks PulseAudio for the latency while it holds its graph's lock. If a block is being rendered just then,
 * the two threads deadlock and the page freezes. `getOutputTimestamp()` reads the latency too.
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
    /** The context time of the next reading, or Infinity while the context is not running. */
    this.nextReading = Infinity;
    /** Whether the latency has been read since the context started. */
    this.isMeasured = false;
  }

  /** Call this when the context starts or stops, since its latency may then change. */
  invalidate() {
    this.nextReading = Infinity;
    this.isMeasured = false;
  }

  /**
   * @param {AudioContext} context
   * @returns {number} The frames from the end of a burst of blocks until that end is heard.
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
