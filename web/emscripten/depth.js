// How far ahead a program with no threads renders. It is the longest stall that goes unheard, and also the delay.

const LEAST_SECONDS = 0.15;

/** Less than the time for which the context outlasts the last stream. */
const MOST_SECONDS = 1.5;

const GROWTH = 1.25;

/** It shrinks after this long with half of it never needed. */
const CALM_SECONDS = 30;

export class BufferDepth {
  constructor() {
    this.seconds = LEAST_SECONDS;
    this.calmSeconds = 0;
  }

  /**
   * @param {number} elapsed The seconds since the last call.
   * @param {number} dry How many of them the worklet had nothing to play.
   * @param {number} queued What it has now.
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
