// One stereo block from an interleaved ring to the planes of a worklet's output, against ringbuf.js.

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

import { buildMixers } from './lib/mixer.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { median, ratio } from './lib/timing.js';

/** Now and then V8 runs ringbuf.js at half its speed. So each trial has a new Worker, and its best one counts. */
const TRIAL_COUNT = 6;

/** In the order of lib/ring-trial.js. */
const SOURCES = ["The C library's ring", "The package's ring", "The package's queue"];

/** @returns {Promise<import('./lib/report.js').Figures>} */
export default async function benchmark() {
  const workerData = buildMixers();
  /** @type {number[][][]} */
  const trials = [];
  while (trials.length < TRIAL_COUNT) {
    const [times] = await once(
      new Worker(new URL('lib/ring-trial.js', import.meta.url), { workerData }),
      'message',
    );
    trials.push(times);
  }
  const [[theirs, ...ours]] = trials.sort((a, b) => median(a[0]) - median(b[0]));

  const speedUps = ours.map((times) => ratio(theirs, times));
  printTable(
    SOURCES.map((name, index) => ({
      From: name,
      'A block': `${rounded(median(ours[index]))} ns`,
      'ringbuf.js': `${rounded(median(theirs))} ns`,
      'Times as fast': showSpread(speedUps[index]),
    })),
  );
  const [libraryVsRingbuf, packageVsRingbuf, queueVsRingbuf] = speedUps.map((speedUp) =>
    rounded(speedUp.median),
  );
  return { libraryVsRingbuf, packageVsRingbuf, queueVsRingbuf };
}
