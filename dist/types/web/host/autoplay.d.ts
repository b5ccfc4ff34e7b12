/**
 * Calls `listener` during every gesture, even one whose propagation the page stops.
 *
 * @param {() => void} listener
 */
export declare function watchGestures(listener: () => void): void;
/** @param {() => void} listener */
export declare function unwatchGestures(listener: () => void): void;
/** @returns {boolean} True in Safari, and in every browser on an iPhone. */
export declare function isWebKit(): boolean;
/** @returns {boolean} Whether the browser would let a context start now. It is false if the browser cannot tell. */
export declare function isAutoplayAllowed(): boolean;
