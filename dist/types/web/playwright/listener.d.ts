/** This much of the past is kept, for the report of a failed test. */
export declare const HISTORY_SECONDS = 10;
export declare const MAX_BLOCKED_SECONDS = 60;
export type Source = {
    frame: import('./frames.js').Frame;
    documentId: string;
    name: string;
    state: import('./protocol.js').SourceState;
    reason: string;
    /**
     * Of its latest block.
     */
    lastTime: number;
    /**
     * When it last reported, or its frame last answered for it.
     */
    lastTick: number;
    /**
     * How often it has been asked about since its latest block.
     */
    probeCount: number;
    /**
     * When its frame was asked a question that is not yet answered.
     */
    probedAt?: number;
};
export type Block = {
    source: Source;
    /**
     * When it was rendered, on the clock of now().
     */
    time: number;
    gap: number;
    sampleRate: number;
    frameCount: number;
    /**
     * Digital silence has none.
     */
    channels: Float32Array[];
};
export type Subscriber = {
    add(block: Block): void;
    fail(error: Error): void;
};
/**
 * @typedef {object} Source
 * @property {import('./frames.js').Frame} frame
 * @property {string} documentId
 * @property {string} name
 * @property {import('./protocol.js').SourceState} state
 * @property {string} reason
 * @property {number} lastTime Of its latest block.
 * @property {number} lastTick When it last reported, or its frame last answered for it.
 * @property {number} probeCount How often it has been asked about since its latest block.
 * @property {number} [probedAt] When its frame was asked a question that is not yet answered.
 *
 * @typedef {object} Block
 * @property {Source} source
 * @property {number} time When it was rendered, on the clock of now().
 * @property {number} gap
 * @property {number} sampleRate
 * @property {number} frameCount
 * @property {Float32Array[]} channels Digital silence has none.
 *
 * @typedef {{ add(block: Block): void, fail(error: Error): void }} Subscriber
 */
/** @returns {number} Seconds on the test's clock. */
export declare const now: () => number;
export declare class Listener {
    #private;
    /** @type {Block[]} */
    history: Block[];
    /** Every source that began before this time has been reported. */
    settledTime: number;
    /** @param {import('./frames.js').Page} page */
    constructor(page: import('./frames.js').Page);
    /** @param {number} sentAt A reading of the browser's clock that has just arrived. */
    synchronize(sentAt: number): void;
    /**
     * @param {import('./frames.js').Frame} frame
     * @param {import('./protocol.js').Report} report
     */
    receive(frame: import('./frames.js').Frame, report: import('./protocol.js').Report): void;
    /**
     * @param {Subscriber} subscriber It first gets the history.
     * @returns {() => void} Ends the subscription.
     */
    subscribe(subscriber: Subscriber): () => void;
    /** @returns {Source[]} Those that may have more blocks to send. */
    get pendingSources(): Source[];
    /** Waits a moment for more reports. Rejects if the page cannot be heard. */
    tick(): Promise<void>;
}
