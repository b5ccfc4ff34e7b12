// The page's half of bench/browser.js.

import { loadProgram, PLAYERS } from './players.js';

/** @type {(milliseconds: number) => Promise<void>} */
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** @type {(cyclesPerFrame: number, first: number, frames: number) => Int16Array<ArrayBuffer>} */
const tone = (cyclesPerFrame, first, frames) =>
  Int16Array.from({ length: frames }, (_, frame) =>
    Math.round(16384 * Math.cos(2 * Math.PI * cyclesPerFrame * (first + frame))),
  );

/** @type {AudioNode} The latest node to be connected to the speakers. */
let lastNode;

const { connect } = /** @type {{ connect: Function }} */ (AudioNode.prototype);
Object.assign(AudioNode.prototype, {
  /**
   * @this {AudioNode}
   * @param {unknown[]} args
   */
  connect(...args) {
    if (args[0] instanceof AudioDestinationNode) {
      lastNode = this;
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
  const { rate, write } = await PLAYERS[name]();
  await sleep(1000);
  const began = performance.now();
  const elapsed = () => (performance.now() - began) / 1000;
  for (let sent = 0, stallAt = 0.5; elapsed() < seconds - 0.5; await sleep(20)) {
    for (; sent < rate * Math.min(seconds, elapsed() + 1); sent += rate / 50) {
      write(tone(hz / rate, sent, rate / 50));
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
 * Writes a beep each time that the player has fallen silent.
 *
 * @param {{ name: string, count: number }} task
 * @returns {Promise<number[]>} The time of each write, by the wall clock.
 */
async function beep({ name, count }) {
  const { rate, write } = await PLAYERS[name]();
  await sleep(1000);
  const times = [];
  while (times.length < count) {
    const chunk = tone(440 / rate, 0, rate / 10);
    times.push(performance.timeOrigin + performance.now());
    write(chunk);
    await sleep(500 + 7 * times.length);
  }
  return times;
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

Object.assign(window, { names: Object.keys(PLAYERS), stream, beep, timeCallback });
