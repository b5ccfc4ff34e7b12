// One engine in one worklet node: the page's own, or one for each node that a caller lends. It tells the host what its
// streams want, and tells them how that is going.

import { DEFAULT_INPUT_ID, DEFAULT_OUTPUT_ID, Result, State } from '../codes.js';
import { Host } from '../host.js';
import { Clock } from './clock.js';

const MAX_STREAMS = 128;
const MAX_INPUTS = 8;

/** @typedef {Omit<import('../microphones.js').InputWish, 'serial' | 'deviceId'>} Microphone */

/** @type {WeakMap<object, Device>} */
const devices = new WeakMap();

/** A stream's place on a device. */
export class Seat {
  /** @param {Device} device */
  constructor(device) {
    this.device = device;
    /** 0 unless it has chosen one. */
    this.outputId = 0;
    /** Its input of the node, or -1. */
    this.port = -1;
    /** @type {import('../microphones.js').InputWish | null} */
    this.wish = null;
    this.hasMicrophone = false;
    this.onChange = () => {};
    /** @type {(error: Error) => void} */
    this.onFailure = () => {};
  }

  /**
   * @param {() => void} onChange
   * @param {(error: Error) => void} onFailure
   */
  listen(onChange, onFailure) {
    Object.assign(this, { onChange, onFailure });
  }

  /** @returns {AudioWorkletNode | null} The node, once the stream can be opened in it. */
  findNode() {
    const { node, route } = this.device.host;
    const isRouted = route?.outputId === this.device.wantedOutput();
    return isRouted && (!this.wish || this.hasMicrophone) ? node : null;
  }

  isRunning() {
    return this.device.state === State.RUNNING;
  }

  /** @returns {'waiting-for-gesture' | 'suspended' | undefined} */
  hindrance() {
    const { state } = this.device;
    return state === State.WAITING_FOR_GESTURE
      ? 'waiting-for-gesture'
      : state === State.SUSPENDED
        ? 'suspended'
        : undefined;
  }

  heardFrame() {
    return this.device.clock.heardFrame();
  }

  leave() {
    if (this.device.seats.delete(this)) {
      this.device.wish();
    }
  }
}

