// Loads a program that uses SDL, and drives the one in program.h as `window.sdl`.

const CLIP_FIELDS = ['bytes', 'size', 'done', 'calls', 'mainThreadCalls', 'passed', 'closesItself'];

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const call = (name, result, ...args) =>
  window.Module.ccall(
    name,
    result,
    args.map((arg) => (typeof arg === 'string' ? 'string' : 'number')),
    args,
  );

const clipWords = (slot) =>
  new Int32Array(window.HEAPU8.buffer, call('clip_at', 'number', slot), CLIP_FIELDS.length);

function copyIn(bytes) {
  const address = window.Module._malloc(bytes.length);
  window.HEAPU8.set(bytes, address);
  return address;
}

/** Bytes pass between a test and the page as base64, which is much quicker than an array. */
const toBytes = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
const toBase64 = (address, size) =>
  btoa(
    Array.from(window.HEAPU8.subarray(address, address + size), (byte) => String.fromCharCode(byte)).join(''),
  );

const events = [];

const sdl = {
  async load(name, { args = [], env = {}, files = {} }) {
    await new Promise((resolve) => {
      window.Module = {
        arguments: args,
        canvas: document.querySelector('canvas'),
        onRuntimeInitialized: resolve,
        preRun() {
          Object.assign(window.ENV, env);
          Object.entries(files).forEach(([path, base64]) => window.FS.writeFile(path, toBytes(base64)));
        },
      };
      document.head.append(Object.assign(document.createElement('script'), { src: `${name}.js` }));
    });
  },

  text: (name, ...args) => call(name, 'string', ...args),
  number: (name, ...args) => call(name, 'number', ...args),

  open(
    slot,
    {
      name = 0,
      input = 0,
      rate = 48000,
      format = 0x8010,
      channels = 2,
      period = 1000,
      queue,
      allow = 0,
    } = {},
  ) {
    return sdl.text('open_device', slot, name, input, rate, format, channels, period, !queue, allow);
  },

  clip: (slot) => Object.fromEntries(CLIP_FIELDS.map((name, index) => [name, clipWords(slot)[index]])),

  /** Gives the callback something to play, or room to record into. */
  give(slot, base64, closesItself = 0) {
    const bytes = toBytes(base64);
    const address = copyIn(bytes);
    call('set_locked', null, slot, 1);
    clipWords(slot).set([address, bytes.length, 0]);
    clipWords(slot)[CLIP_FIELDS.indexOf('closesItself')] = closesItself;
    call('set_locked', null, slot, 0);
  },

  /** Queues in pieces of odd sizes, which end within frames if `step` is 1. */
  queue(slot, base64, step) {
    const bytes = toBytes(base64);
    const address = copyIn(bytes);
    for (let done = 0, size = step; done < bytes.length; done += size, size = 3 * size + step) {
      call('queue', null, slot, address + done, Math.min(size, bytes.length - done));
    }
  },

  recorded: (slot) => toBase64(sdl.clip(slot).bytes, sdl.clip(slot).done),

  dequeue(slot, size) {
    const address = window.Module._malloc(size);
    return toBase64(address, call('dequeue', 'number', slot, address, size));
  },

  names(input) {
    const names = [];
    for (let name; (name = sdl.text('device_name', names.length, input));) {
      names.push(name);
    }
    return names;
  },

  events() {
    for (let event; (event = sdl.text('next_event'));) {
      events.push(event);
    }
    return events;
  },

  block(ms) {
    for (const end = performance.now() + ms; performance.now() < end;) {
      // The main thread is busy.
    }
  },

  async stall(count, busyMs, freeMs) {
    for (let done = 0; done < count; done++) {
      sdl.block(busyMs);
      await sleep(freeMs);
    }
  },

  /** Queues a beep on a silent device, now and then. Returns the time of each. */
  async beep(slot, base64, count) {
    const times = [];
    while (times.length < count) {
      await sleep(300 + 50 * Math.random());
      times.push(performance.timeOrigin + performance.now());
      sdl.give(slot, base64);
    }
    await sleep(400);
    return times;
  },
};

window.sdl = sdl;
window.onSdl?.();
