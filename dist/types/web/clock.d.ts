export declare class Clock {
    host: import("./host.js").Host;
    /** The context's audible time, less the page's. */
    offset: number;
    sampledAt: number;
    wasSettled: boolean;
    /** @param {import('./host.js').Host} host */
    constructor(host: import('./host.js').Host);
    /**
     * @param {AudioContext} context
     * @returns {number} A new and noisy reading of the offset.
     */
    sample(context: AudioContext): number;
    /** @returns {number} */
    heardFrame(): number;
}
