// What is heard in Chromium, beside other ways to play PCM there. It uses the browser tests' sound server.

import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { chromium } from '@playwright/test';

import { findBrowser } from '../scripts/lib/browsers.js';
import { bundle } from '../scripts/lib/package.js';
import { serve } from '../scripts/lib/server.js';
import { ROOT } from '../scripts/lib/shell.js';
import { build } from './lib/build.js';
import { printTable, rounded, showSpread } from './lib/report.js';

const RATE = 48000;
const [LOW_HZ, HIGH_HZ] = [440, 9001];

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
 * @param {(name: string, argument?: unknown) => Promise<any>} call Runs a function of the page's, in a new page.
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
  /** @type {number[]} */
  const delays = (await call('timeWrites', name)).sort(
    (/** @type {number} */ a, /** @type {number} */ b) => a - b,
  );
  return { breaks, cleanDb, delay: { low: delays[1], median: delays[7], high: delays[13] } };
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
    /** @type {(name: string, argument?: unknown) => Promise<any>} */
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
