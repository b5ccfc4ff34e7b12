// The page's half of bench/browser.js.

import { loadProgram, PLAYERS, RATE } from './players.js';

const CHUNK_FRAMES = 480;

/** @type {(milliseconds: number) => Promise<void>} */
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** @type {(hz: number, first: number, frames: number) => Int16Array<ArrayBuffer>} */
const tone = (hz, first, frames) =>
  Int16Array.from({ length: frames }, (_, frame) =>
    Math.round(16384 * Math.cos((2 * Math.PI * hz * (first + frame)) / RATE)),
  );

/** @type {AudioNode} The latest node to be connected to the speakers. */
let lastNode;
/** @type {AudioNode | undefined} It hears all such nodes. */
let listener;

const { connect } = /** @type {{ connect: Function }} */ (AudioNode.prototype);
Object.assign(AudioNode.prototype, {
  /**
   * @this {AudioNode}
   * @param {unknown[]} args
   */
  connect(...args) {
    if (args[0] instanceof AudioDestinationNode) {
      lastNode = this;
      if (listener) {
        connect.call(this, listener);
      }
    }
    return connect.apply(this, args);
  },
});

/**
 * Writes 20 ms at a time, and keeps a second ahead. Resolves when half a second is left.
 *
 * @param {{ name: string, hz: number, seconds: number, stalls: boolean }} task
 */
async function stream({ name, hz, seconds, stalls }) {
  const write = await PLAYERS[name]();
  await sleep(1000);
  const began = performance.now();
  const elapsed = () => (performance.now() - began) / 1000;
  for (let sent = 0, stallAt = 0.5; elapsed() < seconds - 0.5; await sleep(20)) {
    for (; sent < RATE * Math.min(seconds, elapsed() + 1); sent += CHUNK_FRAMES) {
      write(tone(hz, sent, CHUNK_FRAMES));
    }
    if (stalls && elapsed() > stallAt) {
      for (const end = elapsed() + 0.5; elapsed() < end;) {
        // The main thread does nothing else.
      }
      stallAt++;
    }
  }
}

/**
 * @param {string} name
 * @returns {Promise<number[]>} For each write to a silent player, the milliseconds until its context renders it.
 */
async function timeWrites(name) {
  const write = await PLAYERS[name]();
  write(tone(440, 0, 4800));
  await sleep(1000);
  const { context } = lastNode;
  await context.audioWorklet.addModule('probes.js');
  const onset = (listener = new AudioWorkletNode(context, 'onset', { numberOfOutputs: 0 }));
  lastNode.connect(onset);
  const delays = [];
  for (let round = 0; round < 15; round++) {
    await sleep(500 + 7 * round);
    const writtenAt = context.currentTime;
    write(tone(440, 0, 2400));
    delays.push(
      1000 *
        ((await new Promise((resolve) => (onset.port.onmessage = ({ data }) => resolve(data)))) - writtenAt),
    );
  }
  return delays;
}

/** @returns {Promise<number[][]>} For each of 1,000 blocks, the delay in frames of a bare worklet and of a callback. */
async function timeCallback() {
  const program = await loadProgram('callback');
  const level = new Float32Array(program.wasmMemory.buffer, program._start(), 1);
  await sleep(1000);
  const [sluice, { context }] = [lastNode, lastNode];
  await context.audioWorklet.addModule('probes.js');
  const stamp = new AudioWorkletNode(context, 'stamp', { processorOptions: { level } });
  const age = new AudioWorkletNode(context, 'age', { numberOfInputs: 2, numberOfOutputs: 0 });
  stamp.connect(age, 0, 0);
  stamp.connect(sluice).connect(age, 0, 1); // So that the stamp is made first.
  /** @type {number[][]} */
  const ages = [];
  age.port.onmessage = ({ data }) => ages.push(data);
  while (ages.length < 1200) {
    await sleep(100);
  }
  return ages.slice(-1000);
}

Object.assign(window, { names: Object.keys(PLAYERS), stream, timeWrites, timeCallback });
