/** A resume() that autoplay blocks stays pending. A context that is not running after this long counts as blocked. */
export declare const RESUME_TIMEOUT_MS = 500;
export declare class Resumer {
    context: AudioContext;
    isLent: boolean;
    /** @type {string} */
    lastState: string;
    /** The page has suspended the context that it lent. Only the page, or a new stream, resumes it. */
    isSuspendedByPage: boolean;
    isLoadingProcessor: boolean;
    isPending: boolean;
    /** Whether the autoplay policy allowed the last resume(). */
    wasAllowed: boolean;
    startedAt: number;
    askedAt: number;
    /**
     * @param {AudioContext} context
     * @param {boolean} isLent
     */
    constructor(context: AudioContext, isLent: boolean);
    /** Even a running context is resumed, because a suspend() may still be pending. */
    start(): void;
    /**
     * WebKitGTK deadlocks if resume() is called on a context that is rendering while its worklet loads a module. Rendering
     * starts a little before the state says so. Should a call be left out wrongly, poll() makes up for it.
     *
     * @returns {boolean}
     */
    mightDeadlock(): boolean;
    resume(): void;
    /** Call it at each `statechange`, and several times a second while the device is awake. */
    poll(): void;
    /** @returns {number} The device's state, for a context that is not running. */
    blockedState(): number;
}
