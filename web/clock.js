// Which frame of a context is being heard, at any moment between the browser's own, coarser answers.

import { isFirefox } from './latency.js';

const SAMPLE_MS = 15;
const SMOOTHING_MS = 300;

/** A greater difference is a real jump, such as a stall, and is believed at once. */
const JUMP_SECONDS = 0.12;

export class Clock {
  /** @param {import('./host.js').Host} host */
  constructor(host) {
    this.host = host;
    /** The context's audible time, less the page's. */
    this.offset = 0;
    this.sampledAt = -Infinity;
    this.wasSettled = false;
  }

  /**
   * @param {AudioContext} context
   * @returns {number} A new and noisy reading of the offset.
   */
  sample(context) {
    // Firefox takes the latency off both of the timestamp's times, so that it cancels out. Asking can also freeze it.
    const stamp = this.host.latency.isSettled && !isFirefox(context) ? context.getOutputTimestamp() : {};
    return stamp.contextTime && stamp.performanceTime
      ? stamp.contextTime - stamp.performanceTime / 1000
      : context.currentTime - this.host.format.latencyFrames / context.sampleRate - performance.now() / 1000;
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
      const error = this.sample(context) - this.offset;
      const isSettled = this.host.latency.isSettled;
      const isJump = Math.abs(error) > JUMP_SECONDS || isSettled !== this.wasSettled;
      this.offset += error * (isJump ? 1 : Math.min(1, (now - this.sampledAt) / SMOOTHING_MS));
      this.sampledAt = now;
      this.wasSettled = isSettled;
    }
    return (now / 1000 + this.offset) * context.sampleRate;
  }
}
