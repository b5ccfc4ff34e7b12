// The audio thread. It runs a second instance of the program's WebAssembly module, over the same memory,
// and copies what the C mixer renders into the node's output. process() allocates nothing.

/**
 * Functions are indices into the module's table, because optimised builds minify every name.
 *
 * @typedef {object} ProcessorOptions
 * @property {WebAssembly.Module} module
 * @property {WebAssembly.Memory} memory
 * @property {number} setStack Takes the top of a stack. It must be the first call.
 * @property {number} stackTop
 * @property {number} stackBottom
 * @property {number} enter Sets up the rest of the thread.
 * @property {number} render Takes a frame count, a channel count and a sample rate, and fills the bus.
 * @property {number} abandon Tidies up after `render` has trapped.
 * @property {number} bus The address of the first channel. The others follow it.
 * @property {number} busFrames The length of each.
 */

/**
 * Emscripten's JavaScript runtime does not exist on this thread, so each imported function is an error.
 *
 * @param {ProcessorOptions} options
 * @returns {WebAssembly.Table} The new instance's functions.
 */
function instantiate({ module, memory, stackTop, stackBottom }) {
  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module: group, name, kind } of WebAssembly.Module.imports(module)) {
    if (kind !== 'memory' && kind !== 'function') {
      throw new Error(`the program imports the ${kind} ${name}; Sluice cannot run with dynamic linking`);
    }
    const refuse = () => {
      throw new Error(`${name} cannot be called on the audio thread`);
    };
    imports[group] = Object.assign(imports[group] || {}, { [name]: kind === 'memory' ? memory : refuse });
  }
  const { exports } = new WebAssembly.Instance(module, imports);
  // Debug builds with STACK_OVERFLOW_CHECK=2 have this.
  if (typeof exports.__set_stack_limits === 'function') {
    exports.__set_stack_limits(stackTop, stackBottom);
  }
  const table = Object.values(exports).find((value) => value instanceof WebAssembly.Table);
  if (!table) {
    throw new Error('the program exports no function table');
  }
  return table;
}

class SluiceProcessor extends AudioWorkletProcessor {
  /** @param {{ processorOptions: ProcessorOptions, outputChannelCount: number[] }} nodeOptions */
  constructor({ processorOptions: options, outputChannelCount: [channelCount] }) {
    super();
    this.options = options;
    this.channelCount = channelCount;
    this.sampleRate = sampleRate;
    // The bus never moves, so these views outlive any growth of the memory.
    this.wholeBus = this.viewBus(options.busFrames);
    this.partBus = this.wholeBus;
    /** @type {((frameCount: number, channelCount: number, sampleRate: number) => void) | null} */
    this.render = null;
    this.abandon = () => {};
    try {
      const table = instantiate(options);
      const resetStack = () => table.get(options.setStack)(options.stackTop);
      resetStack();
      table.get(options.enter)();
      this.render = table.get(options.render);
      this.abandon = () => {
        resetStack();
        table.get(options.abandon)();
      };
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * @param {number} frameCount
   * @returns {Float32Array[]} The start of each channel.
   */
  viewBus(frameCount) {
    const { memory, bus, busFrames } = this.options;
    return Array.from(
      { length: this.channelCount },
      (_, channel) => new Float32Array(memory.buffer, bus + 4 * busFrames * channel, frameCount),
    );
  }

  /** @param {unknown} error */
  fail(error) {
    this.render = null;
    this.port.postMessage(String(error));
    this.abandon();
  }

  /**
   * @param {Float32Array[][]} _inputs
   * @param {Float32Array[][]} outputs
   * @returns {boolean} Whether to go on.
   */
  process(_inputs, outputs) {
    if (this.render === null) {
      return false;
    }
    const channels = outputs[0];
    const blockFrames = channels[0].length;
    const { busFrames } = this.options;
    try {
      for (let done = 0; done < blockFrames; done += busFrames) {
        const frameCount = Math.min(blockFrames - done, busFrames);
        if (frameCount < busFrames && frameCount !== this.partBus[0].length) {
          this.partBus = this.viewBus(frameCount); // Only when the block size changes.
        }
        const bus = frameCount < busFrames ? this.partBus : this.wholeBus;
        this.render(frameCount, this.channelCount, this.sampleRate);
        for (let channel = 0; channel < this.channelCount; channel++) {
          channels[channel].set(bus[channel], done);
        }
      }
    } catch (error) {
      this.fail(error);
    }
    return true;
  }
}

registerProcessor('sluice', SluiceProcessor);
