// Routes a context's sound to the requested output device, with setSinkId().

import { DEFAULT_OUTPUT_ID } from '../../worklet/shared/codes.js';

/** @typedef {AudioContext & { setSinkId: (id: string) => Promise<void> }} MovableContext */

export class Route {
  /**
   * @param {AudioContext} context
   * @param {import('./devices.js').DeviceList} devices It lists outputs other than the default only if the browser
   *   has setSinkId().
   * @param {object} hooks
   * @param {() => void} hooks.onChange
   * @param {() => void} hooks.onSuspend A move has left the context suspended.
   * @param {(reason: string) => void} hooks.onFailure The sound could not be moved back to the default output.
   */
  constructor(context, devices, hooks) {
    this.context = /** @type {MovableContext} */ (context);
    this.devices = devices;
    this.hooks = hooks;
    /** The output in use, or 0 during a move. */
    this.outputId = DEFAULT_OUTPUT_ID;
    this.wantedId = DEFAULT_OUTPUT_ID;
  }

  /** @param {number} id */
  moveTo(id) {
    const oldId = this.outputId;
    this.wantedId = id;
    if (oldId === 0 || oldId === id) {
      return;
    }
    this.outputId = 0;
    this.hooks.onChange();
    this.setSink(this.devices.browserId(id)).then(
      () => this.completeMove(id),
      (error) => {
        if (id === DEFAULT_OUTPUT_ID) {
          this.hooks.onFailure(`the sound could not go back to the default output (${error})`);
          return;
        }
        console.error(`Sluice cannot use output ${id}: ${error}`);
        this.wantedId = this.wantedId === id ? oldId : this.wantedId;
        this.devices.remove(id);
        this.completeMove(oldId);
      },
    );
  }

  /**
   * Calling setSinkId() while a resume() is pending stops Chromium's context for good, although its state may say
   * `running`. Suspending the context afterwards makes the next resume() work.
   *
   * @param {string} browserId
   * @returns {Promise<void>}
   */
  setSink(browserId) {
    const wasRunning = this.context.state === 'running';
    // A closed context rejects this.
    const suspend = () => this.context.suspend().then(this.hooks.onSuspend, () => {});
    return this.context.setSinkId(browserId).finally(() => wasRunning || suspend());
  }

  /** @param {number} id */
  completeMove(id) {
    this.outputId = id;
    this.moveTo(this.wantedId);
    this.hooks.onChange();
  }
}
