export declare class Watchdog {
    context: AudioContext;
    time: number;
    startTime: number;
    checkedAt: number;
    /** Since the clock last moved. The first was at `lookedAt`. */
    checkCount: number;
    isProbing: boolean;
    mayProbe: boolean;
    /** @param {AudioContext} context One of our own. */
    constructor(context: AudioContext);
    /** The context has started or stopped, or is moving to another output. */
    reset(): void;
    /** @returns {boolean} Call it several times a second. */
    hasStalled(): boolean;
    probe(): void;
}
