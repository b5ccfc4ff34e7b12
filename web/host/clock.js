// Which frame of a context is being heard, at any moment between the browser's own, coarser answers.

import { isFirefox } from './latency.js';

const SAMPLE_MS = 15;
const SMOOTHING_MS = 300;

/** A greater difference is a real jump, such as a stall, and is believed at once. */
const JUMP_SECONDS = 0.12;

/** The browser's timestamp takes a step when the latency changes. Smoothing never stays further from it than this. */
const LAG_SECONDS = 0.005;

/** How far a timestamp may be from the context's clock, beyond the latency that the browser reports. */
const TIMESTAMP_TOLERANCE_SECONDS = 0.1;

/**
 * Reads the browser's output timestamp, and checks it against the context's clock. WebKit's is that of the block being
 * rendered, so it leaves out the latency. In some versions of WebKit one of its two times also runs at the wrong speed.
 *
 * @param {AudioContext} context
 * @returns {number | null} The context's audible time less the page's, or null if the timestamp is not to be believed.
 */
function readTimestamp(context) {
  const renderedTime = context.currentTime;
  const stamp = context.getOutputTimestamp();
  if (!stamp.contextTime || !stamp.performanceTime) {
    return null;
  }
  const offset = stamp.contextTime - stamp.performanceTime / 1000;
  const outputLatency = context.outputLatency || 0;
  const hasLatency = renderedTime - stamp.contextTime > outputLatency / 2 + (1.5 * 128) / context.sampleRate;
  const delay = renderedTime - (performance.now() / 1000 + offset);
  const mostDelay = outputLatency + 2 * context.baseLatency + TIMESTAMP_TOLERANCE_SECONDS;
  return hasLatency && delay > -TIMESTAMP_TOLERANCE_SECONDS && delay < mostDelay ? offset : null;
}

export class Clock {
  /** @param {import('./host.js').Host} host */
  constructor(host) {
    this.host = host;
    /** The context's audible time, less the page's. */
    this.offset = 0;
    this.sampledAt = -Infinity;
    this.wasMeasured = false;
  }

  /**
   * @param {AudioContext} context
   * @returns {{ offset: number, mostLag: number }} A new and noisy reading, and how far from it the clock may stay.
   */
  sample(context) {
    // Firefox takes the latency off both of the timestamp's times, so that it cancels out. Asking can also freeze it.
    const offset = this.host.latency.isMeasured && !isFirefox(context) ? readTimestamp(context) : null;
    const latency = this.host.format.latencyFrames / context.sampleRate;
    return offset !== null
      ? { offset, mostLag: LAG_SECONDS }
      : { offset: context.currentTime - latency - performance.now() / 1000, mostLag: JUMP_SECONDS };
  }

  /** @returns {number} */
  heardFrame() {
    const context = this.host.context;
    if (!context || context.state !== 'running') {
      this.sampledAt = -Infinity;
      // What a suspended one has rendered has been played out.
      return context && context.state !== 'closed' ? context.currentTime * context.sampleRate : 0;
    }
    const now = performance.now();
    if (now - this.sampledAt >= SAMPLE_MS) {
      const reading = this.sample(context);
      const error = reading.offset - this.offset;
      const isMeasured = this.host.latency.isMeasured;
      const isJump = Math.abs(error) > JUMP_SECONDS || isMeasured !== this.wasMeasured;
      const lag = isJump ? 0 : error * Math.max(0, 1 - (now - this.sampledAt) / SMOOTHING_MS);
      this.offset = reading.offset - Math.sign(lag) * Math.min(Math.abs(lag), reading.mostLag);
      this.sampledAt = now;
      this.wasMeasured = isMeasured;
    }
    return (now / 1000 + this.offset) * context.sampleRate;
  }
}
