// The time stretcher against Rubber Band's R3 and Signalsmith Stretch: how each sounds, and what it costs.

import { join } from 'node:path';

import { BLOCK_FRAMES, DEVICE_RATE } from './lib/audio.js';
import { build } from './lib/build.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { openRubberBand, openSignalsmith, openSluice, stretchAll } from './lib/speed-peers.js';
import { HIT_COUNT, makeTrials } from './lib/speed-quality.js';
import { median, ratio } from './lib/timing.js';

/** @import { Figures } from './lib/report.js' */
/** @import { Stretcher } from './lib/speed-peers.js' */
/** @import { Trial } from './lib/speed-quality.js' */

const SPEEDS = [0.25, 0.5, 0.75, 1.5, 2, 4];
const USUAL_SPEEDS = [0.5, 0.75, 1.5, 2];
const TIMED_SPEEDS = [0.5, 1.5, 4];
const TIMED_BLOCKS = 360;
const ROUNDS = 9;
const BLOCK_MS = (1000 * BLOCK_FRAMES) / DEVICE_RATE;

/**
 * @param {string} path
 * @param {Trial[]} trials
 * @returns {Promise<Figures>} The worst results at the usual speeds.
 */
async function compareQuality(path, trials) {
  const stretchers = [
    openSluice(path, 1).stretcher,
    await openRubberBand(1, 'offline'),
    await openSignalsmith(1),
  ];
  const results = trials.map(({ name, kind, input, score }) => ({
    name,
    kind,
    scores: SPEEDS.map((speed) =>
      stretchers.map((one) => score(stretchAll(one, input(speed), speed), speed)),
    ),
  }));
  console.log('Each cell is Sluice / R3 / Signalsmith, at the speed above it.\n');
  printTable(
    results.map(({ name, kind, scores }) => ({
      Signal: name,
      ...Object.fromEntries(
        scores.map((all, index) => [
          `${SPEEDS[index]}×`,
          all.map((one) => one.toFixed(kind === 'hits' ? 0 : 1)).join(' / '),
        ]),
      ),
    })),
  );

  /** @param {Trial['kind']} kind */
  const usual = (kind) =>
    results
      .filter((result) => result.kind === kind)
      .flatMap(({ scores }) => USUAL_SPEEDS.map((speed) => scores[SPEEDS.indexOf(speed)]));
  /** @param {Trial['kind']} kind */
  const worstLead = (kind) => rounded(Math.min(...usual(kind).map(([ours, theirs]) => ours - theirs)));
  return {
    stretchWorstHitError: Math.max(...usual('hits').map(([ours]) => Math.abs(ours - HIT_COUNT))),
    stretchWorstChordDbOverR3: worstLead('chord'),
    stretchWorstSpeechDbOverR3: worstLead('speech'),
    stretchWorstMusicDbOverR3: worstLead('music'),
  };
}

/**
 * Plays the same blocks in every round, the stretchers in turn. Means are of processor time, and a block's time is
 * its least over the rounds, so neither counts what else the machine was doing.
 *
 * @param {Stretcher[]} stretchers
 * @param {Float32Array[]} signal
 * @param {number} speed
 * @returns {{ means: number[], slowest: number }[]} In milliseconds: each round's mean, and the slowest block.
 */
function timeBlocks(stretchers, signal, speed) {
  const results = stretchers.map(() => ({
    means: new Array(ROUNDS).fill(0),
    blocks: new Float64Array(TIMED_BLOCKS).fill(Infinity),
  }));
  for (let round = 0; round < ROUNDS; round++) {
    results.forEach(({ means, blocks }, index) => {
      const { next } = stretchers[index](signal, speed);
      const before = process.cpuUsage();
      for (let block = 0; block < TIMED_BLOCKS; block++) {
        const start = performance.now();
        next();
        blocks[block] = Math.min(blocks[block], performance.now() - start);
      }
      const { user, system } = process.cpuUsage(before);
      means[round] = (user + system) / 1000 / TIMED_BLOCKS;
    });
  }
  return results.map(({ means, blocks }) => ({ means, slowest: Math.max(...blocks) }));
}

/**
 * @param {string[]} paths
 * @param {Float32Array[]} signal Stereo.
 * @returns {Promise<Figures>} The worst results of either build at any speed.
 */
async function compareCost(paths, signal) {
  const ours = paths.map((path) => openSluice(path, 2));
  const stretchers = [
    await openRubberBand(2, 'live'),
    await openSignalsmith(2),
    ...ours.map((one) => one.stretcher),
  ];
  const results = TIMED_SPEEDS.map((speed) => {
    const [band, signalsmith, ...builds] = timeBlocks(stretchers, signal, speed);
    const [slower] = builds.sort((a, b) => median(b.means) - median(a.means));
    const slowest = Math.max(...builds.map((one) => one.slowest));
    const [vsBand, vsSignalsmith] = [band, signalsmith].map((peer) => ratio(peer.means, slower.means));
    return { speed, all: [{ ...slower, slowest }, band, signalsmith], vsBand, vsSignalsmith };
  });
  console.log('\nStereo at 48 kHz, in blocks of 128 frames. Sluice is the slower of its two builds.\n');
  printTable(
    results.map(({ speed, all, vsBand, vsSignalsmith }) => ({
      Speed: speed,
      'Mean block, µs': all.map(({ means }) => rounded(1000 * median(means))).join(' / '),
      'Slowest block, % of its duration': all
        .map(({ slowest }) => rounded((100 * slowest) / BLOCK_MS))
        .join(' / '),
      'Times as fast as R3': showSpread(vsBand),
      'As Signalsmith': showSpread(vsSignalsmith),
      'Look-ahead, ms': rounded((1000 * ours[0].lookAhead(speed)) / DEVICE_RATE),
    })),
  );
  return {
    stretchVsR3: rounded(Math.min(...results.map(({ vsBand }) => vsBand.median))),
    stretchVsSignalsmith: rounded(Math.min(...results.map(({ vsSignalsmith }) => vsSignalsmith.median))),
    stretchSlowestBlockShare: rounded(Math.max(...results.map(({ all }) => all[0].slowest)) / BLOCK_MS),
  };
}

/** @returns {Promise<Figures>} */
export default async function benchmark() {
  const targets = ['library_stretcher', 'package_stretcher'];
  const folder = build('wasm', ...targets);
  const paths = targets.map((target) => join(folder, `${target}.wasm`));
  const trials = makeTrials();
  const stereo = trials.filter(({ kind }) => kind === 'music').map(({ input }) => input(1));
  return { ...(await compareQuality(paths[1], trials)), ...(await compareCost(paths, stereo)) };
}
