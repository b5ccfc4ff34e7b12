export declare class Clock {
    host: import("./host.js").Host;
    /** The context time that is being heard, minus the page's time, in seconds. */
    offset: number;
    sampledAt: number;
    wasMeasured: boolean;
    /** @param {import('./host.js').Host} host */
    constructor(host: import('./host.js').Host);
    /**
     * @param {AudioContext} context
     * @returns {{ offset: number, mostLag: number }} A new, noisy reading, and how far the smoothed clock may lag it.
     */
    sample(context: AudioContext): {
        offset: number;
        mostLag: number;
    };
    /** @returns {number} */
    heardFrame(): number;
}
