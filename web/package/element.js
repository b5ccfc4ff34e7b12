// Sends a device's mix through a media element, and keeps that element and the outputs paused or playing together.

import { unwatchGestures, watchGestures } from '../host/autoplay.js';
import { isFirefox } from '../host/latency.js';

/** What the element adds to the context's latency, except in Firefox. No browser reports it: see docs/page.md. */
const LATENCY_SECONDS = 0.045;

/** The element is paused this long after the last output, so that the fade-out is heard. */
const PAUSE_DELAY_MS = 400;

export class ElementRoute {
  /** @type {Set<import('./output.js').Output>} */
  #outputs = new Set();
  /** The element has been told to play. An event that disagrees with this comes from outside. */
  #isStarted = false;
  /** @type {number | undefined} */
  #pauseTimer;
  #listeners = new AbortController();
  #element;
  #onChange;
  /** Until it is, the mixer is held, so that no sound is lost. */
  isPlaying = false;
  needsGesture = false;
  latencyFrames = 0;

  /**
   * @param {HTMLMediaElement} element
   * @param {() => void} onChange Called when `isPlaying` or `needsGesture` may have changed.
   */
  constructor(element, onChange) {
    this.#element = element;
    this.#onChange = onChange;
    const { signal } = this.#listeners;
    for (const type of ['play', 'playing', 'pause']) {
      element.addEventListener(type, () => this.#followElement(type), { signal });
    }
  }

  /** @param {AudioNode} node A new one, which is to play into the element instead of the speakers. */
  connect(node) {
    const context = /** @type {AudioContext} */ (node.context);
    const sink = context.createMediaStreamDestination();
    this.latencyFrames = isFirefox(context) ? 0 : Math.round(LATENCY_SECONDS * context.sampleRate);
    node.disconnect();
    node.connect(sink);
    this.#element.srcObject = sink.stream; // This pauses the element, with no event.
    this.#isStarted = this.isPlaying = false;
    this.#followOutputs();
  }

  /** @param {import('./output.js').Output} output */
  add(output) {
    this.#outputs.add(output);
    output.addEventListener('statechange', () => {
      if (output.state === 'closed') {
        this.#outputs.delete(output);
      }
      this.#followOutputs();
    });
    this.#followOutputs();
  }

  /** Leaves the element alone from now on. */
  release() {
    this.#listeners.abort();
    unwatchGestures(this.#followOutputs);
  }

  #followOutputs = () => {
    clearTimeout(this.#pauseTimer);
    if ([...this.#outputs].every(({ state }) => state === 'paused')) {
      this.#pauseTimer = setTimeout(() => {
        this.#isStarted = false;
        this.#element.pause();
      }, PAUSE_DELAY_MS);
    } else if (!this.#isStarted) {
      this.#isStarted = true;
      this.#element.play().catch(({ name }) => {
        if (name === 'NotAllowedError') {
          this.#isStarted = false;
          this.needsGesture = true;
          watchGestures(this.#followOutputs);
          this.#onChange();
        }
      });
    }
  };

  /** @param {string} type */
  #followElement(type) {
    const { paused } = this.#element;
    if (paused && type === 'pause' && this.#isStarted) {
      this.#outputs.forEach((output) => output.pause().catch(() => {})); // A failure has its own event.
      this.#isStarted = false;
    } else if (!paused && !this.#isStarted) {
      this.#isStarted = true;
      this.#outputs.forEach((output) => output.resume());
    }
    this.isPlaying = !paused && (this.isPlaying || type === 'playing');
    this.needsGesture &&= paused;
    this.#onChange();
  }
}
