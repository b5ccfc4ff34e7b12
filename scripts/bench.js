// npm run bench [-- name ... --json]

import { cpus } from 'node:os';

import {
  setUpForBench,
  setUpForMatchersBench,
  setUpForNativeBench,
  setUpForSpeedBench,
  setUpForTest,
} from './lib/setup.js';
import { quit } from './lib/shell.js';

/**
 * Each prints its results and returns its main figures. They are imported late, as setup may have to install their peers.
 *
 * @type {Record<string, () => Promise<Record<string, number>>>}
 */
const BENCHMARKS = {
  resampler: async () => (await import('../bench/resampler.js')).default(),
  async speed() {
    setUpForSpeedBench();
    return (await import('../bench/speed.js')).default();
  },
  async native() {
    setUpForNativeBench();
    return (await import('../bench/native.js')).default();
  },
  ring: async () => (await import('../bench/ring.js')).default(),
  mixing: async () => (await import('../bench/mixing.js')).default(),
  jitter: async () => (await import('../bench/jitter.js')).default(),
  async matchers() {
    setUpForMatchersBench();
    return (await import('../bench/matchers.js')).default();
  },
  async browser() {
    await setUpForTest();
    return (await import('../bench/browser.js')).default();
  },
  async sdl() {
    await setUpForTest();
    return (await import('../bench/sdl.js')).default();
  },
  size: async () => (await import('../bench/size.js')).default(),
  async memory() {
    setUpForNativeBench();
    return (await import('../bench/memory.js')).default();
  },
  async wakeups() {
    setUpForNativeBench();
    return (await import('../bench/wakeups.js')).default();
  },
};

const words = process.argv.slice(2);
const chosen = words.filter((word) => word !== '--json');
const unknown = chosen.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  quit(`There is no benchmark "${unknown}". The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}.`);
}

setUpForBench();
console.log(`${cpus()[0]?.model ?? process.arch}, Node.js ${process.versions.node}`);
console.log('A ratio is the median of its rounds, with the 10th and 90th percentiles in brackets.');
const figures = {};
for (const name of chosen.length > 0 ? chosen : Object.keys(BENCHMARKS)) {
  console.log(`\n== ${name}`);
  Object.assign(figures, await BENCHMARKS[name]());
}
if (words.includes('--json')) {
  console.log(JSON.stringify(figures));
}
