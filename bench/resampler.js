// The resampler against soxr and Speex's, all in WebAssembly, in blocks of 128 frames.

import assert from 'node:assert/strict';
import { join } from 'node:path';

import { fetchSourcePackage } from '../scripts/lib/setup.js';
import { BLOCK_FRAMES } from './lib/audio.js';
import { build } from './lib/build.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { BLOCK_COUNT, openSluice, openSoxr, openSpeex, stepOf } from './lib/resamplers.js';
import { median, race, ratio } from './lib/timing.js';
import { decibels, fitTone, toneAt } from './lib/tone.js';

/** @import { Conversion, Resampler } from './lib/resamplers.js' */

const AMPLITUDE = 0.9;
const SETTLING_FRAMES = 1024;

/** Shares of the lower Nyquist frequency, in the flat band. */
const TONES = [0.05, 0.21, 0.37, 0.53, 0.69, 0.79, 0.85, 0.88, 0.893, 0.9];

/** The same, at the edge of the band: these make images or aliases just across the Nyquist frequency. */
const EDGE_TONES = [0.93, 0.975, 0.99, 1.002, 1.01, 1.025];

const PROMISED_DB = { medium: 96, best: 130 };

/** The worst of many rows is sensitive to noise, so the turns are shorter than usual. */
const TURN_SPLIT = 10;

/** Several of Speex's qualities differ by less than this, and only in their time. */
const SAME_NOISE_DB = 3;

const CD = { from: 44100, to: 48000, channels: 2 };

/** The pairs of rates at which it races soxr, each in mono and in stereo. */
const SOXR_RATES = [
  [44100, 48000],
  [8000, 48000],
  [16000, 48000],
  [24000, 48000],
  [96000, 48000],
  [48000, 16000],
  [48000, 44100],
  [44101, 48000],
];

/**
 * Where no quality of Speex's is named, it has the one whose noise is nearest to ours.
 *
 * @type {{ key: string, name: string, conversion: Conversion, quality: 'medium' | 'best', speex?: number }[]}
 */
const SPEEX_CASES = [
  { key: 'bestVsSpeex10', name: '44.1 to 48 kHz stereo', conversion: CD, quality: 'best', speex: 10 },
  { key: 'mediumVsSpeex5', name: '44.1 to 48 kHz stereo', conversion: CD, quality: 'medium', speex: 5 },
  {
    key: 'from16k',
    name: '16 to 48 kHz mono',
    conversion: { from: 16000, to: 48000, channels: 1 },
    quality: 'medium',
  },
  {
    key: 'from24k',
    name: '24 to 48 kHz mono',
    conversion: { from: 24000, to: 48000, channels: 1 },
    quality: 'medium',
  },
  {
    key: 'to16k',
    name: '48 to 16 kHz mono',
    conversion: { from: 48000, to: 16000, channels: 1 },
    quality: 'medium',
  },
  { key: 'surround', name: '44.1 to 48 kHz 5.1', conversion: { ...CD, channels: 6 }, quality: 'medium' },
  { key: 'odd', name: '44,101 Hz to 48 kHz stereo', conversion: { ...CD, from: 44101 }, quality: 'medium' },
  {
    key: 'trimmed',
    name: '48 kHz stereo, trimmed 0.1%',
    conversion: { ...CD, from: 48000, trim: 0.001 },
    quality: 'medium',
  },
];

/**
 * @param {Resampler} resampler
 * @param {number[]} frequencies For each channel, in cycles per input frame.
 * @returns {Float32Array[]} The output, from where it has settled.
 */
function play({ input, output, reset, run }, frequencies) {
  input.forEach((plane, channel) =>
    plane.forEach((_, frame) => (plane[frame] = AMPLITUDE * toneAt(frequencies[channel], frame))),
  );
  reset();
  run();
  return output.map((plane) => plane.subarray(SETTLING_FRAMES));
}

/**
 * Listens to the very calls that are timed. Channels have different tones, so a leak counts as noise too.
 *
 * @param {Resampler} resampler
 * @param {Conversion} conversion
 * @returns {number} The least that noise or an alias lies below a tone, in decibels.
 */
