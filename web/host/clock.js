// Estimates which frame of a context is being heard now. The browser's readings are coarse and jittery, so the offset
// between the context's clock and the page's is smoothed by a one-pole low-pass filter.

import { isFirefox } from './latency.js';

const SAMPLE_MS = 15;
const SMOOTHING_MS = 300;

/** A reading that differs by more than this is a real jump, such as a stall, and bypasses the smoothing. */
const JUMP_SECONDS = 0.12;

/** The browser's timestamp steps when the latency changes. The smoothed clock never lags it by more than this. */
const LAG_SECONDS = 0.005;

/** How far a timestamp may be from the context's clock, beyond the latency that the browser reports. */
const TIMESTAMP_TOLERANCE_SECONDS = 0.1;

/**
 * Reads the browser's output timestamp, and checks it against the context's clock. WebKit's is that of the block being
 * rendered, so it leaves out the latency. In some versions of WebKit one of its two times also runs at the wrong speed.
 *
 * @param {AudioContext} context
 * @returns {number | null} The offset as in Clock, or null if the timestamp is implausible.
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
    /** The context time that is being heard, minus the page's time, in seconds. */
    this.offset = 0;
    this.sampledAt = -Infinity;
    this.wasMeasured = false;
  }

  /**
   * @param {AudioContext} context
   * @returns {{ offset: number, mostLag: number }} A new, noisy reading, and how far the smoothed clock may lag it.
   */
  sample(context) {
    // Firefox subtracts the latency from both of the timestamp's times, so that it cancels out. Reading the timestamp
    // can also freeze Firefox: see latency.js.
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
      // A suspended context has played out all that it has rendered.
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
