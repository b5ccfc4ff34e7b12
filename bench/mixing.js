// What a stereo stream costs among 1, 8 and 64, and how long the slowest blocks take.

import assert from 'node:assert/strict';

import { BLOCK_FRAMES, DEVICE_RATE } from './lib/audio.js';
import { instantiate } from './lib/build.js';
import { buildMixers, Mixer } from './lib/mixer.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { median, percentile, race, ratio } from './lib/timing.js';
import { decibels, fitTone, toneAt } from './lib/tone.js';

const STREAM_COUNTS = [1, 8, 64];
const SAMPLE_RATES = [DEVICE_RATE, 44100];

/** Browsers render blocks in bursts of about this many. Each ring is filled up in between. */
const BURST_BLOCKS = 8;
const CAPACITY = (BURST_BLOCKS + 1) * BLOCK_FRAMES;
const SAMPLED_BLOCKS = 10000;

const PERIOD_FRAMES = 100;
const AMPLITUDE = 1 / 128; // The sum stays well under full scale, so the limiter only checks it.
const TONE = Float32Array.from(
  { length: 2 * (CAPACITY + PERIOD_FRAMES) },
  (_, index) => AMPLITUDE * toneAt(1 / PERIOD_FRAMES, index >> 1),
);

/** Streams that all play one unbroken tone. */
class ToneMixer extends Mixer {
  phase = 0;

  fill() {
    const taken = this.write(TONE.subarray(2 * this.phase, 2 * (this.phase + CAPACITY)));
    this.phase = (this.phase + taken) % PERIOD_FRAMES;
  }

  mixBurst() {
    for (let block = 0; block < BURST_BLOCKS; block++) {
      this.mix();
    }
  }

  /** @returns {Float64Array} The microseconds that each of many blocks takes. */
  timeBlocks() {
    return new Float64Array(SAMPLED_BLOCKS).map((_, block) => {
      if (block % BURST_BLOCKS === 0) {
        this.fill();
      }
      const start = performance.now();
      this.mix();
      return (performance.now() - start) * 1000;
    });
  }

  /** @param {number} sampleRate The streams'. */
  checkAllAreHeard(sampleRate) {
    const heard = new Float32Array(BURST_BLOCKS * BLOCK_FRAMES);
    this.fill();
    for (let block = 0; block < BURST_BLOCKS; block++) {
      this.render();
      heard.set(this.output[1], block * BLOCK_FRAMES);
    }
    const { amplitude, residual } = fitTone(heard, sampleRate / DEVICE_RATE / PERIOD_FRAMES);
    assert.ok(
      Math.abs(amplitude / AMPLITUDE - this.players.length) < 0.01,
      'a stream is missing from the mix',
    );
    assert.ok(decibels(amplitude / residual) >= 96, 'the mix is not the tone');
  }
}

/** @returns {import('./lib/report.js').Figures} */
export default function benchmark() {
  const rows = [];
  let [steepest, slowest] = [0, 0];
  for (const [name, path] of Object.entries(buildMixers())) {
    for (const sampleRate of SAMPLE_RATES) {
      const mixers = STREAM_COUNTS.map(
        (streams) => new ToneMixer(instantiate(path), { streams, sampleRate, capacity: CAPACITY }),
      );
      const costs = race(
        mixers.map((mixer) => ({
          prepare: () => mixer.fill(),
          run: () => mixer.mixBurst(),
          units: BURST_BLOCKS * mixer.players.length,
        })),
      );
      for (const [index, mixer] of mixers.entries()) {
        const growth = ratio(costs[index], costs[0]);
        const slowBlock = percentile(mixer.timeBlocks(), 0.999);
        mixer.checkAllAreHeard(sampleRate);
        steepest = Math.max(steepest, growth.median);
        slowest = Math.max(slowest, slowBlock);
        rows.push({
          Mixer: name,
          Streams: `${mixer.players.length} at ${sampleRate / 1000} kHz`,
          'Each, for a block': `${rounded(median(costs[index]))} ns`,
          'Against one alone': index === 0 ? '' : showSpread(growth),
          '99.9th percentile block': `${rounded(slowBlock)} µs`,
        });
      }
    }
  }
  printTable(rows);
  return { mixingGrowth: rounded(steepest), slowBlockMicroseconds: rounded(slowest) };
}
