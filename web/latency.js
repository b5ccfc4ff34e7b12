// Follows a context's latency, which changes with no event.
//
// Firefox answers `outputLatency` by asking its audio server while it holds the audio graph's lock. If the
// stream is starting just then, the page freezes for good. So it is read only from a context that has been
// running for a while, and seldom.

const SETTLE_SECONDS = 0.2;
const PERIOD_SECONDS = 0.5;

/** Stands in until the first reading. It is typical of built-in speakers. */
const ASSUMED_SECONDS = 0.03;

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

export class LatencyMeter {
  constructor() {
    this.outputLatency = ASSUMED_SECONDS;
    /** On the context's clock. Infinity while it is not known to run. */
    this.nextReading = Infinity;
    /** Whether it has been read since the context started. */
    this.isSettled = false;
  }

  /** The context has started or stopped. */
  unsettle() {
    this.nextReading = Infinity;
    this.isSettled = false;
  }

  /**
   * @param {AudioContext} context
   * @returns {number} The frames that it takes for the end of a burst of blocks to be heard.
   */
  frames(context) {
    if (context.state !== 'running') {
      this.unsettle();
    } else if (context.currentTime >= this.nextReading) {
      this.outputLatency = context.outputLatency || this.outputLatency;
      this.nextReading = context.currentTime + PERIOD_SECONDS;
      this.isSettled = true;
    } else if (this.nextReading === Infinity) {
      this.nextReading = context.currentTime + SETTLE_SECONDS;
    }
    return Math.round(((context.baseLatency || 0) + this.outputLatency) * context.sampleRate);
  }
}
