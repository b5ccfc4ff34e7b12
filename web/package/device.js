// A device is one worklet node with its mixer. There is one for Sluice's own context, and one for each destination
// node or media element that the page gives. It gathers its streams' requests for the host, and passes the host's status updates back
// to them.

import { Clock } from '../host/clock.js';
import { DEFAULT_INPUT_ID, DEFAULT_OUTPUT_ID, Result, State } from '../../worklet/shared/codes.js';
import { canMoveOutput } from '../host/devices.js';
import { Host } from '../host/host.js';
import { SessionType } from '../host/session.js';
import { ElementRoute } from './element.js';
import { createFallback } from './fallback.js';
import { StreamSlot } from './slot.js';

const MAX_STREAMS = 128;
const MAX_INPUTS = 8;

/** @typedef {Omit<import('../host/microphones.js').InputRequest, 'serial' | 'deviceId'>} Microphone */

/** @type {WeakMap<object, Device>} */
const devices = new WeakMap();

/**
 * @returns {string | undefined} It is undefined if this module has no URL of its own, as in a classic script's bundle
 *   or a blob: module.
 */
function findWorkletFile() {
  try {
    return new URL('./worklet.js', import.meta.url).href;
  } catch {
    return undefined;
  }
}

export class Device {
  /**
   * @param {import('./module.js').CompiledEngine} compiled
   * @param {AudioNode | undefined} destination
   * @param {HTMLMediaElement | undefined} element
   * @returns {Device}
   */
  static find(compiled, destination, element) {
    const key = destination ?? element ?? Device;
    const device = devices.get(key) ?? new Device(compiled, destination, element);
    devices.set(key, device);
    return device;
  }

  /**
   * @param {import('./module.js').CompiledEngine} compiled
   * @param {AudioNode | undefined} destination
   * @param {HTMLMediaElement | undefined} element
   */
  constructor(compiled, destination, element) {
    this.key = destination ?? element ?? Device;
    this.element = element && new ElementRoute(element, () => this.host.refresh());
    this.isHeld = false;
    this.engine = compiled.engine;
    /** @type {Set<StreamSlot>} */
    this.slots = new Set();
    this.state = State.IDLE;
    this.latencyFrames = 0;
    this.serial = 0;
    /**
     * @type {AudioWorkletNode | null} The latest node. It is kept after the host has abandoned it, so that it can be
     *   released.
     */
    this.node = null;
    const options = {
      processorSource: WORKLET_SOURCE,
      processorName: 'sluice-audio',
      processorUrl: findWorkletFile(),
      processorOptions: () => ({ module: compiled.module }),
      maxChannels: element ? 2 : 32,
      inputCount: MAX_INPUTS,
      destination,
      fallback: createFallback(compiled.engine),
    };
    this.host = new Host(options, {
      status: (status) => this.handleStatus(status),
      node: (node) => this.handleNode(node),
      input: (status) => this.handleInputStatus(status),
      devices: (present) => this.handleDeviceList(present),
    });
    this.clock = new Clock(this.host);
  }

  /** @param {import('../host/host.js').HostStatus} status */
  handleStatus({ state, result, message, latencyFrames }) {
    const { node, options } = this.host;
    const isHeld = this.element?.isPlaying === false;
    if (isHeld && state === State.RUNNING) {
      state = this.element?.needsGesture ? State.WAITING_FOR_GESTURE : State.STARTING;
    }
    // Each new stream makes the host try again and report STARTING. The other streams stay in their blocked state.
    const isBlocked = this.state === State.WAITING_FOR_GESTURE || this.state === State.SUSPENDED;
    const isLost = result === Result.DISCONNECTED && !options.destination;
    this.state = isLost ? State.SUSPENDED : state === State.STARTING && isBlocked ? this.state : state;
    latencyFrames += this.element?.latencyFrames ?? 0;
    if (node && (latencyFrames !== this.latencyFrames || isHeld !== this.isHeld)) {
      Object.assign(this, { latencyFrames, isHeld });
      node.port.postMessage({ latencyFrames, isHeld });
    }
    const isOver = state === State.IDLE || state === State.FAILED;
    if (isOver && options.destination && devices.get(options.destination) === this) {
      // The lent context would otherwise keep the processor running.
      this.node?.port.postMessage({ isReleased: true });
      this.node?.disconnect();
      this.host.release();
      devices.delete(options.destination);
    } else if (state === State.IDLE && this.element && this.slots.size === 0) {
      this.element.release();
      this.host.release();
      this.host.context?.close();
      devices.delete(this.key);
    }
    for (const { listener } of this.slots) {
      if (result !== Result.OK) {
        (isLost ? listener.loss : listener.failure)?.(new Error(message));
      }
      listener.change?.();
    }
  }

