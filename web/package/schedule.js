// Keeps track of when an output's frames are due after startAt(), so that a new engine can carry on in time. The
// engine holds them there: see src/core/schedule.h. Its times are seconds since 1970, which a Worker shares.

import { Field } from '../../worklet/shared/status.js';

/** The engine gets a new reading of the clock at this period. */
const CLOCK_MS = 100;

/**
 * @typedef {object} Schedule
 * @property {number} time When the frame at `seconds` is due.
 * @property {number} seconds From the latest flush.
 * @property {number} speed
 */

/** @param {number} milliseconds As performance.now() gives them. */
export const sharedTime = (milliseconds) => (performance.timeOrigin + milliseconds) / 1000;

/**
 * @param {Float64Array} status
 * @param {import('./sections.js').Sections} sections
 * @returns {Schedule | null}
 */
export const readSchedule = (status, sections) =>
  status[Field.DUE]
    ? {
        time: status[Field.DUE],
        seconds: sections.secondsAt(status[Field.PLAYED]),
        speed: status[Field.SPEED],
      }
    : null;

/**
 * @param {Schedule | null} schedule
 * @param {number} seconds
 * @returns {number} When the frame there is due, or 0 if there is no schedule.
 */
export const dueAt = (schedule, seconds) =>
  schedule ? schedule.time + (seconds - schedule.seconds) / schedule.speed : 0;

/** Tells the engine when the context's first frame was heard. Only the page can read the context's clock. */
export class ClockFeed {
  sentAt = -Infinity;
  wasRunning = false;

  /**
   * @param {import('./channel.js').WorkletChannel} worklet
   * @param {import('./slot.js').StreamSlot | null} device
   * @param {boolean} [isUrgent]
   */
  send(worklet, device, isUrgent) {
    if (
      device &&
      (isUrgent || device.isRunning() !== this.wasRunning || performance.now() - this.sentAt > CLOCK_MS)
    ) {
      const seconds = device.heardFrame() / worklet.handle.config.deviceRate;
      this.sentAt = performance.now();
      this.wasRunning = device.isRunning();
      worklet.command('clock', this.wasRunning ? sharedTime(this.sentAt) - seconds : 0);
    }
  }
}
