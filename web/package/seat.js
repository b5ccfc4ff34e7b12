// A stream's place on a device. It outlasts the device's contexts, and opens the stream afresh in each.

import { State } from '../codes.js';
import { Need } from '../session.js';
import { Queue } from './queue.js';
import { SharedStatus } from './status.js';

/**
 * @typedef {object} SeatListener
 * @property {() => void} [change]
 * @property {(error: Error) => void} [loss] The device has gone, and the stream will carry on with another.
 * @property {(line: import('./link.js').Line) => void} [line] The stream has been opened in a new context.
 * @property {(error: Error) => void} [failure] The stream must end.
 */

/** WebKit can call a page isolated and still give it no SharedArrayBuffer. */
const hasSharedMemory = () => globalThis.crossOriginIsolated && typeof SharedArrayBuffer !== 'undefined';

export class Seat {
  /** @param {import('./device.js').Device} device */
  constructor(device) {
    this.device = device;
    /** 0 unless it has chosen one. */
    this.outputId = 0;
    /** Its input of the node, or -1. */
    this.port = -1;
    this.need = Need.AUTO;
    /** @type {import('../microphones.js').InputWish | null} */
    this.wish = null;
    this.hasMicrophone = false;
    /** @type {{ config: object, queueBytes: number } | null} Null until it has been admitted. */
    this.order = null;
    /** @type {SeatListener} */
    this.listener = {};
  }

  /** @returns {AudioWorkletNode | null} The node, once the stream can be opened in it. */
  findNode() {
    const { node, route } = this.device.host;
    const isRouted = route?.outputId === this.device.wantedOutput();
    return isRouted && (!this.wish || this.hasMicrophone) ? node : null;
  }

  /**
   * @param {AudioWorkletNode} node
   * @param {{ config: object, queueBytes: number }} order
   * @returns {import('./link.js').Line}
   */
  open(node, order) {
    const memory = hasSharedMemory()
      ? { queue: Queue.allocate(order.queueBytes), status: SharedStatus.allocate() }
      : {};
    const { port1, port2 } = new MessageChannel();
    node.port.postMessage({ config: order.config, port: port2, ...memory }, [port2]);
    this.order = order;
    return { port: port1, ...memory };
  }

  isRunning() {
    return this.device.state === State.RUNNING;
  }

  /** @returns {'waiting-for-gesture' | 'suspended' | undefined} */
  hindrance() {
    if (this.device.state === State.WAITING_FOR_GESTURE) {
      return 'waiting-for-gesture';
    }
    return this.device.state === State.SUSPENDED ? 'suspended' : undefined;
  }

  heardFrame() {
    return this.device.clock.heardFrame();
  }

  /** @param {number} need */
  ask(need) {
    if (need !== this.need) {
      this.need = need;
      this.device.wish();
    }
  }

  leave() {
    if (this.device.seats.delete(this)) {
      this.device.wish();
    }
  }
}
