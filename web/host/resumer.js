// Decides when to call a context's resume(), and tells why a context is not running.

import { State } from '../../worklet/shared/codes.js';
import { isAutoplayAllowed, isWebKit } from './autoplay.js';

/** A resume() that autoplay blocks stays pending. A context that is not running after this long counts as blocked. */
export const RESUME_TIMEOUT_MS = 500;

export class Resumer {
  /**
   * @param {AudioContext} context
   * @param {boolean} isLent
   */
  constructor(context, isLent) {
    this.context = context;
    this.isLent = isLent;
    /** @type {string} */
    this.lastState = context.state;
    /** The page has suspended the context that it lent. Only the page, or a new stream, resumes it. */
    this.isSuspendedByPage = false;
    this.isLoadingProcessor = true;
    this.isPending = false;
    /** Whether the autoplay policy allowed the last resume(). */
    this.wasAllowed = false;
    this.startedAt = 0;
    this.askedAt = 0;
  }

  /** Even a running context is resumed, because a suspend() may still be pending. */
  start() {
    this.isSuspendedByPage = false;
    this.startedAt = performance.now();
    this.resume();
  }

  /**
   * WebKitGTK deadlocks if resume() is called on a context that is rendering while its worklet loads a module. Rendering
   * starts a little before the state says so. Should a call be left out wrongly, poll() makes up for it.
   *
   * @returns {boolean}
   */
  mightDeadlock() {
    const isStarting = this.isLoadingProcessor && this.isPending && this.wasAllowed;
    return isWebKit() && (this.context.state === 'running' || isStarting);
  }

  resume() {
    if (this.mightDeadlock()) {
      return;
    }
    const note = () => (this.isPending = false);
    this.isPending = true;
    this.wasAllowed = isAutoplayAllowed();
    this.askedAt = performance.now();
    this.context.resume().then(note, note); // It rejects during a phone call, which the context's state shows.
  }

  /** Call it at each `statechange`, and several times a second while the device is awake. */
  poll() {
    const state = /** @type {string} */ (this.context.state);
    const lastState = this.lastState;
    this.lastState = state;
    if (state === 'running') {
      this.isSuspendedByPage = false;
    } else if (state === 'suspended' && lastState === 'running') {
      this.isSuspendedByPage = this.isLent;
    }
    if (state !== 'suspended' || this.isSuspendedByPage) {
      return;
    }
    // A gesture in another frame, or a microphone that the page opens, allows sound and sends no event here. WebKit
    // gives no sign of the microphone, so it is asked again and again.
    const hasBeenAllowed = this.isPending && !this.wasAllowed && isAutoplayAllowed();
    if (hasBeenAllowed || lastState === 'interrupted') {
      this.start();
    } else if (isWebKit() && performance.now() - this.askedAt >= RESUME_TIMEOUT_MS) {
      this.resume();
    }
  }

  /** @returns {number} The device's state, for a context that is not running. */
  blockedState() {
    if (performance.now() - this.startedAt < RESUME_TIMEOUT_MS) {
      return State.STARTING;
    }
    const needsGesture = this.isPending && !(this.wasAllowed && isAutoplayAllowed());
    return needsGesture ? State.WAITING_FOR_GESTURE : State.SUSPENDED;
  }
}
