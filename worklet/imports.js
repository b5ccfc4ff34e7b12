// Replaces the program's imports on the audio thread, where Emscripten's JavaScript runtime does not exist.
//
// The imports' names may be minified, and differ between Emscripten's releases, so they are identified by probing. C
// makes one known library call after another. An import that is reached during a step gets that step's replacement,
// chosen by its number of arguments. Emscripten's `invoke_*` imports are identified on the main thread. Every other
// import throws when it is called.

const CLOCK_REALTIME = 0;

/** The clock's offset is corrected in steps smaller than this. The clock holds still instead of going back by one. */
const SMALL_STEP_MS = 10;

/** @typedef {(...args: any[]) => number} Replacement */

export class Imports {
  /**
   * @param {WebAssembly.Memory} memory
   * @param {number} clockOffset The address of the monotonic clock's offset from the wall clock.
   * @param {(what: string) => void} reportFault Reports what the running data callback did wrong.
   */
  constructor(memory, clockOffset, reportFault) {
    this.memory = memory;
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
    return (index, ...args) => (this.functions[index] ??= this.table?.get(index))(...args);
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
      // These two fail by returning, not by throwing, because libc holds a lock that would then never be released.
      { 1: () => this.refuse('needed the heap to grow') },
      { 4: (_file, iovecs, count, result) => this.discard(iovecs >>> 0, count, result >>> 0) },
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
   * Discards the output but reports success, since a failed write would disable a C++ stream for every thread.
   *
   * @param {number} iovecs The address of pairs of an address and a length.
   * @param {number} count
   * @param {number} result
   * @returns {number} Success.
   */
  discard(iovecs, count, result) {
    const view = this.viewUpTo(Math.max(iovecs + 8 * count, result + 4));
    let total = 0;
    for (let index = 0; index < count; index++) {
      total += view.getUint32(iovecs + 8 * index + 4, true);
    }
    view.setUint32(result, total, true);
    return this.refuse('printed or wrote to a file');
  }
}