  /** @param {AudioWorkletNode} node */
  handleNode(node) {
    this.node = node;
    this.latencyFrames = 0;
    this.element?.connect(node);
    this.slots.forEach(
      (slot) => slot.openOptions && slot.listener.handle?.(slot.open(node, slot.openOptions)),
    );
  }

  /** @param {import('../host/microphones.js').InputStatus} status */
  handleInputStatus({ serial, result, message, name = 'NotReadableError' }) {
    const slot = [...this.slots].find(({ request }) => request?.serial === serial);
    if (slot && result === Result.OK) {
      slot.hasMicrophone = true;
      slot.listener.change?.();
    } else {
      slot?.listener.failure?.(new DOMException(message, name));
    }
  }

  /**
   * @param {import('../host/devices.js').Device[]} present An output whose device is not listed moves to the default.
   */
  handleDeviceList(present) {
    for (const slot of this.slots) {
      if (!slot.openOptions && !this.host.context && this.host.devices.hasLostOutputs) {
        slot.listener.failure?.(new DOMException('there is no audio output', 'NotFoundError'));
      } else if (slot.outputId !== 0 && !present.some(({ id }) => id === slot.outputId)) {
        const { loss, failure } = slot.listener;
        slot.outputId = 0;
        (slot.openOptions ? loss : failure)?.(
          new DOMException('the output that deviceId names is not available', 'NotFoundError'),
        );
        this.request();
      }
    }
  }

  wantedOutput() {
    return [...this.slots].find((slot) => slot.outputId !== 0)?.outputId ?? DEFAULT_OUTPUT_ID;
  }

  request() {
    const slots = [...this.slots];
    const none = /** @type {import('../host/microphones.js').InputRequest} */ ({ serial: 0 });
    const inputs = Array.from(
      { length: MAX_INPUTS },
      (_, port) => slots.find((slot) => slot.port === port)?.request ?? none,
    );
    this.host.apply({
      hasStreams: slots.length > 0,
      startCount: this.serial,
      sessionType: Math.max(SessionType.NONE, ...slots.map(({ sessionType }) => sessionType)),
      outputId: this.wantedOutput(),
      enumerateCount: 0,
      inputs,
    });
  }

  /**
   * @param {MediaDeviceKind} kind
   * @param {string | undefined} deviceId
   * @returns {number} The device's integer id, or 0 for the default.
   */
  idOf(kind, deviceId) {
    return deviceId && deviceId !== 'default'
      ? this.host.devices.register({ kind, deviceId, label: '' }).id
      : 0;
  }

  /**
   * @param {{ deviceId?: string, workletUrl?: string | URL }} options
   * @param {Microphone} [microphone]
   * @returns {StreamSlot}
   */
  createSlot({ deviceId, workletUrl }, microphone) {
    const slot = new StreamSlot(this);
    const taken = [...this.slots].map(({ port }) => port);
    if (microphone) {
      slot.port = [...Array(MAX_INPUTS + 1).keys()].findIndex((port) => !taken.includes(port));
      slot.request = {
        ...microphone,
        serial: this.serial + 1,
        deviceId: this.idOf('audioinput', deviceId) || DEFAULT_INPUT_ID,
      };
    } else {
      slot.outputId = this.idOf('audiooutput', deviceId);
    }
    if (taken.length === MAX_STREAMS || slot.port === MAX_INPUTS) {
      const limit =
        microphone && slot.port === MAX_INPUTS ? `${MAX_INPUTS} inputs` : `${MAX_STREAMS} streams`;
      throw new DOMException(`${limit} are open, which is the limit; close one first`, 'QuotaExceededError');
    }
    if (slot.outputId !== 0 && (this.host.options.destination || !canMoveOutput())) {
      throw new DOMException(
        'deviceId cannot be chosen in this browser, or for a context that is lent',
        'NotSupportedError',
      );
    }
    if (slot.outputId !== 0 && ![DEFAULT_OUTPUT_ID, slot.outputId].includes(this.wantedOutput())) {
      throw new DOMException(
        'deviceId differs from that of an open output, and all share one',
        'InvalidStateError',
      );
    }
    if (workletUrl) {
      Object.assign(this.host.options, { processorUrl: String(workletUrl), prefersUrl: true });
    }
    return slot;
  }

  /**
   * Adds a stream. It waits for the worklet to load and for the user's consent to a microphone, but never for a
   * gesture.
   *
   * @param {StreamSlot} slot
   * @returns {Promise<AudioWorkletNode>}
   */
  add(slot) {
    return new Promise((resolve, reject) => {
      slot.listener = {
        change() {
          const node = slot.findNode();
          if (node) {
            resolve(node);
          }
        },
        failure(error) {
          slot.release();
          reject(error);
        },
      };
      this.serial++;
      this.slots.add(slot);
      this.request();
    });
  }
}
