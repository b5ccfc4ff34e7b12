// The writer's or reader's end of the channel to one stream in the worklet. Commands always travel as messages.
// Frames and status updates go through shared memory if the page has it, and otherwise as messages too.

import { PACKET_BYTES } from '../../worklet/shared/formats.js';
import { Queue } from '../../worklet/shared/queue.js';
import { SharedStatus, STATUS_LENGTH } from '../../worklet/shared/status.js';

/** The status is polled at this period where Atomics.waitAsync is missing or unreliable. */
const POLL_MS = 20;

/**
 * A Worker in WebKitGTK now and then sleeps through the notification that ends an Atomics.waitAsync. Its writes and
 * drains would then wait for ever. Chromium names AppleWebKit too, but always as version 537.
 */
const isWebKitWorker = () => !globalThis.document && /AppleWebKit\/6/.test(globalThis.navigator?.userAgent);

/**
 * @typedef {object} ChannelHandle The parts of a channel. It can be posted to a Worker, with its port transferred.
 * @property {MessagePort} port
 * @property {Record<string, number>} config What the engine opened the stream with.
 * @property {boolean} [isOnMainThread] The page has no AudioWorklet: see fallback.js.
 * @property {SharedArrayBuffer} [queue]
 * @property {SharedArrayBuffer} [status]
 */

/**
 * @typedef {object} Listener
 * @property {() => void} update
 * @property {(error?: Error) => void} closed
 * @property {(bytes: import('../../worklet/shared/formats.js').Bytes) => void} [frames]
 * @property {(port: MessagePort) => void} [peer] Receives the port that fork() was given, before any other message.
 */

export class WorkletChannel {
  /**
   * @param {ChannelHandle} handle
   * @param {Listener} listener
   */
  constructor(handle, listener) {
    this.handle = handle;
    this.listener = listener;
    this.queue = handle.queue && new Queue(handle.queue);
    this.shared = handle.status && new SharedStatus(handle.status);
    /** @type {Float64Array} */
    this.latest = new Float64Array(STATUS_LENGTH);
    this.packet = new Int32Array(this.queue ? PACKET_BYTES / 4 : 0);
    this.isOpen = true;
    handle.port.onmessage = ({ data }) => {
      if (data.op === 'status') {
        this.latest = data.status;
        listener.update();
      } else if (data.op === 'frames') {
        listener.frames?.(data.bytes);
      } else if (data.op === 'peer') {
        listener.peer?.(data.port);
      } else {
        listener.closed(data.error && new DOMException(data.error, 'QuotaExceededError'));
      }
    };
    if (this.shared) {
      this.watch(this.shared.version);
    }
  }

  /** @param {Int32Array} version */
  async watch(version) {
    const { waitAsync } = /** @type {{ waitAsync?: (...args: unknown[]) => { value: unknown } }} */ (
      isWebKitWorker() ? {} : Atomics
    );
    for (let seen = 0; this.isOpen;) {
      await (waitAsync
        ? waitAsync(version, 0, seen).value
        : new Promise((resolve) => setTimeout(resolve, POLL_MS)));
      seen = Atomics.load(version, 0);
      if (this.isOpen) {
        this.listener.update();
      }
    }
  }

  /** @returns {'shared-memory' | 'messages' | 'main-thread'} */
  get transport() {
    return this.handle.isOnMainThread ? 'main-thread' : this.queue ? 'shared-memory' : 'messages';
  }

  get status() {
    this.latest = this.shared?.read() ?? this.latest;
    return this.latest;
  }

  /**
   * @param {string} op
   * @param {unknown} [value]
   */
  command(op, value) {
    this.handle.port.postMessage({ op, value });
  }

  /**
   * @param {number} epoch
   * @param {number} format
   * @param {number} frames
   * @param {Uint8Array} view At most PACKET_BYTES long.
   * @returns {boolean} False if there is no room now.
   */
  send(epoch, format, frames, view) {
    const length = Math.ceil(view.length / 4);
    if (!this.queue) {
      const bytes = view.slice();
      this.handle.port.postMessage({ op: 'frames', format, frames, bytes }, [bytes.buffer]);
    } else if (this.queue.hasRoom(length)) {
      new Uint8Array(this.packet.buffer).set(view);
      this.queue.put(epoch, format, frames, this.packet, length);
    } else {
      return false;
    }
    return true;
  }

  /** @param {number} frameBytes The size of a frame. An input's packets in shared memory are passed to the listener. */
  receive(frameBytes) {
    while (this.queue && !this.queue.isEmpty()) {
      this.queue.take(this.packet);
      this.listener.frames?.(new Uint8Array(this.packet.buffer, 0, this.queue.frames * frameBytes).slice());
    }
  }

  /**
   * @param {MessagePort} [peer]
   * @returns {ChannelHandle} A second channel to the same stream.
   */
  fork(peer) {
    const { port1, port2 } = new MessageChannel();
    if (peer) {
      port2.postMessage({ op: 'peer', port: peer }, [peer]);
    }
    this.handle.port.postMessage({ op: 'join', port: port2 }, [port2]);
    return { ...this.handle, port: port1 };
  }

  close() {
    this.isOpen = false;
    this.handle.port.close();
    if (this.shared) {
      Atomics.notify(this.shared.version, 0);
    }
  }
}
