// Detects a context whose state is `running` but which makes no sound.
//
// Its clock may stand still, as Safari's does after some interruptions. Or its device may be gone while it goes on
// rendering. Firefox shows that only by never resolving resume(), so resume() is called there as a probe.

import { isFirefox } from './latency.js';

const STALL_MS = 2000;

/** A Bluetooth device can take this long to play its first half second. */
const START_MS = 6000;
const START_SECONDS = 0.5;

/** After the page was blocked, a stale clock is given this many checks to catch up. */
const STALL_CHECKS = 5;

export class Watchdog {
  /** @param {AudioContext} context One that Sluice has created. */
  constructor(context) {
    this.context = context;
    this.time = this.startTime = context.currentTime;
    this.checkedAt = 0;
    /** The checks since the clock last moved. The first of them was at `checkedAt`. */
    this.checkCount = 0;
    this.isProbing = false;
    this.mayProbe = true;
    // A probe would undo a pending suspend(), so probing pauses during one.
    const suspend = context.suspend;
    context.suspend = () => {
      this.mayProbe = false;
      return suspend.call(context).finally(() => (this.mayProbe = true));
    };
  }

  /** Call this when the context starts, stops or moves to another output. */
  reset() {
    this.startTime = this.context.currentTime;
    this.checkCount = 0;
  }

  /** @returns {boolean} Whether the context has stalled. Call it several times a second. */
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
