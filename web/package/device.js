// One engine in one worklet node: the page's own, or one for each node that a caller lends. It tells the host what its
// streams want, and tells them how that is going.

import { Clock } from '../clock.js';
import { DEFAULT_INPUT_ID, DEFAULT_OUTPUT_ID, Result, State } from '../codes.js';
import { canMoveOutput } from '../devices.js';
import { Host } from '../host.js';
import { Need } from '../session.js';
import { Seat } from './seat.js';

const MAX_STREAMS = 128;
const MAX_INPUTS = 8;

/** @typedef {Omit<import('../microphones.js').InputWish, 'serial' | 'deviceId'>} Microphone */

/** @type {WeakMap<object, Device>} */
const devices = new WeakMap();

/** @returns {string | undefined} Nothing for a module with no folder: one in a classic script's bundle, or a blob:. */
function findWorkletFile() {
  try {
    return new URL('./worklet.js', import.meta.url).href;
  } catch {
    return undefined;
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
    /** @type {AudioWorkletNode | null} The latest, even after the host has given it up. */
    this.node = null;
    const options = {
      processorSource: WORKLET_SOURCE,
      processorName: 'sluice-audio',
      processorUrl: findWorkletFile(),
      processorOptions: () => ({ module }),
      maxChannels: 32,
      inputCount: MAX_INPUTS,
      destination,
    };
    this.host = new Host(options, {
      status: (status) => this.hear(status),
      node: (node) => this.moveIn(node),
      input: (status) => this.hearOfInput(status),
      devices: (present) => this.hearOfDevices(present),
    });
    this.clock = new Clock(this.host);
  }

  /** @param {import('../host.js').HostStatus} status */
  hear({ state, result, message, latencyFrames }) {
    const { node, options } = this.host;
    // Each new stream has the host ask again, which is no news to the others.
    const isHeld = this.state === State.WAITING_FOR_GESTURE || this.state === State.SUSPENDED;
    const isLost = result === Result.DISCONNECTED && !options.destination;
    this.state = isLost ? State.SUSPENDED : state === State.STARTING && isHeld ? this.state : state;
    if (node && latencyFrames !== this.latencyFrames) {
      node.port.postMessage({ latencyFrames: (this.latencyFrames = latencyFrames) });
    }
    const isOver = state === State.IDLE || state === State.FAILED;
    if (isOver && options.destination && devices.get(options.destination) === this) {
      this.node?.port.postMessage({ isReleased: true }); // A context that goes on would otherwise keep the processor.
      this.node?.disconnect();
      this.host.retire();
      devices.delete(options.destination);
    }
    for (const { listener } of this.seats) {
      if (result !== Result.OK) {
        (isLost ? listener.loss : listener.failure)?.(new Error(message));
      }
      listener.change?.();
    }
  }

  /** @param {AudioWorkletNode} node */
  moveIn(node) {
    this.node = node;
    this.latencyFrames = 0;
    this.seats.forEach((seat) => seat.order && seat.listener.line?.(seat.open(node, seat.order)));
  }

  /** @param {import('../microphones.js').InputStatus} status */
  hearOfInput({ serial, result, message, name = 'NotReadableError' }) {
    const seat = [...this.seats].find(({ wish }) => wish?.serial === serial);
    if (seat && result === Result.OK) {
      seat.hasMicrophone = true;
      seat.listener.change?.();
    } else {
      seat?.listener.failure?.(new DOMException(message, name));
    }
  }

  /** @param {import('../devices.js').Device[]} present An output whose own is not among them goes to the default. */
  hearOfDevices(present) {
    for (const seat of this.seats) {
      if (!seat.order && !this.host.context && this.host.devices.hasLostOutputs) {
        seat.listener.failure?.(new DOMException('there is no audio output', 'NotFoundError'));
      } else if (seat.outputId !== 0 && !present.some(({ id }) => id === seat.outputId)) {
        const { loss, failure } = seat.listener;
        seat.outputId = 0;
        (seat.order ? loss : failure)?.(
          new DOMException('the output that deviceId names is not available', 'NotFoundError'),
        );
        this.wish();
      }
    }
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
      need: Math.max(Need.NONE, ...seats.map(({ need }) => need)),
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
    if (seat.outputId !== 0 && (this.host.options.destination || !canMoveOutput())) {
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
      seat.listener = {
        change() {
          const node = seat.findNode();
          if (node) {
            resolve(node);
          }
        },
        failure(error) {
          seat.leave();
          reject(error);
        },
      };
      this.serial++;
      this.seats.add(seat);
      this.wish();
    });
  }
}
