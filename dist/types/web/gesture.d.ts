/**
 * Calls `listener` within every gesture, also one whose propagation the page stops.
 *
 * @param {() => void} listener
 */
export declare function watchGestures(listener: () => void): void;
/** @param {() => void} listener */
export declare function unwatchGestures(listener: () => void): void;
/** @returns {boolean} False also in a browser that cannot tell. */
export declare function hasSeenGesture(): boolean;
