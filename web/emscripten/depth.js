// Adapts how far ahead a program with no threads renders. This depth is both the longest main-thread stall that stays
// inaudible and the latency that is added. It grows after an underrun, and shrinks slowly.

/** This is SLUICE_DEFAULT_RENDER_AHEAD_MS. A program that asks for less, as a game does, wants low latency. */
const USUAL_SECONDS = 0.15;

const GROWTH = 1.25;

/** The depth shrinks once the queue has stayed more than half full for this long. Low latency is won back sooner. */
const CALM_SECONDS = 30;
const LOW_LATENCY_CALM_SECONDS = 3;

/**
 * A game's callback often takes what its main loop has made, and plays silence if it is asked for too much at once. So a
 * low-latency queue is refilled at no more than this multiple of real time, in steps of no more than this length.
 */
const REFILL_SPEED = 4;
const REFILL_STEP_SECONDS = 0.064;

export class BufferDepth {
  constructor() {
    this.seconds = this.leastSeconds = this.mostSeconds = USUAL_SECONDS;
    this.calmSeconds = 0;
    /** The refill is paced by a token bucket, which held this many seconds at that time. */
    this.allowance = 0;
    this.allowanceTime = -Infinity;
  }

  /**
   * New limits start the depth afresh.
   *
   * @param {number} least
   * @param {number} most It must be less than CLOSED_SLEEP_MS in host.js, or the end of the last stream would be cut off.
   */
  setLimits(least, most) {
    if (least !== this.leastSeconds || most !== this.mostSeconds) {
      this.seconds = this.leastSeconds = least;
      this.mostSeconds = most;
    }
  }

  /** @returns {boolean} */
  isLowLatency() {
    return this.leastSeconds < USUAL_SECONDS;
  }

  /**
   * @param {number} elapsed The seconds since the last call.
   * @param {number} dry How many of those seconds the worklet had nothing to play.
   * @param {number} queued The seconds that are queued now.
   */
  adapt(elapsed, dry, queued) {
    this.calmSeconds = dry === 0 && queued > this.seconds / 2 ? this.calmSeconds + elapsed : 0;
    this.seconds = Math.min(this.mostSeconds, this.seconds + GROWTH * dry);
    if (this.calmSeconds >= (this.isLowLatency() ? LOW_LATENCY_CALM_SECONDS : CALM_SECONDS)) {
      this.calmSeconds = 0;
      this.seconds = Math.max(this.leastSeconds, this.seconds / GROWTH);
    }
  }

  /**
   * @param {number} seconds The length of a block that is not urgent.
   * @param {number} now The wall clock, in seconds.
   * @returns {boolean} Whether to render it now. If so, it is counted.
   */
  mayRefill(seconds, now) {
    this.allowance = Math.min(
      REFILL_STEP_SECONDS,
      this.allowance + REFILL_SPEED * (now - this.allowanceTime),
    );
    this.allowanceTime = now;
    if (this.allowance < seconds) {
      return !this.isLowLatency();
    }
    this.allowance -= seconds;
    return true;
  }
}
