// The autoplay policy: browsers let a page start sound only once its user has touched it.

// Browsers differ in which of these events counts as a gesture, so all are watched. The last two are not gestures,
// but after a phone call or a locked screen a page may resume without one.
const GESTURES = ['click', 'keydown', 'mousedown', 'pointerup', 'touchend', 'visibilitychange', 'pageshow'];

/**
 * Calls `listener` during every gesture, even one whose propagation the page stops.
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
 * Chromium also allows sound after a gesture in an embedder that gave `allow="autoplay"`, and while the page records.
 * It has no API that reports this, and it logs every resume() that it refuses. An empty media element is refused
 * silently, so that serves as the probe.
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

/** @returns {boolean} Whether the browser would let a context start now. It is false if the browser cannot tell. */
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
