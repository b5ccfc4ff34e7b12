import { FORMATS } from '../../worklet/shared/formats.js';
import { WorkletChannel } from './channel.js';
import { Chunker } from './chunker.js';
import { makeWavHeader } from './module.js';
import { slotsByStream } from './slot.js';
import { Field } from '../../worklet/shared/status.js';

/** @typedef {import('../../worklet/shared/formats.js').Bytes} Bytes */

/** A close waits this long at most for the last frames, in case the device has stopped. */
const CLOSE_TIMEOUT_MS = 500;

/**
 * @param {import('./index.js').InputOptions} options They have been checked one by one.
 * @returns {MediaStreamTrack | undefined} The track to record, if the page has given a stream of its own.
 */
export function findTrack({ stream, deviceId, echoCancellation, noiseSuppression, autoGainControl }) {
  if (!stream) {
    return undefined;
  }
  for (const [name, value] of Object.entries({
    deviceId,
    echoCancellation,
    noiseSuppression,
    autoGainControl,
  })) {
    if (value !== undefined) {
      throw new TypeError(`${name} cannot be used with stream; give it to getUserMedia() instead`);
    }
  }
  if (globalThis.isSecureContext === false) {
    throw new DOMException('recording needs a page on https or localhost', 'NotSupportedError');
  }
  const track = stream.getAudioTracks().find(({ readyState }) => readyState === 'live');
  if (!track) {
    throw new DOMException('stream has no live audio track', 'InvalidStateError');
  }
  return track;
}

/**
 * Recorded PCM, as chunks of whole interleaved frames. It is made by openInput() or openTap(). It errors if its
 * microphone goes away.
 *
 * @extends {ReadableStream<Bytes>}
 */
export class Input extends ReadableStream {
  #worklet;
  #layout;
  #device;
  #controller;
  #chunker;
  #overruns = 0;
  #isOverflowing = false;
  #isCancelled = false;
  /** @type {Error | undefined} */
  #failure;
  #hasEnded = () => {};
  #ended = new Promise((resolve) => (this.#hasEnded = () => resolve(undefined)));

  /**
   * @param {import('./channel.js').ChannelHandle} handle
   * @param {import('./chunks.js').Layout & { queueBytes: number }} layout
   * @param {import('./slot.js').StreamSlot} device
   * @param {number} [chunkDuration]
   * @param {MediaStreamTrack} [track] The page's own, if that is what is recorded. The recording ends with it.
   */
  constructor(handle, layout, device, chunkDuration = 0, track = undefined) {
    /** @type {ReadableStreamDefaultController<Bytes> | undefined} */
    let controller;
    super(
      {
        start: (given) => void (controller = given),
        pull: () => this.#failOnceRead(),
        cancel: () => {
          this.#isCancelled = true;
          return this.close();
        },
      },
      { highWaterMark: layout.queueBytes, size: (chunk) => chunk.length },
    );
    this.#controller = /** @type {ReadableStreamDefaultController<Bytes>} */ (controller);
    this.#layout = layout;
    this.#device = device;
    slotsByStream.set(this, device);
    this.#worklet = this.#connect(handle);
    const chunkBytes = Math.round(chunkDuration * layout.sampleRate) * this.#frameBytes;
    this.#chunker = new Chunker(chunkBytes, (chunk) => this.#keep(chunk));
    device.listener = {
      // A track that the page stops fires no event, but the device reports several times a second.
      change: () => track?.readyState === 'ended' && this.close(),
      handle: (next) => {
        this.#worklet.receive(this.#frameBytes);
        this.#worklet.close();
        this.#worklet = this.#connect(next);
      },
      failure: (error) => this.#end(error),
    };
  }

  get sampleRate() {
    return this.#layout.sampleRate;
  }

  get channels() {
    return this.#layout.channels;
  }

  get format() {
    return this.#layout.format;
  }

  get transport() {
    return this.#worklet.transport;
  }

  /**
   * The stream itself, to match an output's `writable`.
   *
   * @returns {ReadableStream<Bytes>}
   */
  get readable() {
    return this;
  }

  /** `overruns` counts the times that frames were dropped because they were not read. */
  get stats() {
    return { overruns: this.#overruns + this.#worklet.status[Field.XRUNS] };
  }

  /** @returns {Promise<void>} Releases the microphone. The stream ends after what has been recorded. */
  async close() {
    this.#worklet.command('close');
    this.#device.release();
    const timer = setTimeout(() => this.#end(), CLOSE_TIMEOUT_MS);
    await this.#ended;
    clearTimeout(timer);
  }

  /** @returns {Promise<Blob>} Reads the stream until it is closed, and resolves with a WAV file of it. */
  async toWav() {
    /** @type {BlobPart[]} */
    const parts = [];
    let size = 0;
    await this.pipeTo(
      new WritableStream({
        write(chunk) {
          parts.push(chunk);
          size += chunk.length;
        },
      }),
    ).catch((error) =>
      size > 0 ? console.error(`Sluice's recording ends early: ${error.message}`) : Promise.reject(error),
    );
    const header = await makeWavHeader(this.#layout, size / this.#frameBytes);
    return new Blob([header, ...parts, new Uint8Array(size % 2)], { type: 'audio/wav' });
  }

  /** @param {import('./channel.js').ChannelHandle} handle */
  #connect(handle) {
    return new WorkletChannel(handle, {
      update: () => this.#worklet.receive(this.#frameBytes),
      frames: (bytes) => this.#chunker.add(bytes),
      closed: (error) => this.#end(error),
    });
  }

  get #frameBytes() {
    return FORMATS[this.format].bytes * this.channels;
  }

  /** @param {Bytes} bytes */
  #keep(bytes) {
    const isFull = (this.#controller.desiredSize ?? 0) <= 0;
    this.#overruns += Number(isFull && !this.#isOverflowing && !this.#isCancelled);
    this.#isOverflowing = isFull;
    if (!isFull) {
      this.#controller.enqueue(bytes);
    }
  }

  /** An error would discard the chunks that the stream has queued, so it waits until they have been read. */
  #failOnceRead() {
    if (this.#failure && this.#controller.desiredSize === this.#layout.queueBytes) {
      this.#controller.error(this.#failure);
    }
  }

  /** @param {Error} [error] */
  #end(error) {
    if (!this.#worklet.isOpen) {
      return;
    }
    this.#worklet.receive(this.#frameBytes);
    this.#chunker.flush();
    this.#worklet.command('close');
    this.#worklet.close();
    this.#device.release();
    if (error) {
      this.#failure = error;
      this.#failOnceRead();
    } else if (!this.#isCancelled) {
      this.#controller.close();
    }
    this.#hasEnded();
  }
}
