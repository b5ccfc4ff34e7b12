// Cuts a recording into chunks of one size.

/** @typedef {import('../../worklet/shared/formats.js').Bytes} Bytes */

export class Chunker {
  #filled = 0;
  #chunk;
  #emit;

  /**
   * @param {number} size In bytes. With 0, each piece is passed on as it comes.
   * @param {(chunk: Bytes) => void} emit
   */
  constructor(size, emit) {
    this.#chunk = new Uint8Array(size);
    this.#emit = emit;
  }

  /** @param {Bytes} bytes */
  add(bytes) {
    const size = this.#chunk.length;
    if (size === 0) {
      this.#emit(bytes);
      return;
    }
    for (let done = 0; done < bytes.length;) {
      const part = bytes.subarray(done, done + size - this.#filled);
      this.#chunk.set(part, this.#filled);
      done += part.length;
      this.#filled += part.length;
      if (this.#filled === size) {
        this.flush();
      }
    }
  }

  /** Passes on what it holds, even if that is less than a chunk. */
  flush() {
    if (this.#filled > 0) {
      this.#emit(this.#chunk.slice(0, this.#filled));
      this.#filled = 0;
    }
  }
}
