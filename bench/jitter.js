// Breaks against delay: the adaptive jitter buffer beside fixed ones, on seeded traces. The package's engine is driven
// in simulated time, so the figures do not depend on the hardware.

import { join } from 'node:path';

import { Direction } from '../worklet/shared/codes.js';
import { Engine } from '../worklet/shared/engine.js';
import { FORMATS } from '../worklet/shared/formats.js';
import { ENGINE_FIELDS, Field } from '../worklet/shared/status.js';
import { Quality } from './lib/audio.js';
import { build, instantiate } from './lib/build.js';
import { printTable, rounded } from './lib/report.js';
import { LINKS, makeTrace } from './lib/traces.js';

/** Low rates keep it quick, and change nothing in the policy. A block lasts 4 ms. */
const SAMPLE_RATE = 8000;
const DEVICE_RATE = 8000;
const BLOCK_FRAMES = 32;

const SECONDS = 300;
const SEEDS = [1, 2, 3, 4];

/** The `liveDelay` and `maxLiveDelay` of each. */
const BUFFERS = {
  Adaptive: [0.1, 0.5],
  'Fixed 0.1': [0.1, 0.1],
  'Fixed 0.2': [0.2, 0.2],
  'Fixed 0.3': [0.3, 0.3],
  'Fixed 0.4': [0.4, 0.4],
};

/**
 * @param {Engine} engine
 * @param {number[]} buffer
 * @param {number} packetFrames
 * @param {number[]} arrivals
 * @returns {{ breaks: number, delay: number }} The underruns and skips, and the mean age of the sound in seconds.
 */
function play(engine, [least, ceiling], packetFrames, arrivals) {
  const { c } = engine;
  const mixer = c.openMixer();
  const player = engine.open(mixer, {
    direction: Direction.OUTPUT,
    sampleRate: SAMPLE_RATE,
    channels: 1,
    quality: Quality.medium,
    capacity: 2 * SAMPLE_RATE,
    prebuffer: least * SAMPLE_RATE,
    isLive: 1,
    maxLive: ceiling * SAMPLE_RATE,
    deviceRate: DEVICE_RATE,
    deviceChannels: 1,
  });
  const status = new Float64Array(c.memory.buffer, player, ENGINE_FIELDS);
  const staging = new Float32Array(c.memory.buffer, c.staging(), packetFrames);
  let [sent, skips, ageSum, soundingBlocks] = [0, 0, 0, 0];
  for (let frame = 0; frame < SECONDS * DEVICE_RATE; frame += BLOCK_FRAMES) {
    for (; arrivals[sent] <= frame / DEVICE_RATE; sent++) {
      staging.forEach((_, index) => (staging[index] = Math.sin((sent * packetFrames + index) / 10) / 2));
      c.write(player, FORMATS.f32.code, packetFrames);
    }
    const before = status[Field.PLAYED];
    c.render(mixer, BLOCK_FRAMES, 1, DEVICE_RATE);
    c.updateStatus(player, frame + BLOCK_FRAMES);
    // The stretcher's position may move by up to 20 ms when it stops, and a skip is longer than 30 ms.
    skips += Number(status[Field.PLAYED] - before > 0.03 * SAMPLE_RATE);
    if (status[Field.IS_SOUNDING]) {
      ageSum += (frame + BLOCK_FRAMES) / DEVICE_RATE - status[Field.PLAYED] / SAMPLE_RATE;
      soundingBlocks++;
    }
  }
  const breaks = status[Field.XRUNS] + skips;
  c.close(player);
  c.closeMixer(mixer);
  return { breaks, delay: ageSum / soundingBlocks };
}

/** @returns {Promise<import('./lib/report.js').Figures>} */
export default async function benchmark() {
  const engine = new Engine(instantiate(join(build('wasm', 'engine'), 'package/engine.wasm')));
  /** @type {import('./lib/report.js').Figures} */
  const figures = {};
  const rows = Object.entries(LINKS).map(([name, link]) => {
    const traces = SEEDS.map((seed) => makeTrace(link, seed, SECONDS));
    const cells = Object.entries(BUFFERS).map(([heading, buffer]) => {
      const runs = traces.map((trace) => play(engine, buffer, link.packet * SAMPLE_RATE, trace));
      const breaks = (runs.reduce((sum, run) => sum + run.breaks, 0) / runs.length / SECONDS) * 60;
      const delayMs = (runs.reduce((sum, run) => sum + run.delay, 0) / runs.length) * 1000;
      if (heading === 'Adaptive' && name === 'Bad spells') {
        Object.assign(figures, { jitterBreaksPerMinute: rounded(breaks), jitterDelayMs: rounded(delayMs) });
      }
      return [heading, `${breaks.toFixed(1)} at ${Math.round(delayMs)} ms`];
    });
    return { Link: name, ...Object.fromEntries(cells) };
  });
  console.log('Breaks per minute, at the mean delay from the sender to the mixer:');
  printTable(rows);
  return figures;
}