function measureNoise(resampler, conversion) {
  const step = stepOf(conversion);
  const figures = TONES.flatMap((_, turn) => {
    const tones = resampler.input.map(
      (__, channel) => (TONES[(turn + channel) % TONES.length] * 0.5) / Math.max(1, step),
    );
    /** @type {(played: number[]) => ReturnType<typeof fitTone>[]} */
    const hear = (played) =>
      play(resampler, played).map((plane, channel) => fitTone(plane, tones[channel] * step));
    const noises = hear(tones).map(({ amplitude, residual }) => amplitude / residual);
    const intruders = tones.map((tone) => 1 / step - tone);
    const canAlias = intruders.every((intruder) => intruder < 0.5);
    return canAlias ? [...noises, ...hear(intruders).map(({ amplitude }) => AMPLITUDE / amplitude)] : noises;
  });
  return decibels(Math.min(...figures));
}

/**
 * @param {Resampler} resampler
 * @param {Conversion} conversion
 * @returns {number} The same, over the tones at the edge of the band too.
 */
function measureNoiseToTheEdge(resampler, conversion) {
  const step = stepOf(conversion);
  const tones = EDGE_TONES.map((share) => (share * 0.5) / Math.max(1, step)).filter((tone) => tone < 0.5);
  const noises = tones.map((tone) => {
    const [plane] = play(resampler, Array(conversion.channels).fill(tone));
    const { amplitude, residual } = fitTone(plane, tone * step);
    return tone * step < 0.5 ? residual : Math.hypot(amplitude, residual);
  });
  return Math.min(measureNoise(resampler, conversion), decibels(AMPLITUDE / Math.max(...noises)));
}

/**
 * @param {Conversion} conversion
 * @param {number[]} qualities
 * @param {number} noise
 * @returns Speex at the one of these qualities that comes nearest to this noise, or at a quicker one that is as good.
 */
async function nearestSpeex(conversion, qualities, noise) {
  const choices = [];
  for (const quality of qualities) {
    const resampler = await openSpeex(conversion, quality);
    choices.push({ quality, resampler, noise: measureNoise(resampler, conversion) });
  }
  const [nearest] = choices
    .map((choice) => choice.noise)
    .sort((a, b) => Math.abs(a - noise) - Math.abs(b - noise));
  return choices.filter((choice) => choice.noise >= nearest - SAME_NOISE_DB)[0];
}

/**
 * @param {Resampler[]} resamplers
 */
const raceAll = (resamplers) =>
  race(
    resamplers.map(({ run }) => ({ run, units: BLOCK_COUNT * BLOCK_FRAMES })),
    TURN_SPLIT,
  );

/**
 * @param {string[]} paths Of our two builds.
 * @param {string} soxrPath
 * @returns {import('./lib/report.js').Figures}
 */
