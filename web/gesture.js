// Browsers let a page start sound only once its user has touched it.

// Which of these counts differs by browser and by pointer, so all are tried. The last two are no gestures, but after a
// call or a locked screen a page may go on without one.
const GESTURES = ['click', 'keydown', 'mousedown', 'pointerup', 'touchend', 'visibilitychange', 'pageshow'];

/**
 * Calls `listener` within every gesture, also one whose propagation the page stops.
 *
 * @param {() => void} listener
 */
export function watchGestures(listener) {
  for (const type of GESTURES) {
    window.addEventListener(type, listener, { capture: true, passive: true });
  }
}

/** @param {() => void} listener */
export function unwatchGestures(listener) {
  for (const type of GESTURES) {
    window.removeEventListener(type, listener, { capture: true });
  }
}

/** @returns {boolean} False also in a browser that cannot tell. */
export function hasSeenGesture() {
  return 'userActivation' in navigator && navigator.userActivation.hasBeenActive;
}
