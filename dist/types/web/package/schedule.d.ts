export type Schedule = {
    /**
     * When the frame at `seconds` is due.
     */
    time: number;
    /**
     * From the latest flush.
     */
    seconds: number;
    speed: number;
};
/**
 * @typedef {object} Schedule
 * @property {number} time When the frame at `seconds` is due.
 * @property {number} seconds From the latest flush.
 * @property {number} speed
 */
/** @param {number} milliseconds As performance.now() gives them. */
export declare const sharedTime: (milliseconds: number) => number;
/**
 * @param {Float64Array} status
 * @param {import('./sections.js').Sections} sections
 * @returns {Schedule | null}
 */
export declare const readSchedule: (status: Float64Array, sections: import('./sections.js').Sections) => Schedule | null;
/**
 * @param {Schedule | null} schedule
 * @param {number} seconds
 * @returns {number} When the frame there is due, or 0 if there is no schedule.
 */
export declare const dueAt: (schedule: Schedule | null, seconds: number) => number;
/** Tells the engine when the context's first frame was heard. Only the page can read the context's clock. */
export declare class ClockFeed {
    sentAt: number;
    wasRunning: boolean;
    /**
     * @param {import('./channel.js').WorkletChannel} worklet
     * @param {import('./slot.js').StreamSlot | null} device
     * @param {boolean} [isUrgent]
     */
    send(worklet: import('./channel.js').WorkletChannel, device: import('./slot.js').StreamSlot | null, isUrgent?: boolean): void;
}
