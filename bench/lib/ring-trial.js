// A Worker of ring.js. It times the audio thread's side of each ring, and posts the times with ringbuf.js's first.

import assert from 'node:assert/strict';
import { parentPort, workerData } from 'node:worker_threads';

import { deinterleave, RingBuffer } from 'ringbuf.js';

import { FORMATS } from '../../worklet/shared/formats.js';
import { Queue } from '../../worklet/shared/queue.js';
import { BLOCK_FRAMES, DEVICE_RATE } from './audio.js';
import { instantiate } from './build.js';
import { Mixer } from './mixer.js';
import { race } from './timing.js';

const BLOCK_COUNT = 32;

/** 100 ms, as a stream has by default. Some blocks then lie across the end of the ring. */
const CAPACITY = 4800;

const SAMPLES = Float32Array.from({ length: 2 * BLOCK_COUNT * BLOCK_FRAMES }, (_, index) => Math.sin(index));

/** @typedef {{ write(samples: Float32Array): unknown, render(): void, output: Float32Array[] }} Player */

/** @returns {Player} It calls pop() itself, which spares it AudioReader's check for an empty ring. */
function openRingbuf() {
  const ring = new RingBuffer(RingBuffer.getStorageForCapacity(2 * CAPACITY, Float32Array), Float32Array);
  const block = new Float32Array(2 * BLOCK_FRAMES);
  const output = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)];
  return {
    output,
    write: (samples) => ring.push(samples),
    render() {
      ring.pop(block);
      deinterleave(block, output);
    },
  };
}

/** The package's ring is the worklet's own. Frames come to it through a queue in shared memory. */
class QueuedMixer extends Mixer {
  queue = new Queue(Queue.allocate(2 * SAMPLES.byteLength));

  /** @param {Float32Array} samples */
  write(samples) {
    this.queue.put(0, FORMATS.f32.code, samples.length / 2, new Int32Array(samples.buffer), samples.length);
    return samples.length / 2;
  }

  render() {
    const { c, queue, players } = this;
    if (!queue.isEmpty()) {
      queue.take(this.engine.staging());
      c.write(players[0], queue.format, queue.frames);
    }
    super.render();
  }
}

/** @param {Player} player */
function checkExact(player) {
  player.write(SAMPLES);
  for (let block = 0; block < BLOCK_COUNT; block++) {
    player.render();
    player.output.forEach((plane, channel) => {
      const expected = plane.map((_, frame) => SAMPLES[2 * (block * BLOCK_FRAMES + frame) + channel]);
      assert.deepEqual(plane, expected);
    });
  }
}

const config = { streams: 1, sampleRate: DEVICE_RATE, capacity: CAPACITY };
const players = [
  openRingbuf(),
  new Mixer(instantiate(workerData['C library']), config),
  new Mixer(instantiate(workerData.Package), config),
  new QueuedMixer(instantiate(workerData.Package), config),
];
const times = race(
  players.map((player) => ({
    units: BLOCK_COUNT,
    prepare: () => player.write(SAMPLES),
    run() {
      for (let block = 0; block < BLOCK_COUNT; block++) {
        player.render();
      }
    },
  })),
);
players.forEach(checkExact);
parentPort?.postMessage(times);
