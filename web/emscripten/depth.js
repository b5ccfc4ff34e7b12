// Adapts how far ahead a program with no threads renders. This depth is both the longest main-thread stall that stays
// inaudible and the latency that is added. It grows after an underrun, and shrinks slowly.

const LEAST_SECONDS = 0.15;

/** This must be less than CLOSED_SLEEP_MS in host.js, or the end of the last stream would be cut off. */
const MOST_SECONDS = 1.5;

const GROWTH = 1.25;

/** The depth shrinks once the queue has stayed more than half full for this long. */
const CALM_SECONDS = 30;

export class BufferDepth {
  constructor() {
    this.seconds = LEAST_SECONDS;
    this.calmSeconds = 0;
  }

  /**
   * @param {number} elapsed The seconds since the last call.
   * @param {number} dry How many of those seconds the worklet had nothing to play.
   * @param {number} queued The seconds that are queued now.
   */
  adapt(elapsed, dry, queued) {
    this.calmSeconds = queued > this.seconds / 2 ? this.calmSeconds + elapsed : 0;
    this.seconds = Math.min(MOST_SECONDS, this.seconds + GROWTH * dry);
    if (this.calmSeconds >= CALM_SECONDS) {
      this.calmSeconds = 0;
      this.seconds = Math.max(LEAST_SECONDS, this.seconds / GROWTH);
    }
  }
}
