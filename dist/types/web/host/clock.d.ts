export declare class Clock {
    host: import("./host.js").Host;
    /** The context's audible time, less the page's. */
    offset: number;
    sampledAt: number;
    wasMeasured: boolean;
    /** @param {import('./host.js').Host} host */
    constructor(host: import('./host.js').Host);
    /**
     * @param {AudioContext} context
     * @returns {{ offset: number, mostLag: number }} A new and noisy reading, and how far from it the clock may stay.
     */
    sample(context: AudioContext): {
        offset: number;
        mostLag: number;
    };
    /** @returns {number} */
    heardFrame(): number;
}
