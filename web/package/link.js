// The page's or a Worker's end of the line to one stream on the audio thread. Commands are always messages. Frames and
// the status go through shared memory if there is any.

import { PIECE_BYTES } from './formats.js';
import { Queue } from './queue.js';
import { SharedStatus, STATUS_LENGTH } from './status.js';

/** For a browser with no Atomics.waitAsync. */
const POLL_MS = 20;

/**
 * @typedef {object} Line What a link is made from. It can be posted, with its port transferred.
 * @property {MessagePort} port
 * @property {SharedArrayBuffer} [queue]
 * @property {SharedArrayBuffer} [status]
 */

/**
 * @typedef {object} Listener
 * @property {() => void} news
 * @property {(error?: Error) => void} closed
 * @property {(bytes: import('./formats.js').Bytes) => void} [frames]
 * @property {(port: MessagePort) => void} [peer] Comes first on a line that was forked with one.
 */

export class Link {
  /**
   * @param {Line} line
   * @param {Listener} listener
   */
  constructor(line, listener) {
    this.line = line;
    this.listener = listener;
    this.queue = line.queue && new Queue(line.queue);
    this.shared = line.status && new SharedStatus(line.status);
    /** @type {Float64Array} */
    this.latest = new Float64Array(STATUS_LENGTH);
    this.piece = new Int32Array(this.queue ? PIECE_BYTES / 4 : 0);
    this.isOpen = true;
    line.port.onmessage = ({ data }) => {
      if (data.op === 'status') {
        this.latest = data.status;
        listener.news();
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
    for (let seen = 0; this.isOpen;) {
      const { waitAsync } = /** @type {{ waitAsync?: (...args: unknown[]) => { value: unknown } }} */ (
        /** @type {unknown} */ (Atomics)
      );
      await (waitAsync
        ? waitAsync(version, 0, seen).value
        : new Promise((resolve) => setTimeout(resolve, POLL_MS)));
      seen = Atomics.load(version, 0);
      if (this.isOpen) {
        this.listener.news();
      }
    }
  }

  /** @returns {'shared-memory' | 'messages'} */
  get transport() {
    return this.queue ? 'shared-memory' : 'messages';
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
    this.line.port.postMessage({ op, value });
  }

  /**
   * @param {number} epoch
   * @param {number} format
   * @param {number} frames
   * @param {Uint8Array} view At most a piece.
   * @returns {boolean} False if there is no room now.
   */
  send(epoch, format, frames, view) {
    const length = Math.ceil(view.length / 4);
    if (!this.queue) {
      const bytes = view.slice();
      this.line.port.postMessage({ op: 'frames', format, frames, bytes }, [bytes.buffer]);
    } else if (this.queue.hasRoom(length)) {
      new Uint8Array(this.piece.buffer).set(view);
      this.queue.put(epoch, format, frames, this.piece, length);
    } else {
      return false;
    }
    return true;
  }

  /** @param {number} frameBytes Passes on what an input has put into shared memory. */
  receive(frameBytes) {
    while (this.queue && !this.queue.isEmpty()) {
      this.queue.take(this.piece);
      this.listener.frames?.(new Uint8Array(this.piece.buffer, 0, this.queue.frames * frameBytes).slice());
    }
  }

  /**
   * @param {MessagePort} [peer]
   * @returns {Line} A second line to the same stream.
   */
  fork(peer) {
    const { port1, port2 } = new MessageChannel();
    if (peer) {
      port2.postMessage({ op: 'peer', port: peer }, [peer]);
    }
    this.line.port.postMessage({ op: 'join', port: port2 }, [port2]);
    return { ...this.line, port: port1 };
  }

  close() {
    this.isOpen = false;
    this.line.port.close();
    if (this.shared) {
      Atomics.notify(this.shared.version, 0);
    }
  }
}
