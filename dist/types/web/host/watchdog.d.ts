export declare class Watchdog {
    context: AudioContext;
    time: number;
    startTime: number;
    checkedAt: number;
    /** The checks since the clock last moved. The first of them was at `checkedAt`. */
    checkCount: number;
    isProbing: boolean;
    mayProbe: boolean;
    /** @param {AudioContext} context One that Sluice has created. */
    constructor(context: AudioContext);
    /** Call this when the context starts, stops or moves to another output. */
    reset(): void;
    /** @returns {boolean} Whether the context has stalled. Call it several times a second. */
    hasStalled(): boolean;
    probe(): void;
}
