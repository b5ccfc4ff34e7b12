// The audio thread of a threaded C program. It runs a second instance of the program's WebAssembly module, over the
// same shared memory. It passes the node's inputs to the C mixer, and copies what that renders to the node's output.
// process() allocates nothing.

import { Bus } from './bus.js';
import { Imports } from './imports.js';

/** src/device/worklet.c stores this as the owner when the program exits. */
const OWNER_AFTER_EXIT = 2 ** 31 - 1;

/**
 * Functions are indices into the module's table, because optimised builds minify every name.
 *
 * @typedef {object} ProcessorOptions
 * @property {WebAssembly.Module} module
 * @property {WebAssembly.Memory} memory
 * @property {number} setStack Takes the top of a stack. It must be the first call.
 * @property {number} stackTop
 * @property {number} stackBottom
 * @property {string} [stackLimitsExport] The name of the function that sets the bounds for STACK_OVERFLOW_CHECK=2.
 * @property {string[]} invokeImports See imports.js.
 * @property {number} enter Sets up the rest of the thread.
 * @property {number} probe See imports.js.
 * @property {number} print Takes a target, an address and a size, and queues that text for the main thread.
 * @property {number} capture Takes a port and then the arguments of `render`, and reads the bus.
 * @property {number} render Takes a frame count, a channel count and a sample rate, and fills the bus.
 * @property {number} recoverFromTrap Cleans up after a trap, and returns whether `render` may be tried again.
 * @property {number} bus The address of the first channel. The others follow it.
 * @property {number} busFrames The length of each channel.
 * @property {number} maxChannels
 * @property {number} clockOffset
 * @property {number} serial It is greater for each new processor.
 * @property {number} owner The address of the serial of the last processor to run. That is negated while it runs.
 * @property {number} fault The address of a C string that says what a data callback did wrong.
 * @property {number} faultSize
 */

/**
 * @param {ProcessorOptions} options
 * @param {Imports} imports
 * @returns {WebAssembly.Table} The new instance's functions.
 */
function instantiate({ module, stackTop, stackBottom, stackLimitsExport, invokeImports }, imports) {
  const { exports } = new WebAssembly.Instance(module, imports.build(module, invokeImports));
  if (stackLimitsExport) {
    /** @type {Function} */ (exports[stackLimitsExport])(stackTop, stackBottom);
  }
  const table = Object.values(exports).find((value) => value instanceof WebAssembly.Table);
  if (!table) {
    throw new Error('the program exports no function table');
  }
  imports.table = table;
  return table;
}

class SluiceProcessor extends AudioWorkletProcessor {
  /** @param {{ processorOptions: ProcessorOptions, outputChannelCount: number[] }} nodeOptions */
  constructor({ processorOptions: options, outputChannelCount: [channelCount] }) {
    super();
    const { memory } = options;
    this.options = options;
    this.channelCount = channelCount;
    this.sampleRate = sampleRate;
    this.bus = new Bus(memory, options, channelCount);
    this.fault = new Uint8Array(memory.buffer, options.fault, options.faultSize);
    this.owner = new Int32Array(memory.buffer, options.owner, 1);

    this.waitedFrames = 0;
    this.hasFailed = false;
    /** @type {Record<'capture' | 'render' | 'recoverFromTrap', (...args: number[]) => number> | null} */
    this.program = null;
    this.resetStack = () => {};
    this.runExclusively(this.start, [], []);
  }

  /** @param {unknown} reason */
  fail(reason) {
    this.program = null;
    this.hasFailed = true;
    this.port.postMessage({ isFatal: true, text: String(reason) });
  }

