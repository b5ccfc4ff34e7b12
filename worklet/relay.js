// The audio thread of a program with no threads. It plays the blocks that web/emscripten/relay.js posts, and posts its
// progress and its inputs back.

const FADE_SECONDS = 0.005;

class RelayProcessor extends AudioWorkletProcessor {
  /** @param {{ outputChannelCount: number[] }} options */
  constructor({ outputChannelCount: [channelCount] }) {
    super();
    /** @type {Float32Array[]} The queue of blocks to play. Each is planar. */
    this.blocks = [];
    /** The next frame to play of the first block. */
    this.offset = 0;
    /** @type {boolean[]} Whether each input is wanted. */
    this.ports = [];
    this.progress = { frame: 0, elapsed: 0, played: 0, dry: 0, underruns: 0 };
    this.hasPlayed = false;
    this.isDry = false;
    /** The blocks to prebuffer after an underrun. A page that was blocked sends its blocks in several messages. */
    this.reserveBlocks = 0;
    /** The frames from one report to the next. The page sets it in its answer to the first. */
    this.reportFrames = 512;
    /** At an underrun, the last frame is faded out, and the frames that follow are faded in. */
    this.lastFrame = new Float32Array(channelCount);
    this.fadeFrames = Math.floor(FADE_SECONDS * sampleRate);
    this.fadeOutLeft = 0;
    this.fadeInLeft = this.fadeFrames;
    this.port.onmessage = ({ data }) => {
      this.blocks.push(...data.blocks);
      this.ports = data.ports;
      this.reserveBlocks = data.reserveBlocks;
      this.reportFrames = data.reportFrames;
    };
  }

  /**
   * @param {Float32Array[]} output
   * @param {number} frame
   */
  play(output, frame) {
    const block = this.blocks[0];
    const length = block.length / output.length;
    const gain = 1 - this.fadeInLeft / this.fadeFrames;
    for (let channel = 0; channel < output.length; channel++) {
      output[channel][frame] = this.lastFrame[channel] = gain * block[channel * length + this.offset];
    }
    if (++this.offset === length) {
      this.offset = 0;
      this.blocks.shift();
    }
    this.fadeInLeft -= Math.sign(this.fadeInLeft);
    this.hasPlayed = true;
    this.isDry = false;
    this.progress.played++;
  }

  /**
   * @param {Float32Array[]} output
   * @param {number} frame
   */
  fillUnderrun(output, frame) {
    if (this.hasPlayed && !this.isDry) {
      this.isDry = true;
      this.fadeOutLeft = this.fadeInLeft = this.fadeFrames;
      this.progress.underruns++;
    }
    this.fadeOutLeft -= Math.sign(this.fadeOutLeft);
    for (let channel = 0; channel < output.length; channel++) {
      output[channel][frame] = (this.lastFrame[channel] * this.fadeOutLeft) / this.fadeFrames;
    }
    this.progress.dry += Number(this.isDry);
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   * @returns {boolean} Whether the browser should keep the processor running.
   */
  process(inputs, outputs) {
    const { progress } = this;
    const frameCount = outputs[0][0].length;
    for (let port = 0; port < this.ports.length; port++) {
      if (this.ports[port]) {
        this.port.postMessage({ port, channels: inputs[port], frameCount });
      }
    }
    for (let frame = 0; frame < frameCount; frame++) {
      if (this.blocks.length >= (this.isDry ? this.reserveBlocks : 1) && this.fadeOutLeft === 0) {
        this.play(outputs[0], frame);
      } else {
        this.fillUnderrun(outputs[0], frame);
      }
    }
    progress.elapsed += frameCount;
    if (progress.elapsed >= this.reportFrames) {
      // Chromium's `currentFrame` can lag: see frame-clock.js.
      progress.frame = Math.max(progress.frame + progress.elapsed, currentFrame + frameCount);
      this.port.postMessage(progress);
      progress.elapsed = progress.played = progress.dry = progress.underruns = 0;
    }
    return true;
  }
}

registerProcessor('sluice-relay', RelayProcessor);
