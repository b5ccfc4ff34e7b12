// Which frame of a context is being heard, at any moment between the browser's own, coarser answers.

const SAMPLE_MS = 15;
const SMOOTHING_MS = 300;

/** A greater difference is a real jump, such as a stall, and is believed at once. */
const JUMP_SECONDS = 0.12;

export class Clock {
  /** @param {import('../host.js').Host} host */
  constructor(host) {
    this.host = host;
    /** The context's audible time, less the page's. */
    this.offset = 0;
    this.sampledAt = -Infinity;
    this.wasSettled = false;
  }

  /** @returns {number} */
  heardFrame() {
    const { context, latency, format } = this.host;
    if (!context || context.state !== 'running') {
      this.sampledAt = -Infinity;
      return (context?.currentTime ?? 0) * format.sampleRate; // All that it rendered has been played out.
    }
    const now = performance.now();
    if (now - this.sampledAt >= SAMPLE_MS) {
      const { contextTime, performanceTime } = latency.isSettled ? context.getOutputTimestamp() : {};
      const offset =
        contextTime && performanceTime
          ? contextTime - performanceTime / 1000
          : context.currentTime - format.latencyFrames / format.sampleRate - now / 1000;
      const isJump = Math.abs(offset - this.offset) > JUMP_SECONDS || latency.isSettled !== this.wasSettled;
      this.offset +=
        (offset - this.offset) * (isJump ? 1 : Math.min(1, (now - this.sampledAt) / SMOOTHING_MS));
      this.sampledAt = now;
      this.wasSettled = latency.isSettled;
    }
    return (now / 1000 + this.offset) * format.sampleRate;
  }
}
