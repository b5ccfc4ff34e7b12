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
const STALL_CHECKS = 5;

export class Watchdog {
  /** @param {AudioContext} context One of our own. */
  constructor(context) {
    this.context = context;
    this.time = this.startTime = context.currentTime;
    this.checkedAt = 0;
    /** Since the clock last moved. The first was at `lookedAt`. */
    this.checkCount = 0;
    this.isProbing = false;
    this.mayProbe = true;
    // Asking would undo a suspend() that is on its way, whoever has called it.
    const suspend = context.suspend;
    context.suspend = () => {
      this.mayProbe = false;
      return suspend.call(context).finally(() => (this.mayProbe = true));
    };
  }

  /** The context has started or stopped, or is moving to another output. */
  reset() {
    this.startTime = this.context.currentTime;
    this.checkCount = 0;
  }

  /** @returns {boolean} Call it several times a second. */
  hasStalled() {
    const context = this.context;
    if (context.state !== 'running') {
      return false;
    }
    if (context.currentTime !== this.time && !this.isProbing) {
      this.time = context.currentTime;
      this.checkCount = 0;
      this.probe();
    }
    this.checkedAt = this.checkCount++ === 0 ? performance.now() : this.checkedAt;
    const timeoutMs = this.time - this.startTime < START_SECONDS ? START_MS : STALL_MS;
    return this.checkCount > STALL_CHECKS && performance.now() - this.checkedAt > timeoutMs;
  }

  probe() {
    if (this.mayProbe && isFirefox(this.context)) {
      const note = () => (this.isProbing = false);
      this.isProbing = true;
      this.context.resume().then(note, note);
    }
  }
}
