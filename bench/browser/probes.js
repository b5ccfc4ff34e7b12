// Worklets that measure a callback's delay from inside its own context.

/** A frame number as a sample. */
const SCALE = 2 ** 24;

/** The bare worklet. It plays the number of the block's first frame, and stores it for a callback to play too. */
class Stamp extends AudioWorkletProcessor {
  /** @param {{ processorOptions: { level: Float32Array } }} options */
  constructor({ processorOptions }) {
    super();
    this.level = processorOptions.level;
  }

  /**
   * @param {Float32Array[][]} _inputs
   * @param {Float32Array[][]} outputs
   */
  process(_inputs, [[samples]]) {
    samples.fill((this.level[0] = currentFrame / SCALE));
    return true;
  }
}

/** Tells how old the stamp at each of its two inputs is. */
class Age extends AudioWorkletProcessor {
  /** @param {Float32Array[][]} inputs */
  process(inputs) {
    this.port.postMessage(inputs.map(([samples]) => currentFrame - samples?.[0] * SCALE));
    return true;
  }
}

registerProcessor('stamp', Stamp);
registerProcessor('age', Age);
