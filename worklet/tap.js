// The Playwright kit's recorder, in browsers that need an AudioWorklet for it. It is no part of Sluice's own output.
//
// A worklet takes time to load, and the page may be playing by then. So the second input gets the same signal through a
// delay line, from which the frames that came before the processor are recovered.

const BLOCK_FRAMES = 512;

/** @typedef {{ frame: number, channels: Float32Array[] }} Block `frame` is where it ends on the context's clock. */

class TapProcessor extends AudioWorkletProcessor {
  /** @type {Block[]} The direct input waits here until the frames before it have been sent. */
  #held = [];
  /** @type {(Block & { filled: number } | undefined)[]} The block that each input is filling. */
  #filling = [];
  #isStopped = false;
  #startFrame = -1;
  #options;

  /** @param {{ processorOptions: { channelCount: number, delayFrames: number, firstFrame: number } }} options */
  constructor({ processorOptions }) {
    super();
    this.#options = processorOptions;
    this.port.onmessage = () => (this.#isStopped = true);
  }

  /**
   * @param {number} index
   * @param {Float32Array[]} input
   * @param {number} frame Where the input begins.
   * @param {boolean} isLast
   * @returns {Block | undefined} The block, once it is full.
   */
  #fill(index, input, frame, isLast) {
    const length = input[0]?.length ?? 128;
    const block = (this.#filling[index] ??= {
      frame,
      filled: 0,
      channels: Array.from(
        { length: this.#options.channelCount },
        () => new Float32Array(BLOCK_FRAMES + length),
      ),
    });
    input.forEach((samples, channel) => block.channels[channel].set(samples, block.filled));
    block.filled += length;
    if (block.filled < BLOCK_FRAMES && !isLast) {
      return undefined;
    }
    this.#filling[index] = undefined;
    return { frame: frame + length, channels: block.channels.map((all) => all.subarray(0, block.filled)) };
  }

  /** @param {Float32Array[][]} inputs */
  process([direct, delayed]) {
    if (this.#startFrame < 0) {
      this.#startFrame = currentFrame;
    }
    const block = this.#fill(0, direct, currentFrame, false);
    if (block) {
      this.#held.push(block);
    }
    const delayedFrame = currentFrame - this.#options.delayFrames;
    if (delayedFrame >= this.#startFrame || this.#startFrame <= this.#options.firstFrame) {
      this.#held.splice(0).forEach((held) => this.port.postMessage(held));
    } else if (delayedFrame >= this.#options.firstFrame) {
      const recovered = this.#fill(1, delayed, delayedFrame, delayedFrame + 128 >= this.#startFrame);
      if (recovered) {
        this.port.postMessage(recovered);
      }
    }
    return !this.#isStopped;
  }
}

registerProcessor('sluice-audio-tap', TapProcessor);
