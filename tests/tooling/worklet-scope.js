// Enough of Web Audio to run a processor on Node's own thread, where what it allocates can be counted.

import { resolveObjectURL } from 'node:buffer';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';

export const scope = { processor: null, instances: [] };

const classes = new Map();
let nextPort;

class AudioWorkletProcessor {
  port = nextPort;
}

class AudioWorkletNode {
  constructor(context, name, options) {
    const { port1, port2 } = new MessageChannel();
    Object.assign(this, { context, port: port1 });
    nextPort = port2;
    scope.processor = new (classes.get(name))(options);
  }

  connect() {}
}

class AudioContext extends EventTarget {
  state = 'running';
  sampleRate = 48000;
  baseLatency = 0.01;
  destination = { channelCount: 2, maxChannelCount: 2 };

  get currentTime() {
    return performance.now() / 1000;
  }

  get audioWorklet() {
    return { addModule: async (url) => new Function(await resolveObjectURL(url).text())() };
  }

  getOutputTimestamp = () => ({});
  resume = async () => {};
  suspend = async () => {};
}

const { Instance } = WebAssembly;
WebAssembly.Instance = function (...args) {
  return scope.instances[scope.instances.push(new Instance(...args)) - 1];
};

Object.assign(globalThis, {
  AudioContext,
  AudioWorkletNode,
  AudioWorkletProcessor,
  ErrorEvent: Event,
  registerProcessor: (name, made) => classes.set(name, made),
  crossOriginIsolated: true,
  sampleRate: 48000,
  currentFrame: 0,
});

/** Each hop of a message takes a turn of the event loop. After a stall, a timer alone would fire before the first of them. */
export async function deliverMessages() {
  await sleep(10);
  for (let turn = 0; turn < 8; turn++) {
    await nextTurn();
  }
}

const makePlanes = () => [new Float32Array(128), new Float32Array(128)];
const inputs = Array.from({ length: 8 }, makePlanes);
const outputs = [makePlanes()];
const halves = new Uint16Array(outputs[0][0].buffer); // Reading a float may allocate.

function render(blocks) {
  let sounding = 0;
  for (let block = 0; block < blocks; block++) {
    scope.processor.process(inputs, outputs);
    globalThis.currentFrame += 128;
    sounding += halves[129] === 0 ? 0 : 1;
  }
  return sounding;
}

/** The last sample of the left channel, after this many more blocks. */
export function levelAfter(blocks) {
  render(blocks);
  return outputs[0][0].at(-1);
}

/**
 * Renders blocks with `between` called now and then, until the code has been optimised, and then counts what the
 * median run allocates. A wait or a message from the processor throws.
 */
export async function measure(between) {
  const blocks = 500;
  const runs = [];
  for (let run = 0; run < 150; run++) {
    await between();
    const [{ wait }, { postMessage }] = [Atomics, MessagePort.prototype];
    Atomics.wait = MessagePort.prototype.postMessage = () => {
      throw new Error('the processor waited or posted a message');
    };
    const first = getHeapStatistics().used_heap_size;
    const second = getHeapStatistics().used_heap_size;
    const sounding = render(blocks);
    runs.push({
      sounding: sounding / blocks,
      bytes: getHeapStatistics().used_heap_size - second - (second - first),
    });
    Atomics.wait = wait;
    MessagePort.prototype.postMessage = postMessage;
  }
  const late = runs.slice(-21).sort((a, b) => a.bytes - b.bytes)[10];
  return { bytesPerBlock: late.bytes / blocks, sounding: late.sounding };
}
