// A Blob can only be read asynchronously. To keep the order of an output's calls, those that follow a Blob wait here until
// it has been read.

import { tagOf } from './chunks.js';

/** A Blob is read in slices as there is room, so a long file takes little memory. */
const SLICE_BYTES = 2 ** 18;

/**
 * @typedef {object} Call
 * @property {(isWanted: () => boolean) => Promise<unknown>} run
 * @property {object} [owner] Who made it, for drop().
 * @property {'blob' | 'mark' | 'format'} [kind] A change of format is never dropped.
 *
 * @typedef {Call & { hasBegun?: boolean, resolve: (value?: any) => void, reject: (error: unknown) => void }} WaitingCall
 */

/**
 * @param {any} chunk
 * @returns {any} A copy, since the caller may reuse the chunk at once. What is no chunk is left to be refused later.
 */
function copyOf(chunk) {
  if (chunk?.getChannelData) {
    const { sampleRate, numberOfChannels: length } = chunk;
    const planes = Array.from({ length }, (_, index) => chunk.getChannelData(index).slice());
    return {
      sampleRate,
      numberOfChannels: length,
      getChannelData: (/** @type {number} */ index) => planes[index],
    };
  }
  if (tagOf(chunk) === 'DataView') {
    return chunk.buffer.slice(chunk.byteOffset, chunk.byteOffset + chunk.byteLength);
  }
  if (ArrayBuffer.isView(chunk)) {
    return /** @type {any} */ (chunk).map((/** @type {number} */ value) => value); // Node's Buffer has a slice() that does not copy.
  }
  return Array.isArray(chunk)
    ? chunk.map(copyOf)
    : ((chunk?.copyTo ? chunk.clone() : chunk?.slice?.(0)) ?? chunk);
}

export class BlobQueue {
  /** @type {Set<WaitingCall>} In order. The first is a Blob that is being read. */
  #calls = new Set();

  get isEmpty() {
    return this.#calls.size === 0;
  }

  /**
   * @param {Call} call It runs at once, unless a Blob is before it.
   * @returns {Promise<any>} Its result, or undefined if it was dropped.
   */
  add(call) {
    return new Promise((resolve, reject) => {
      this.#calls.add({ ...call, resolve, reject });
      this.#advance();
    });
  }

  /**
   * @param {any} chunk
   * @param {object | undefined} owner
   * @param {(chunk: unknown, isFirst: boolean) => Promise<void>} write Takes anything but a Blob.
   * @returns {Promise<void>}
   */
  write(chunk, owner, write) {
    if (/^(Blob|File)$/.test(tagOf(chunk))) {
      /** @type {Call['run']} */
      const run = async (isWanted) => {
        for (let at = 0; at < chunk.size && isWanted(); at += SLICE_BYTES) {
          const bytes = await chunk.slice(at, at + SLICE_BYTES).arrayBuffer();
          await (isWanted() && write(bytes, at === 0));
        }
      };
      return this.add({ run, owner, kind: 'blob' });
    }
    if (this.isEmpty) {
      return write(chunk, true);
    }
    const copy = copyOf(chunk);
    return this.add({ run: () => write(copy, true), owner }).finally(() => copy?.copyTo && copy.close());
  }

  /**
   * @param {object} [owner] Only this owner's calls are dropped, with the mark that follows them. By default all are.
   * @param {Error} [error] All but the marks reject with it. Without one they resolve.
   */
  drop(owner, error) {
    let isCut = false;
    for (const call of this.#calls) {
      if (call.kind !== 'format' && (!owner || call.owner === owner || (isCut && call.kind === 'mark'))) {
        isCut = call.kind !== 'mark';
        this.#calls.delete(call);
        if (error && call.kind !== 'mark') {
          call.reject(error);
        } else {
          call.resolve();
        }
      }
    }
    this.#advance();
  }

  #advance() {
    for (const call of this.#calls) {
      if (call.hasBegun) {
        return;
      }
      call.hasBegun = true;
      if (call.kind !== 'blob') {
        this.#calls.delete(call);
      }
      call
        .run(() => this.#calls.has(call))
        .finally(() => this.#calls.delete(call) && this.#advance())
        .then(call.resolve, call.reject);
      if (call.kind === 'blob') {
        return;
      }
    }
  }
}
