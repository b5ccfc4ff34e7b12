// What is heard in Chromium, beside other ways to play PCM there. It uses the browser tests' sound server.

import assert from 'node:assert/strict';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { chromium } from '@playwright/test';

import { findBrowser } from '../scripts/lib/browsers.js';
import { bundle } from '../scripts/lib/package.js';
import { serve } from '../scripts/lib/server.js';
import { ROOT } from '../scripts/lib/shell.js';
import { build } from './lib/build.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { spreadOf } from './lib/timing.js';

const RATE = 48000;
const [LOW_HZ, HIGH_HZ] = [440, 9001];

/** The browser's own delay differs from one page to the next, so beeps are timed on several. */
const [BEEP_PAGES, BEEPS_A_PAGE] = [8, 5];

/** @typedef {(name: string, argument?: unknown) => Promise<any>} Call Runs a function of the page's, in a new page. */

/** @type {(name: string) => Promise<any>} The tests have no types. */
const fromTests = (name) => import(`../tests/browser/support/${name}.js`);

/**
 * @param {Float32Array} samples Of the low tone.
 * @returns {number} The times that it jumps or falls silent. Those within 50 ms are one.
 */
function countBreaks(samples) {
  const turn = 2 * Math.cos((2 * Math.PI * LOW_HZ) / RATE);
  let breaks = 0;
  for (let frame = 2, latest = -Infinity; frame < samples.length; frame++) {
    const [now, last, older] = [samples[frame], samples[frame - 1], samples[frame - 2]];
    if (Math.abs(now - turn * last + older) > 0.1 || Math.abs(now) + Math.abs(older) < 1e-4) {
      breaks += Number(frame - latest > RATE / 20);
      latest = frame;
    }
  }
  return breaks;
}

/**
 * @param {Call} call
 * @param {any} speakers
 * @param {string} name
 * @returns {Promise<number[]>} For each beep, the milliseconds from its write until the sound server has it.
 */
async function timeBeeps(call, speakers, name) {
  /** @type {{ time: number, frames: number }[]} */
  const looks = [];
  const look = () =>
    looks.push({ time: performance.timeOrigin + performance.now(), frames: speakers.frameCount });
  const watch = setInterval(look, 1);
  /** @type {number[]} */
  const writes = await call('beep', { name, count: BEEPS_A_PAGE });
  clearInterval(watch);

  // Frames come late and in lumps. The promptest lump ties the recording to the clock.
  const began = Math.min(
    ...looks.filter(({ time }) => time > writes[0]).map(({ time, frames }) => time - (1000 * frames) / RATE),
  );
  /** @type {Float32Array[]} */
  const [samples] = speakers.heard();
  return writes.map((time) => {
    const written = Math.round(((time - began) * RATE) / 1000);
    const delay = samples.subarray(written).findIndex((sample) => Math.abs(sample) > 0.01);
    assert.ok(delay > 0, `${name} was not silent before a beep, or never played it`);
    return (1000 * delay) / RATE;
  });
}

/**
 * @param {Call} call
 * @param {any} speakers
 * @param {string} name
 */
async function hear(call, speakers, name) {
  /** @type {(hz: number, seconds: number, stalls: boolean) => Promise<Float32Array>} */
  const record = async (hz, seconds, stalls) => {
    await call('stream', { name, hz, seconds, stalls });
    return (await speakers.recordSound(seconds - 0.5))[0].subarray(RATE / 4);
  };
  const breaks = countBreaks(await record(LOW_HZ, 10, true));
  const { measureTone } = await fromTests('sound');
  const { cleanDb } = measureTone((await record(HIGH_HZ, 3, false)).subarray(-RATE), HIGH_HZ, RATE);
  const delays = [];
  for (let page = 0; page < BEEP_PAGES; page++) {
    delays.push(...(await timeBeeps(call, speakers, name)));
  }
  return { breaks, cleanDb, delay: spreadOf(delays) };
}

/** @returns {Promise<string>} The folder of the page. */
async function buildPage() {
  const folder = build('wasm', 'sdl', 'callback');
  await bundle('bench/browser/page.js', join(folder, 'page.js'));
  copyFileSync(join(ROOT, 'bench/browser/probes.js'), join(folder, 'probes.js'));
  writeFileSync(join(folder, 'index.html'), '<!doctype html><script type="module" src="page.js"></script>');
  return folder;
}

/** @returns {Promise<import('./lib/report.js').Figures>} */
export default async function benchmark() {
  const server = await serve(await buildPage(), 0);
  const sound = new (await fromTests('sound-server')).SoundServer({ rate: RATE, channels: 2 });
  await sound.start();
  const browser = await chromium.launch({
    channel: 'chromium',
    executablePath: findBrowser('chromium'),
    ignoreDefaultArgs: ['--mute-audio'],
    args: ['--autoplay-policy=no-user-gesture-required'],
    env: { ...process.env, ...sound.env },
  });
  try {
    const page = await browser.newPage();
    /** @type {Call} */
    const call = async (name, argument) => {
      await page.goto(server.url);
      await sound.speakers.recordUntilSilent();
      sound.speakers.clear();
      return page.evaluate(`${name}(${JSON.stringify(argument)})`);
    };
    const results = [];
    for (const name of await call('names.slice')) {
      results.push({ name, ...(await hear(call, sound.speakers, name)) });
    }
    printTable(
      results.map(({ name, breaks, cleanDb, delay }) => ({
        Player: name,
        'Breaks in 9 stalls': breaks,
        'Noise, dB down': rounded(cleanDb),
        'Write to sound, ms': showSpread(delay),
      })),
    );

    /** @type {number[][]} */
    const ages = await call('timeCallback');
    const callbackDelayFrames = Math.max(...ages.map(([bare, callback]) => callback - bare));
    console.log(
      `\nIn ${ages.length} blocks, a low-latency callback was at most ${callbackDelayFrames} frames behind a bare worklet.`,
    );
    return {
      breaksInStalls: results[0].breaks,
      noiseDb24k: rounded(results[0].cleanDb),
      callbackDelayFrames,
    };
  } finally {
    await browser.close();
    await sound.stop();
    server.close();
  }
}
