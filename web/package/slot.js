// A stream's slot on a device. It outlives a lost context, and opens the stream again in the next one.

import { State } from '../../worklet/shared/codes.js';
import { SessionType } from '../host/session.js';
import { Queue } from '../../worklet/shared/queue.js';
import { SharedStatus } from '../../worklet/shared/status.js';

/**
 * @typedef {object} SlotListener
 * @property {() => void} [change]
 * @property {(error: Error) => void} [loss] The device has gone, and the stream will carry on with another.
 * @property {(handle: import('./channel.js').ChannelHandle) => void} [handle] The stream has been opened in a new context.
 * @property {(error: Error) => void} [failure] The stream must end.
 */

/** WebKit can call a page isolated and still give it no SharedArrayBuffer. */
const hasSharedMemory = () => globalThis.crossOriginIsolated && typeof SharedArrayBuffer !== 'undefined';

/** @type {WeakMap<object, StreamSlot>} The slot of each Output and Input, for meters. */
export const slotsByStream = new WeakMap();

export class StreamSlot {
  /** @param {import('./device.js').Device} device */
  constructor(device) {
    this.device = device;
    /** The output device that the stream has chosen, or 0 for the default. */
    this.outputId = 0;
    /** The input of the node that its microphone is connected to, or -1. */
    this.port = -1;
    this.sessionType = SessionType.AUTO;
    /** @type {import('../host/microphones.js').InputRequest | null} */
    this.request = null;
    this.hasMicrophone = false;
    /** @type {{ config: Record<string, number>, queueBytes: number } | null} It is null until the stream has been opened. */
    this.openOptions = null;
    /** @type {SlotListener} */
    this.listener = {};
  }

  /** @returns {AudioWorkletNode | null} The node, once the stream can be opened in it. */
  findNode() {
    const { node, route } = this.device.host;
    const isRouted = route?.outputId === this.device.wantedOutput();
    return isRouted && (!this.request || this.hasMicrophone) ? node : null;
  }

  /**
   * @param {AudioWorkletNode} node
   * @param {{ config: Record<string, number>, queueBytes: number }} openOptions
   * @returns {import('./channel.js').ChannelHandle}
   */
  open(node, openOptions) {
    const memory = hasSharedMemory()
      ? { queue: Queue.allocate(openOptions.queueBytes), status: SharedStatus.allocate() }
      : {};
    const { port1, port2 } = new MessageChannel();
    const config = { ...openOptions.config, deviceRate: node.context.sampleRate };
    const filter = this.device.engine.designFilter(config);
    node.port.postMessage(
      { config, filter, port: port2, ...memory },
      filter ? [port2, filter.buffer] : [port2],
    );
    this.openOptions = openOptions;
    return { port: port1, config, isOnMainThread: !node.context.audioWorklet, ...memory };
  }

  isRunning() {
    return this.device.state === State.RUNNING;
  }

  /** @returns {'waiting-for-gesture' | 'suspended' | undefined} */
  blockedState() {
    if (this.device.state === State.WAITING_FOR_GESTURE) {
      return 'waiting-for-gesture';
    }
    return this.device.state === State.SUSPENDED ? 'suspended' : undefined;
  }

  heardFrame() {
    return this.device.clock.heardFrame() - (this.device.element?.latencyFrames ?? 0);
  }

  /** @param {number} sessionType */
  requestSessionType(sessionType) {
    if (sessionType !== this.sessionType) {
      this.sessionType = sessionType;
      this.device.request();
    }
  }

  release() {
    if (this.device.slots.delete(this)) {
      this.device.request();
    }
  }
}
