// Worklets that measure from inside a contender's own context.

/** Tells the context's time of each sound that follows a silence. */
class Onset extends AudioWorkletProcessor {
  wasSilent = true;

  /** @param {Float32Array[][]} inputs */
  process([[samples = new Float32Array()]]) {
    const first = samples.findIndex((sample) => Math.abs(sample) > 0.01);
    if (first >= 0 && this.wasSilent) {
      this.port.postMessage((currentFrame + first) / sampleRate);
    }
    this.wasSilent = first < 0;
    return true;
  }
}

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

registerProcessor('onset', Onset);
registerProcessor('stamp', Stamp);
registerProcessor('age', Age);
