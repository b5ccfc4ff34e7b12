// The bus is a planar buffer in the engine's memory. Each block is copied through it, without allocating.

export class Bus {
  /**
   * @param {WebAssembly.Memory} memory
   * @param {{ bus: number, busFrames: number, maxChannels: number }} layout
   * @param {number} channelCount The channels of the node's output.
   */
  constructor(memory, layout, channelCount) {
    this.memory = memory;
    this.layout = layout;
    this.channelCount = channelCount;
    this.samples = this.view(0, 0);
    /** @type {Float32Array[][]} Cached views of each channel: one set for a full bus, and one for a shorter block. */
    this.planes = [[], []];
  }

  /**
   * @param {number} channel
   * @param {number} length
   * @returns {Float32Array}
   */
  view(channel, length) {
    return new Float32Array(
      this.memory.buffer,
      this.layout.bus + 4 * this.layout.busFrames * channel,
      length,
    );
  }

  /**
   * @param {Float32Array[]} input
   * @param {number} first
   * @param {number} frameCount
   * @returns {number} The number of channels that were copied.
   */
  fill(input, first, frameCount) {
    const { busFrames, maxChannels } = this.layout;
    const channelCount = Math.min(input.length, maxChannels);
    if (this.samples.length === 0) {
      this.samples = this.view(0, busFrames * maxChannels); // Growing an unshared memory detaches its views.
    }
    for (let channel = 0; channel < channelCount; channel++) {
      for (let frame = 0; frame < frameCount; frame++) {
        this.samples[channel * busFrames + frame] = input[channel][first + frame];
      }
    }
    return channelCount;
  }

  /**
   * @param {Float32Array[]} output
   * @param {number} first
   * @param {number} frameCount
   */
  empty(output, first, frameCount) {
    const planes = this.planes[frameCount < this.layout.busFrames ? 1 : 0];
    for (let channel = 0; channel < this.channelCount; channel++) {
      if (!planes[channel] || planes[channel].length !== frameCount) {
        // This happens only when the block size or the memory changes.
        planes[channel] = this.view(channel, frameCount);
      }
      output[channel].set(planes[channel], first);
    }
  }
}
