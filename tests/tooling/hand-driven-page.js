// A page for the built package under Node. The test renders the contexts' blocks by hand, and so hears every sample.

import { resolveObjectURL } from 'node:buffer';
import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';

export const RATE = 48000;
const BLOCK = 128;

/** The engines and contexts that have been made, and the errors that have been logged. */
export const page = { engineCount: 0, engine: null, contexts: [], errors: [] };

let nextPort;

class AudioWorkletNode {
  constructor(context, name, options) {
    const { port1, port2 } = new MessageChannel();
    Object.assign(this, { context, port: port1 });
    nextPort = port2;
    this.processor = new (context.processorClasses.get(name))(options);
  }

  connect(destination) {
    this.destination = destination;
    this.context.nodes.add(this);
  }

  disconnect() {
    this.context.nodes.delete(this);
  }
}

class AudioContext extends EventTarget {
  state = 'suspended';
  sampleRate = RATE;
  baseLatency = BLOCK / RATE;
  outputLatency = 0.02;
  workletScope = {
    sampleRate: RATE,
    currentFrame: 0,
    get globalThis() {
      return this;
    },
    registerProcessor: (name, made) => this.processorClasses.set(name, made),
  };
  /** While this is set, resume() stays pending, as under an autoplay policy. */
  static isBlocked = false;
  /** While this is set, the worklet's `currentFrame` stands still, as in Chromium while the page changes the graph. */
  isGraphLocked = false;
  renderedFrames = 0;
  resumeCount = 0;
  nodes = new Set();
  processorClasses = new Map();
  destination = this.createGain();

  constructor() {
    super();
    page.contexts.push(this);
  }

  get audioWorklet() {
    const addModule = async (url) => {
      const source = await resolveObjectURL(url).text();
      new Function('scope', `with (scope) { ${source} }`)(this.workletScope);
    };
    return { addModule };
  }

  get currentTime() {
    return this.renderedFrames / RATE;
  }

  /** Its `heard` gathers the left channel of all that is connected to it. */
  createGain() {
    return { context: this, numberOfInputs: 1, channelCount: 2, maxChannelCount: 2, heard: [] };
  }

  enter(state) {
    if (state !== this.state && this.state !== 'closed') {
      this.state = state;
      this.dispatchEvent(new Event('statechange'));
    }
  }

  async resume() {
    this.resumeCount++;
    await (AudioContext.isBlocked ? new Promise(() => {}) : null);
    this.enter('running');
  }

  suspend = async () => this.enter('suspended');
  close = async () => this.enter('closed');
  getOutputTimestamp = () => ({});
  createMediaStreamSource = () => ({ connect() {}, disconnect() {} });

  renderBlock() {
    for (const { processor, destination } of this.nodes) {
      const output = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
      processor.process(Array(8).fill([]), [output]);
      destination.heard.push(...output[0]);
    }
    this.renderedFrames += BLOCK;
    if (!this.isGraphLocked) {
      this.workletScope.currentFrame = this.renderedFrames;
    }
  }
}

const { Instance } = WebAssembly;
WebAssembly.Instance = function (...args) {
  page.engineCount++;
  return (page.engine = new Instance(...args));
};

let now = 1000;
const timers = new Map();
let timerCount = 0;

function schedule(callback, delay = 0, period = 0) {
  timers.set(++timerCount, { callback, due: now + delay, period });
  return timerCount;
}

setMaxListeners(0);
performance.now = () => now;
console.error = (message) => page.errors.push(message);
Object.assign(globalThis, {
  AudioContext,
  AudioWorkletNode,
  AudioWorkletProcessor: class {
    port = nextPort;
  },
  ErrorEvent: class extends Event {
    constructor(type, details) {
      super(type);
      Object.assign(this, details);
    }
  },
  setTimeout: (callback, delay) => schedule(callback, delay),
  setInterval: (callback, delay) => schedule(callback, delay, delay),
  clearTimeout: (id) => timers.delete(id),
  clearInterval: (id) => timers.delete(id),
});

/** Lets this much time pass, a block at a time, with the page's messages and timers in between. */
export async function advance(seconds) {
  for (let block = 0; block < Math.round((seconds * RATE) / BLOCK); block++) {
    await nextTurn();
    await nextTurn();
    page.contexts.forEach((context) => context.state === 'running' && context.renderBlock());
    now += (1000 * BLOCK) / RATE;
    for (const [id, timer] of timers) {
      if (timer.due <= now) {
        timer.due += timer.period;
        timer.period || timers.delete(id);
        timer.callback();
      }
    }
  }
}

/** Lets time pass until the promise has settled, and fails after `mostSeconds`. */
export async function advanceUntil(promise, mostSeconds = 20) {
  let isSettled = false;
  const note = () => (isSettled = true);
  promise.then(note, note);
  for (const end = now + 1000 * mostSeconds; !isSettled; await advance(BLOCK / RATE)) {
    if (now > end) {
      throw new Error(`still pending after ${mostSeconds} s`);
    }
  }
  return promise;
}