function raceSoxr(paths, soxrPath) {
  const qualities = /** @type {const} */ (['best', 'medium']);
  const worst = { best: Infinity, medium: Infinity };
  const rows = [];
  for (const conversion of SOXR_RATES.flatMap(([from, to]) =>
    [1, 2].map((channels) => ({ from, to, channels })),
  )) {
    const name = `${conversion.from / 1000} to ${conversion.to / 1000} kHz ${conversion.channels === 1 ? 'mono' : 'stereo'}`;
    const peer = openSoxr(soxrPath, conversion);
    const [peerNoise, peerHeld] = [measureNoiseToTheEdge(peer, conversion), peer.mostHeld()];
    assert.ok(
      peerNoise >= 110,
      `${name}: soxr's noise is only ${peerNoise} dB down, so it is driven wrongly`,
    );
    const ours = qualities.map((quality) => paths.map((path) => openSluice(path, conversion, quality)));
    const checked = ours.map((builds, index) => {
      const noise = Math.min(...builds.map((one) => measureNoiseToTheEdge(one, conversion)));
      const held = builds[0].mostHeld();
      assert.ok(noise >= PROMISED_DB[qualities[index]], `${name}: our noise is only ${noise} dB down`);
      assert.ok(held <= peerHeld, `${name}: we hold ${held} frames, and soxr ${peerHeld}`);
      return { noise, held };
    });

    const direct = openSluice(paths[0], { ...conversion, lowLatency: true }, 'best');
    assert.ok(measureNoiseToTheEdge(direct, conversion) >= PROMISED_DB.best, `${name}: low latency is noisy`);
    const [theirs, directTimes, ...times] = raceAll([peer, direct, ...ours.flat()]);
    /** @type {(noise: number, held: number, time: number[]) => string} */
    const describe = (noise, held, time) =>
      `${noise.toFixed(0)} dB, ${((held * 1000) / conversion.from).toFixed(1)} ms, ${rounded(median(time))} ns`;
    /** @type {Record<string, string>} */
    const row = { Work: name, 'soxr HQ': describe(peerNoise, peerHeld, theirs) };
    qualities.forEach((quality, index) => {
      const [slower] = times
        .slice(2 * index, 2 * index + 2)
        .sort((a, b) => ratio(theirs, a).median - ratio(theirs, b).median);
      const speedUp = ratio(theirs, slower);
      worst[quality] = Math.min(worst[quality], speedUp.median);
      row[`Sluice ${quality}`] = describe(checked[index].noise, checked[index].held, slower);
      row[`Times as fast: ${quality}`] = showSpread(speedUp);
    });
    rows.push({ ...row, 'Best, low latency': `${rounded(median(directTimes))} ns` });
  }
  console.log('Each has its noise, the most input that it holds, and its time for a frame.\n');
  printTable(rows);
  return { worstBestVsSoxr: rounded(worst.best), worstMediumVsSoxr: rounded(worst.medium) };
}

/**
 * @param {string[]} paths Of our two builds.
 * @returns {Promise<import('./lib/report.js').Figures>}
 */
async function raceSpeex(paths) {
  /** @type {import('./lib/report.js').Figures} */
  const figures = {};
  const rows = [];
  for (const { key, name, conversion, quality, speex } of SPEEX_CASES) {
    const ours = paths.map((path) => openSluice(path, conversion, quality));
    const noise = Math.min(...ours.map((one) => measureNoiseToTheEdge(one, conversion)));
    const peer = await nearestSpeex(conversion, speex ? [speex] : [...Array(11).keys()], noise);
    assert.ok(noise >= PROMISED_DB[quality], `${name}: our noise is only ${noise} dB down`);
    assert.ok(
      peer.noise >= 60,
      `${name}: Speex's noise is only ${peer.noise} dB down, so it is driven wrongly`,
    );

    const [theirs, library, bundled] = raceAll([peer.resampler, ...ours]);
    const speedUps = [ratio(theirs, library), ratio(theirs, bundled)];
    figures[key] = rounded(Math.min(...speedUps.map((speedUp) => speedUp.median)));
    rows.push({
      Work: name,
      Sluice: `${quality}, ${noise.toFixed(0)} dB, ${rounded(median(library))} ns`,
      Speex: `${peer.quality}, ${peer.noise.toFixed(0)} dB, ${rounded(median(theirs))} ns`,
      'Times as fast: C library': showSpread(speedUps[0]),
      Package: showSpread(speedUps[1]),
    });
  }
  console.log('\nEach has its quality, its noise, and its time for a frame.\n');
  printTable(rows);
  return figures;
}

/** @returns {Promise<import('./lib/report.js').Figures>} Of the two builds, the slower one's. */
export default async function benchmark() {
  fetchSourcePackage('libsoxr');
  const targets = ['library_resampler', 'package_resampler'];
  const folder = build('wasm', ...targets, 'soxr');
  const paths = targets.map((target) => join(folder, `${target}.wasm`));
  return { ...raceSoxr(paths, join(folder, 'soxr/soxr.wasm')), ...(await raceSpeex(paths)) };
}