  /**
   * A context that was abandoned as stalled may start again, and its processor would share the one stack and mixer
   * with the new one. So this try-lock lets only the newest processor run, and never while an older one is still
   * running.
   *
   * @param {(inputs: Float32Array[][], outputs: Float32Array[][]) => void} work
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   * @returns {boolean} Whether it got the lock and did the work.
   */
  runExclusively(work, inputs, outputs) {
    const { serial } = this.options;
    const last = Atomics.load(this.owner, 0);
    if (last < 0 || last > serial || Atomics.compareExchange(this.owner, 0, last, -serial) !== last) {
      return false;
    }
    try {
      work.call(this, inputs, outputs);
    } catch (error) {
      this.fail(error);
    }
    Atomics.store(this.owner, 0, serial);
    return true;
  }

  start() {
    const { options } = this;
    const imports = new Imports(options, (what) => this.reportFault(what));
    const table = instantiate(options, imports);
    this.resetStack = () => table.get(options.setStack)(options.stackTop);
    this.resetStack();
    table.get(options.enter)();
    imports.identify(table.get(options.probe));
    this.resetStack();
    const [capture, render, recoverFromTrap] = [options.capture, options.render, options.recoverFromTrap].map(
      (index) => table.get(index),
    );
    this.program = { capture, render, recoverFromTrap };
  }

  /** @param {string} text There is no TextEncoder here, so all but ASCII becomes a question mark. */
  writeFault(text) {
    const bytes = Array.from(text, (letter) => (letter <= '~' ? letter : '?').charCodeAt(0));
    this.fault.fill(0).set(bytes.slice(0, this.fault.length - 1));
  }

  /** @param {string} text What a data callback did wrong. C ends that stream when the callback returns. */
  reportFault(text) {
    if (this.fault[0] === 0) {
      this.writeFault(text);
      this.port.postMessage({ isFatal: false, text });
    }
  }

  /**
   * Handles a trap. One in a data callback ends only that stream, and any other fails the device.
   *
   * @param {unknown} error
   */
  recover(error) {
    const text = `failed on the audio thread (${error})`;
    this.writeFault(text);
    this.resetStack();
    if (this.program && this.program.recoverFromTrap()) {
      this.port.postMessage({ isFatal: false, text });
    } else {
      this.fail(error);
    }
    this.fault[0] = 0;
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {number} first
   * @param {number} frameCount
   */
  capture(inputs, first, frameCount) {
    for (let port = 0; port < inputs.length && this.program; port++) {
      const channelCount = this.bus.fill(inputs[port], first, frameCount);
      try {
        this.program.capture(port, frameCount, channelCount, this.sampleRate);
      } catch (error) {
        this.recover(error);
      }
    }
  }

  /**
   * @param {Float32Array[]} channels
   * @param {number} first
   * @param {number} frameCount
   */
  render(channels, first, frameCount) {
    while (this.program) {
      try {
        this.program.render(frameCount, this.channelCount, this.sampleRate);
        this.bus.empty(channels, first, frameCount);
        return;
      } catch (error) {
        this.recover(error);
      }
    }
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   */
  makeBlock(inputs, outputs) {
    if (!this.program && !this.hasFailed) {
      this.start();
    }
    const blockFrames = outputs[0][0].length;
    const { busFrames } = this.options;
    for (let done = 0; done < blockFrames; done += busFrames) {
      const frameCount = Math.min(blockFrames - done, busFrames);
      this.capture(inputs, done, frameCount);
      this.render(outputs[0], done, frameCount);
    }
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   * @returns {boolean} Whether the browser should keep the processor running.
   */
  process(inputs, outputs) {
    if (!this.runExclusively(this.makeBlock, inputs, outputs)) {
      if (Atomics.load(this.owner, 0) === OWNER_AFTER_EXIT) {
        return false;
      }
      this.waitedFrames += outputs[0][0].length;
    }
    if (this.waitedFrames > this.sampleRate) {
      this.fail(
        'an earlier audio thread is stuck in the program, most likely in a low-latency data callback',
      );
    }
    return !this.hasFailed;
  }
}

registerProcessor('sluice', SluiceProcessor);
