// The Playwright kit's recorder, in browsers that need an AudioWorklet for it. It is no part of Sluice's own output.
//
// A worklet takes time to load, and the page may be playing by then. So the second input gets the same signal through a
// delay line, from which the frames that came before the processor are recovered.

const QUANTUM_FRAMES = 128;
const BLOCK_FRAMES = 512;

/**
 * @typedef {{ frame: number, channels: Float32Array[] }} Block `frame` is where it ends on the context's clock.
 * @typedef {{ channelCount: number, delayFrames: number, firstFrame: number }} Options
 */

class TapProcessor extends AudioWorkletProcessor {
  /** @type {Block[]} The direct input waits here until the frames before it have been sent. */
  #held = [];
  #filled = 0;
  #startFrame = -1;
  #isStopped = false;
  #options;
  #channels;

  /** @param {{ processorOptions: Options }} options */
  constructor({ processorOptions }) {
    super();
    this.#options = processorOptions;
    this.#channels = this.#allocate(BLOCK_FRAMES);
    this.port.onmessage = () => (this.#isStopped = true);
  }

  /** @param {Float32Array[][]} inputs One that is not connected has no channels. */
  process([direct, delayed]) {
    const { delayFrames, firstFrame } = this.#options;
    if (this.#startFrame < 0) {
      // WebKit may run a processor before the page has connected it. The delay line has those frames too.
      if (direct.length === 0) {
        return !this.#isStopped;
      }
      this.#startFrame = currentFrame;
      if (currentFrame - delayFrames > firstFrame) {
        this.port.postMessage('late');
      }
    }
    direct.forEach((samples, channel) => this.#channels[channel].set(samples, this.#filled));
    this.#filled = (this.#filled + QUANTUM_FRAMES) % BLOCK_FRAMES;
    if (this.#filled === 0) {
      this.#held.push({ frame: currentFrame + QUANTUM_FRAMES, channels: this.#channels });
      this.#channels = this.#allocate(BLOCK_FRAMES);
    }

    const delayedFrame = currentFrame - delayFrames;
    const [from, to] = [
      Math.max(delayedFrame, firstFrame),
      Math.min(delayedFrame + QUANTUM_FRAMES, this.#startFrame),
    ];
    if (from < to) {
      const channels = this.#allocate(to - from);
      delayed.forEach((samples, channel) =>
        channels[channel].set(samples.subarray(from - delayedFrame, to - delayedFrame)),
      );
      this.port.postMessage({ frame: to, channels });
    }
    if (to === this.#startFrame || this.#startFrame <= firstFrame) {
      this.#held.splice(0).forEach((block) => this.port.postMessage(block));
    }
    return !this.#isStopped;
  }

  /** @param {number} frameCount */
  #allocate(frameCount) {
    return Array.from({ length: this.#options.channelCount }, () => new Float32Array(frameCount));
  }
}

registerProcessor('sluice-audio-tap', TapProcessor);
