// Pieces of audio in shared memory, from one thread to one other. Neither waits or allocates.
//
// The memory is 32-bit words: the writer's count, the reader's count, and a ring whose length is a power of two. Each
// piece is its epoch, its format, its frames and its length in words, and then those words.

const [WRITTEN, READ, RING] = [0, 1, 2];
const HEAD_WORDS = 4;

/** A view copies far faster than a loop, and making one allocates. So the ring is cut into views of this length at once. */
const CELL_WORDS = 256;

export class Queue {
  /**
   * @param {number} bytes
   * @returns {SharedArrayBuffer} Memory for a queue that holds at least that much.
   */
  static allocate(bytes) {
    return new SharedArrayBuffer(4 * RING + 2 ** Math.ceil(Math.log2(bytes)));
  }

  /** @param {SharedArrayBuffer} memory */
  constructor(memory) {
    this.words = new Int32Array(memory);
    this.mask = this.words.length - RING - 1;
    this.cells = Array.from({ length: (this.mask + 1) / CELL_WORDS }, (_, cell) =>
      this.words.subarray(RING + cell * CELL_WORDS, RING + (cell + 1) * CELL_WORDS),
    );
    /** These three describe the piece that was last taken. */
    this.epoch = 0;
    this.format = 0;
    this.frames = 0;
  }

  /** @returns {number} */
  fill() {
    return (Atomics.load(this.words, WRITTEN) - Atomics.load(this.words, READ)) & (2 * this.mask + 1);
  }

  /**
   * @param {number} position
   * @returns {number} Its index in `words`.
   */
  at(position) {
    return RING + (position & this.mask);
  }

  /** @param {number} length In words. */
  hasRoom(length) {
    return this.fill() + HEAD_WORDS + length <= this.mask + 1;
  }

  isEmpty() {
    return this.fill() === 0;
  }

  /**
   * @param {number} epoch
   * @param {number} format
   * @param {number} frames
   * @param {Int32Array} from
   * @param {number} length There must be room for it.
   */
  put(epoch, format, frames, from, length) {
    const { words } = this;
    const start = words[WRITTEN];
    words[this.at(start)] = epoch;
    words[this.at(start + 1)] = format;
    words[this.at(start + 2)] = frames;
    words[this.at(start + 3)] = length;
    for (let index = 0; index < length; index++) {
      words[this.at(start + HEAD_WORDS + index)] = from[index];
    }
    Atomics.store(words, WRITTEN, (start + HEAD_WORDS + length) & (2 * this.mask + 1));
  }

  /** @returns {number} That of the next piece, which must be there. */
  peekEpoch() {
    return this.words[this.at(this.words[READ])];
  }

  /** @param {Int32Array} to Gets the next piece, which must be there. */
  take(to) {
    const { words } = this;
    const start = words[READ];
    const length = words[this.at(start + 3)];
    this.epoch = words[this.at(start)];
    this.format = words[this.at(start + 1)];
    this.frames = words[this.at(start + 2)];
    for (let index = 0; index < length;) {
      const position = (start + HEAD_WORDS + index) & this.mask;
      if (position % CELL_WORDS === 0 && index + CELL_WORDS <= length) {
        to.set(this.cells[position / CELL_WORDS], index);
        index += CELL_WORDS;
      } else {
        to[index++] = words[RING + position];
      }
    }
    Atomics.store(words, READ, (start + HEAD_WORDS + length) & (2 * this.mask + 1));
  }
}
