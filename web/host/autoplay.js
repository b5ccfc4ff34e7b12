// The autoplay policy: browsers let a page start sound only once its user has touched it.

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

/** @returns {boolean} True in Safari, and in every browser on an iPhone. */
export function isWebKit() {
  return typeof navigator !== 'undefined' && navigator.vendor === 'Apple Computer, Inc.';
}

/** @type {HTMLAudioElement | undefined} */
let autoplayProbe;

/**
 * Chromium also allows sound after a gesture in an embedder that gave `allow="autoplay"`, and while the page records. It
 * has no call that tells, and logs every resume() that it refuses. An empty media element is refused without a word.
 *
 * @returns {boolean}
 */
function canPlayElement() {
  autoplayProbe = autoplayProbe || new Audio();
  autoplayProbe.play().catch(() => {});
  const canPlay = !autoplayProbe.paused;
  autoplayProbe.pause();
  return canPlay;
}

/** @returns {boolean} Whether the browser would let a context start now. False also in one that cannot tell. */
export function isAutoplayAllowed() {
  if (typeof Audio === 'undefined') {
    return false;
  }
  const browser = /** @type {Navigator & { getAutoplayPolicy?: (kind: string) => string }} */ (navigator);
  if (browser.getAutoplayPolicy) {
    return browser.getAutoplayPolicy('audiocontext') === 'allowed';
  }
  const activation = browser.userActivation || {};
  // WebKit wants a gesture that is under way. An earlier one is enough for Chromium.
  return isWebKit() ? Boolean(activation.isActive) : activation.hasBeenActive || canPlayElement();
}
