// Replaces the program's imports on the audio thread, where Emscripten's JavaScript runtime does not exist.
//
// The imports' names may be minified, and differ between Emscripten's releases, so they are identified by probing. C
// makes one known library call after another. An import that is reached during a step gets that step's replacement,
// chosen by its number of arguments. Emscripten's `invoke_*` imports are identified on the main thread. Every other
// import throws when it is called.

const CLOCK_REALTIME = 0;

/** The clock's offset is corrected in steps smaller than this. The clock holds still instead of going back by one. */
const SMALL_STEP_MS = 10;

/** The numbers of `sluice_print_target` in src/device/print_queue.h. The first two are file descriptors. */
const PrintTarget = { STDOUT: 1, STDERR: 2, LOG: 3, WARN: 4, ERROR: 5 };

/** @typedef {(...args: any[]) => number} Replacement */

export class Imports {
  /**
   * @param {object} program
   * @param {WebAssembly.Memory} program.memory
   * @param {number} program.clockOffset The address of the monotonic clock's offset from the wall clock.
   * @param {number} program.print The index of the function that queues a print.
   * @param {(what: string) => void} reportFault Reports what the running data callback did wrong.
   */
  constructor({ memory, clockOffset, print }, reportFault) {
    this.memory = memory;
    this.printIndex = print;
    this.view = new DataView(memory.buffer);
    this.clockOffset = new Float64Array(memory.buffer, clockOffset, 1);
    this.latestMs = 0;
    this.reportFault = reportFault;
    /** @type {Record<number, Replacement> | null} The replacements for the step that is being probed. */
    this.step = null;
    /** @type {WebAssembly.Table | null} The instance's functions, once it exists. */
    this.table = null;
    /** @type {Replacement[]} The functions that have been invoked, by index, since a table is slow to read. */
    this.functions = [];
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {string[]} invokeImports
   * @returns {WebAssembly.Imports}
   */
  build(module, invokeImports) {
    /** @type {WebAssembly.Imports} */
    const imports = {};
    for (const { module: group, name, kind } of WebAssembly.Module.imports(module)) {
      if (kind !== 'memory' && kind !== 'function') {
        throw new Error(`the program imports the ${kind} ${name}; Sluice cannot run with dynamic linking`);
      }
      const replacement = invokeImports.includes(name)
        ? this.invoker()
        : this.stub(name.length > 3 ? name : 'JavaScript');
      const value = kind === 'memory' ? this.memory : replacement;
      imports[group] = Object.assign(imports[group] || {}, { [name]: value });
    }
    return imports;
  }

  /**
   * With -fexceptions or setjmp(), calls go through imports that catch what is thrown. Throwing needs other imports, which
   * end the callback here, so it is enough to make the call.
   *
   * @returns {Replacement}
   */
  invoker() {
    return (index, ...args) => this.functionAt(index)(...args);
  }

  /**
   * @param {number} index
   * @returns {Replacement}
   */
  functionAt(index) {
    return (this.functions[index] ??= this.table?.get(index));
  }

  /**
   * @param {string} name
   * @returns {Replacement}
   */
  stub(name) {
    /** @type {Replacement | null} */
    let replacement = null;
    return (a, b, c, d) => {
      replacement = replacement || (this.step && this.step[[a, b, c, d, undefined].indexOf(undefined)]);
      if (!replacement) {
        throw new Error(`a call of ${name} cannot work there`);
      }
      return replacement(a, b, c, d);
    };
  }

  /**
   * @param {(step: number) => void} probe The function of that name in src/device/worklet.c. Its steps are in the
   *   same order.
   */
  identify(probe) {
    /** @type {Replacement} */
    const clockTimeGet = (clock, _precision, third, fourth) => {
      const address = (fourth === undefined ? third : fourth) >>> 0;
      const nanoseconds = this.readClock(clock) * 1e6;
      return this.storePair(address, nanoseconds % 2 ** 32, nanoseconds / 2 ** 32);
    };
    /** @type {Record<number, Replacement>[]} */
    const steps = [
      { 0: () => this.readClock(1) },
      {
        0: () => 1, // Is there a monotonic clock?
        2: (clock, address) => this.storeTime(address, this.readClock(clock), 1e6),
        3: clockTimeGet,
        4: clockTimeGet,
      },
      { 0: Date.now, 2: (address) => this.storeTime(address, Date.now(), 1e3) },
      { 0: Date.now, 1: (address) => this.time(address) },
      { 3: (to, from, size) => this.copy(to >>> 0, from >>> 0, size) },
      // This and a write to a file fail by returning, because after a throw libc would hold its lock for ever.
      { 1: () => this.refuse('needed the heap to grow') },
      { 1: (text) => this.printLine(PrintTarget.LOG, text >>> 0) },
      { 1: (text) => this.printLine(PrintTarget.WARN, text >>> 0) },
      { 1: (text) => this.printLine(PrintTarget.ERROR, text >>> 0) },
      { 4: (file, iovecs, count, result) => this.write(file, iovecs >>> 0, count, result >>> 0) },
    ];
    steps.forEach((step, index) => {
      this.step = step;
      try {
        probe(index);
      } catch {
        // This release of Emscripten makes the call in another way, so that import will throw.
      }
    });
    this.step = null;
  }

  /**
   * @param {number} end
   * @returns {DataView} A view that reaches `end`.
   */
  viewUpTo(end) {
    if (end > this.view.byteLength) {
      this.view = new DataView(this.memory.buffer);
    }
    return this.view;
  }

  /**
   * @param {number} clock
   * @returns {number} Milliseconds.
   */
  readClock(clock) {
    if (clock === CLOCK_REALTIME) {
      return Date.now();
    }
    const now = Date.now() + this.clockOffset[0];
    if (now > this.latestMs || now < this.latestMs - SMALL_STEP_MS) {
      this.latestMs = now;
    }
    return this.latestMs;
  }

  /**
   * @param {number} address
   * @param {number} first
   * @param {number} second
   * @returns {number} Success.
   */
  storePair(address, first, second) {
    const view = this.viewUpTo(address + 8);
    view.setUint32(address, first, true);
    view.setUint32(address + 4, second, true);
    return 0;
  }

  /**
   * Releases that fill a timespec or a timeval from JavaScript have a 32-bit time_t.
   *
   * @param {number} address
   * @param {number} milliseconds
   * @param {number} unitsPerMs
   * @returns {number} Success.
   */
  storeTime(address, milliseconds, unitsPerMs) {
    return this.storePair(address >>> 0, milliseconds / 1000, (milliseconds % 1000) * unitsPerMs);
  }

  /**
   * @param {number} address
   * @returns {number} Seconds.
   */
  time(address) {
    const seconds = Math.floor(Date.now() / 1000);
    if (address !== 0) {
      this.viewUpTo((address >>> 0) + 4).setUint32(address >>> 0, seconds, true);
    }
    return seconds;
  }

  /**
   * @param {number} to
   * @param {number} from
   * @param {number} size
   * @returns {number}
   */
  copy(to, from, size) {
    const view = this.viewUpTo(Math.max(to, from) + size);
    for (let offset = 0; offset < size; offset++) {
      view.setUint8(to + offset, view.getUint8(from + offset));
    }
    return to;
  }

  /**
   * @param {string} what
   * @returns {number}
   */
  refuse(what) {
    if (!this.step) {
      this.reportFault(`${what}, which cannot work on the audio thread`);
    }
    return 0;
  }

  /**
   * @param {number} target
   * @param {number} text The address of a C string.
   * @returns {number} Success.
   */
  printLine(target, text) {
    let size = 0;
    while (this.viewUpTo(text + size + 1).getUint8(text + size) !== 0) {
      size++;
    }
    if (!this.step) {
      this.functionAt(this.printIndex)(target, text, size);
    }
    return 0;
  }

  /**
   * Queues what is written to standard output or standard error. What goes to any other file is discarded, but reported
   * as written, since a failed write would disable a C++ stream for every thread.
   *
   * @param {number} file
   * @param {number} iovecs The address of pairs of an address and a length.
   * @param {number} count
   * @param {number} result
   * @returns {number} Success.
   */
  write(file, iovecs, count, result) {
    const isPrint = file === PrintTarget.STDOUT || file === PrintTarget.STDERR;
    const view = this.viewUpTo(Math.max(iovecs + 8 * count, result + 4));
    let total = 0;
    for (let index = 0; index < count; index++) {
      const size = view.getUint32(iovecs + 8 * index + 4, true);
      if (isPrint) {
        this.functionAt(this.printIndex)(file, view.getUint32(iovecs + 8 * index, true), size);
      }
      total += size;
    }
    view.setUint32(result, total, true);
    return isPrint ? 0 : this.refuse('wrote to a file');
  }
}