export class Device {
  /**
   * @param {WebAssembly.Module} module
   * @param {AudioNode | undefined} destination
   * @returns {Device}
   */
  static find(module, destination) {
    const key = destination ?? Device;
    const device = devices.get(key) ?? new Device(module, destination);
    devices.set(key, device);
    return device;
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {AudioNode | undefined} destination
   */
  constructor(module, destination) {
    /** @type {Set<Seat>} */
    this.seats = new Set();
    this.state = State.IDLE;
    this.latencyFrames = 0;
    this.serial = 0;
    const options = {
      processorSource: WORKLET_SOURCE,
      processorName: 'sluice-audio',
      processorUrl: new URL('./worklet.js', import.meta.url).href,
      processorOptions: { module },
      maxChannels: 32,
      inputCount: MAX_INPUTS,
      destination,
    };
    this.host = new Host(options, {
      status: (status) => this.hear(status),
      node: () => (this.latencyFrames = 0),
      input: ({ serial, result, message, name }) =>
        this.seats.forEach((seat) => {
          if (seat.wish?.serial === serial) {
            seat.hasMicrophone = result === Result.OK;
            (seat.hasMicrophone ? seat.onChange : seat.onFailure)(
              new DOMException(message, name ?? 'NotReadableError'),
            );
          }
        }),
      devices: (present) =>
        this.seats.forEach((seat) => {
          if (seat.outputId !== 0 && !present.some(({ id }) => id === seat.outputId)) {
            seat.onFailure(
              new DOMException('the output that deviceId names is not available', 'NotFoundError'),
            );
          }
        }),
    });
    this.clock = new Clock(this.host);
  }

  /** @param {import('../host.js').HostStatus} status */
  hear({ state, result, message, latencyFrames }) {
    const { node, options } = this.host;
    // Each new stream has the host ask again, which is no news to the others.
    const isHeld = this.state === State.WAITING_FOR_GESTURE || this.state === State.SUSPENDED;
    this.state = state === State.STARTING && isHeld ? this.state : state;
    if (node && latencyFrames !== this.latencyFrames) {
      node.port.postMessage({ latencyFrames: (this.latencyFrames = latencyFrames) });
    }
    if (options.destination && (state === State.IDLE || state === State.FAILED)) {
      node?.port.postMessage({ isNeeded: false }); // A context that goes on would otherwise keep the processor.
      node?.disconnect();
      devices.delete(options.destination);
    }
    this.seats.forEach((seat) =>
      result === Result.OK ? seat.onChange() : seat.onFailure(new Error(message)),
    );
  }

  wantedOutput() {
    return [...this.seats].find((seat) => seat.outputId !== 0)?.outputId ?? DEFAULT_OUTPUT_ID;
  }

  wish() {
    const seats = [...this.seats];
    const none = /** @type {import('../microphones.js').InputWish} */ ({ serial: 0 });
    const inputs = Array.from(
      { length: MAX_INPUTS },
      (_, port) => seats.find((seat) => seat.port === port)?.wish ?? none,
    );
    this.host.follow({
      wantsSound: seats.length > 0,
      startCount: this.serial,
      outputId: this.wantedOutput(),
      lookCount: 0,
      inputs,
    });
  }

  /**
   * @param {MediaDeviceKind} kind
   * @param {string | undefined} deviceId
   * @returns {number} 0 for the default.
   */
  idOf(kind, deviceId) {
    return deviceId && deviceId !== 'default'
      ? this.host.devices.describe({ kind, deviceId, label: '' }).id
      : 0;
  }

  /**
   * @param {{ deviceId?: string, workletUrl?: string | URL }} options
   * @param {Microphone} [microphone]
   * @returns {Seat}
   */
  makeSeat({ deviceId, workletUrl }, microphone) {
    const seat = new Seat(this);
    const taken = [...this.seats].map(({ port }) => port);
    if (microphone) {
      seat.port = [...Array(MAX_INPUTS + 1).keys()].findIndex((port) => !taken.includes(port));
      seat.wish = {
        ...microphone,
        serial: this.serial + 1,
        deviceId: this.idOf('audioinput', deviceId) || DEFAULT_INPUT_ID,
      };
    } else {
      seat.outputId = this.idOf('audiooutput', deviceId);
    }
    if (taken.length === MAX_STREAMS || seat.port === MAX_INPUTS) {
      const limit =
        microphone && seat.port === MAX_INPUTS ? `${MAX_INPUTS} inputs` : `${MAX_STREAMS} streams`;
      throw new DOMException(`${limit} are open, which is the limit; close one first`, 'QuotaExceededError');
    }
    if (seat.outputId !== 0 && (this.host.options.destination || !('setSinkId' in AudioContext.prototype))) {
      throw new DOMException(
        'deviceId cannot be chosen in this browser, or for a context that is lent',
        'NotSupportedError',
      );
    }
    if (seat.outputId !== 0 && ![DEFAULT_OUTPUT_ID, seat.outputId].includes(this.wantedOutput())) {
      throw new DOMException(
        'deviceId differs from that of an open output, and all share one',
        'InvalidStateError',
      );
    }
    if (workletUrl) {
      Object.assign(this.host.options, { processorUrl: String(workletUrl), prefersUrl: true });
    }
    return seat;
  }

  /**
   * It waits for the worklet, and for the user's consent to a microphone, but never for a gesture.
   *
   * @param {Seat} seat
   * @returns {Promise<AudioWorkletNode>}
   */
  admit(seat) {
    return new Promise((resolve, reject) => {
      const look = () => {
        const node = seat.findNode();
        if (node) {
          resolve(node);
        }
      };
      seat.listen(look, (error) => {
        seat.leave();
        reject(error);
      });
      this.serial++;
      this.seats.add(seat);
      this.wish();
    });
  }
}
