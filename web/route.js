// Moves a context's sound to the output that the engine wants.

import { DEFAULT_OUTPUT_ID } from './codes.js';

/** @typedef {AudioContext & { setSinkId: (id: string) => Promise<void> }} MovableContext */

export class Route {
  /**
   * @param {AudioContext} context
   * @param {import('./devices.js').DeviceList} devices Only a browser that can move it lists other outputs.
   * @param {() => void} onChange
   * @param {(reason: string) => void} onFailure Called if there is no way back to the default.
   */
  constructor(context, devices, onChange, onFailure) {
    this.context = /** @type {MovableContext} */ (context);
    this.devices = devices;
    this.onChange = onChange;
    this.onFailure = onFailure;
    /** 0 while it moves. */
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
    this.onChange();
    this.context.setSinkId(this.devices.browserId(id)).then(
      () => this.arrive(id),
      (error) => {
        if (id === DEFAULT_OUTPUT_ID) {
          this.onFailure(`the sound could not go back to the default output (${error})`);
          return;
        }
        console.error(`Sluice cannot use output ${id}: ${error}`);
        this.wantedId = this.wantedId === id ? oldId : this.wantedId;
        this.devices.strikeOff(id);
        this.arrive(oldId);
      },
    );
  }

  /** @param {number} id */
  arrive(id) {
    this.outputId = id;
    this.moveTo(this.wantedId);
    this.onChange();
  }
}
