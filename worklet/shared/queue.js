// A wait-free single-producer, single-consumer queue of audio packets in shared memory. It never allocates.
//
// The memory is an array of 32-bit words: the write position, the read position, and then a ring whose length is a
// power of two. A packet has a header of four words (epoch, format, frame count and length in words), and then its
// samples.

const [WRITTEN, READ, RING] = [0, 1, 2];
const HEAD_WORDS = 4;

/** A flag in the format of a packet whose frames do not follow on from the last. */
export const SPLICED = 0x10000;

/**
 * Copying a view is far faster than a loop, but making a view allocates. So the ring is cut into cells, each with a view,
 * when the queue is made. That happens on the audio thread, so their number is limited.
 */
const MIN_CELL_WORDS = 256;
const MAX_CELLS = 128;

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
    const cellWords = (this.cellWords = Math.max(MIN_CELL_WORDS, (this.mask + 1) / MAX_CELLS));
    this.cells = Array.from({ length: (this.mask + 1) / cellWords }, (_, cell) =>
      this.words.subarray(RING + cell * cellWords, RING + (cell + 1) * cellWords),
    );
    /** These three fields describe the packet that was last taken. */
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
   * @returns {number} The position's index in `words`.
   */
  at(position) {
    return RING + (position & this.mask);
  }

  /** @param {number} length The length of a packet's samples, in words. */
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
   * @param {number} length The words to copy. The queue must have room for them.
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

  /** @returns {number} The epoch of the next packet. The queue must not be empty. */
  peekEpoch() {
    return this.words[this.at(this.words[READ])];
  }

  /** @param {Int32Array} to Receives the next packet's samples. The queue must not be empty. */
  take(to) {
    const { words, cellWords } = this;
    const start = words[READ];
    const length = words[this.at(start + 3)];
    this.epoch = words[this.at(start)];
    this.format = words[this.at(start + 1)];
    this.frames = words[this.at(start + 2)];
    for (let index = 0; index < length;) {
      const position = (start + HEAD_WORDS + index) & this.mask;
      if (position % cellWords === 0 && index + cellWords <= length) {
        to.set(this.cells[position / cellWords], index);
        index += cellWords;
      } else {
        to[index++] = words[RING + position];
      }
    }
    Atomics.store(words, READ, (start + HEAD_WORDS + length) & (2 * this.mask + 1));
  }
}
