// What the program's imports do on the audio thread, where Emscripten's JavaScript runtime does not exist.
//
// Their names may be minified, and differ between Emscripten's releases. So each is known by who calls it: C
// makes one library call after another, and an import that is called meanwhile gets that step's stand-in for
// its number of arguments. Emscripten's `invoke_*` imports are found on the main thread. All others throw.

const CLOCK_REALTIME = 0;

/** The clock's offset is corrected by less than this, and must not be seen to go back for it. */
const SMALL_STEP_MS = 10;

/** @typedef {(...args: any[]) => number} Replacement */

export class Imports {
  /**
   * @param {WebAssembly.Memory} memory
   * @param {number} clockOffset The address of the monotonic clock's offset from the wall clock.
   * @param {(what: string) => void} reportFault Blames the data callback that is running.
   */
  constructor(memory, clockOffset, reportFault) {
    this.memory = memory;
    this.view = new DataView(memory.buffer);
    this.clockOffset = new Float64Array(memory.buffer, clockOffset, 1);
    this.latestMs = 0;
    this.reportFault = reportFault;
    /** @type {Record<number, Replacement> | null} The stand-ins of the step that is being probed. */
    this.step = null;
    /** @type {WebAssembly.Table | null} The instance's functions, once it exists. */
    this.table = null;
    /** @type {Replacement[]} Those that have been invoked, by index. A table is slow to read. */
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

  /** @param {(step: number) => void} probe In src/device/worklet.c, which has the same order. */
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
      // These two return, because libc holds a lock that every other thread would then wait for.
      { 1: () => this.refuse('needed the heap to grow') },
      { 4: (_file, pieces, count, result) => this.discard(pieces >>> 0, count, result >>> 0) },
    ];
    steps.forEach((step, index) => {
      this.step = step;
      try {
        probe(index);
      } catch {
        // This release does it some other way, and that import will throw.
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
   * Claims to have written it all, since a failure would shut a C++ stream for every thread.
   *
   * @param {number} pieces The address of pairs of an address and a length.
   * @param {number} count
   * @param {number} result
   * @returns {number} Success.
   */
  discard(pieces, count, result) {
    const view = this.viewUpTo(Math.max(pieces + 8 * count, result + 4));
    let total = 0;
    for (let piece = 0; piece < count; piece++) {
      total += view.getUint32(pieces + 8 * piece + 4, true);
    }
    view.setUint32(result, total, true);
    return this.refuse('printed or wrote to a file');
  }
}
