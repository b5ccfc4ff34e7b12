// What is heard in Chromium, beside other ways to play PCM there. It uses the browser tests' sound server.

import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { bundle } from '../scripts/lib/package.js';
import { serve } from '../scripts/lib/server.js';
import { ROOT } from '../scripts/lib/shell.js';
import { build } from './lib/build.js';
import { countBreaks, fromTests, LOW_HZ, openBrowser, RATE, timeBeeps } from './lib/listening.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { spreadOf } from './lib/timing.js';

const HIGH_HZ = 9001;

/** The browser's own delay differs from one page to the next, so beeps are timed on several. */
const [BEEP_PAGES, BEEPS_A_PAGE] = [8, 5];

/** @typedef {(name: string, argument?: unknown) => Promise<any>} Call Runs a function of the page's, in a new page. */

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
  const { measureTone } = await fromTests('browser/support/sound');
  const { cleanDb } = measureTone((await record(HIGH_HZ, 3, false)).subarray(-RATE), HIGH_HZ, RATE);
  const delays = [];
  for (let page = 0; page < BEEP_PAGES; page++) {
    delays.push(...(await timeBeeps(() => call('beep', { name, count: BEEPS_A_PAGE }), speakers, name)));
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
  const { browser, sound, close } = await openBrowser();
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
    await close();
    server.close();
  }
}
