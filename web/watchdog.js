// Notices a context that says that it is running, and is not.
//
// Its clock may stand still, as Safari's does after some interruptions. Or its device may be gone while it renders on
// into nothing, which Firefox shows only by leaving resume() unanswered.

import { isFirefox } from './latency.js';

const STALL_MS = 2000;

/** Bluetooth can take this long to get through its first half second. */
const START_MS = 6000;
const START_SECONDS = 0.5;

/** A page that was blocked needs a few looks to get its news. */
const STALL_LOOKS = 5;

export class Watchdog {
  /** @param {AudioContext} context One of our own. */
  constructor(context) {
    this.context = context;
    this.time = this.startTime = context.currentTime;
    this.lookedAt = 0;
    /** Since the clock last moved. The first was at `lookedAt`. */
    this.looks = 0;
    this.isAsking = false;
    this.mayAsk = true;
    // Asking would undo a suspend() that is on its way, whoever has called it.
    const suspend = context.suspend;
    context.suspend = () => {
      this.mayAsk = false;
      return suspend.call(context).finally(() => (this.mayAsk = true));
    };
  }

  /** The context has started or stopped, or is moving to another output. */
  reset() {
    this.startTime = this.context.currentTime;
    this.looks = 0;
  }

  /** @returns {boolean} Call it several times a second. */
  hasStalled() {
    const context = this.context;
    if (context.state !== 'running') {
      return false;
    }
    if (context.currentTime !== this.time && !this.isAsking) {
      this.time = context.currentTime;
      this.looks = 0;
      this.ask();
    }
    this.lookedAt = this.looks++ === 0 ? performance.now() : this.lookedAt;
    const patienceMs = this.time - this.startTime < START_SECONDS ? START_MS : STALL_MS;
    return this.looks > STALL_LOOKS && performance.now() - this.lookedAt > patienceMs;
  }

  ask() {
    if (this.mayAsk && isFirefox(this.context)) {
      const note = () => (this.isAsking = false);
      this.isAsking = true;
      this.context.resume().then(note, note);
    }
  }
}
