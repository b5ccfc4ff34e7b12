// The same SDL program in Chromium, with SDL's own driver and over Sluice: its delay, and its breaks under stalls.

import { serve } from '../scripts/lib/server.js';
import { countBreaks, fromTests, LOW_HZ, openBrowser, RATE, timeBeeps } from './lib/listening.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { spreadOf } from './lib/timing.js';

const [STALLS, STALL_MS] = [8, 500];
const CALM_SECONDS = 2;

/** This is SDL 3's default at 48 kHz, and a usual choice in SDL 2. */
const PERIOD_FRAMES = 1024;

/** The browser's own delay differs from one page to the next, so beeps are timed on several. */
const [BEEP_PAGES, BEEPS_A_PAGE] = [4, 5];

const DRIVERS = [
  { name: "SDL's own", hasThreads: false, env: { SLUICE_ENABLED: '0' } },
  { name: 'Sluice', hasThreads: true, env: {} },
  { name: 'Sluice, no threads', hasThreads: false, env: {} },
];

/**
 * @param {import('@playwright/test').Page} page
 * @param {any} speakers
 * @param {number} major
 * @param {(typeof DRIVERS)[number]} driver
 */
async function hear(page, speakers, major, { name, hasThreads, env }) {
  const { encode } = await fromTests('clients/sdl/samples');
  const server = await serve((await fromTests('clients/sdl/programs')).folderOf(hasThreads), 0);
  /** @type {(method: string, ...args: unknown[]) => Promise<any>} */
  const call = (method, ...args) => page.evaluate(`sdl.${method}(...${JSON.stringify(args)})`);
  /** @type {(seconds: number) => string} */
  const tone = (seconds) =>
    encode(
      Array.from(
        { length: seconds * RATE },
        (_, frame) => 0.25 * Math.cos((2 * Math.PI * LOW_HZ * frame) / RATE),
      ),
    );
  /** @param {string} sound It is given first, because that stalls the page. */
  const open = async (sound) => {
    await page.goto(server.url);
    await call('load', `program${major}`, { env });
    await call('give', 0, sound);
    await call('text', 'init');
    await call('open', 0, { channels: 1, period: PERIOD_FRAMES });
    await speakers.recordUntilSilent();
    speakers.clear();
    await call('number', 'set_paused', 0, 0);
  };
  try {
    const delays = [];
    for (let count = 0; count < BEEP_PAGES; count++) {
      await open('');
      delays.push(...(await timeBeeps(() => call('beep', 0, tone(0.01), BEEPS_A_PAGE), speakers, name)));
    }
    await open(tone(CALM_SECONDS + STALLS + 4));
    await speakers.recordSound(0.5);
    speakers.clear();
    const [calm] = await speakers.record(CALM_SECONDS);
    speakers.clear();
    await call('stall', STALLS, STALL_MS, 1000 - STALL_MS);
    return {
      major,
      name,
      delay: spreadOf(delays),
      calm: countBreaks(calm),
      stalled: countBreaks(speakers.heard()[0]),
    };
  } finally {
    await page.goto('about:blank');
    server.close();
  }
}

/** @returns {Promise<import('./lib/report.js').Figures>} */
export default async function benchmark(majors = [2, 3]) {
  await (await fromTests('clients/sdl/programs')).buildOwnPrograms();
  const { browser, sound, close } = await openBrowser();
  const results = [];
  try {
    const page = await browser.newPage();
    for (const major of majors) {
      for (const driver of DRIVERS) {
        results.push(await hear(page, sound.speakers, major, driver));
      }
    }
  } finally {
    await close();
  }
  printTable(
    results.map(({ major, name, delay, calm, stalled }) => ({
      SDL: major,
      Driver: name,
      'Request to sound, ms': showSpread(delay),
      [`Breaks in ${CALM_SECONDS} calm seconds`]: calm,
      [`Breaks in ${STALLS} stalls`]: stalled,
    })),
  );
  const [own, threaded, unthreaded] = results;
  return {
    sdlBreaksInStalls: threaded.stalled,
    sdlUnthreadedDelayRatio: rounded(unthreaded.delay.median / own.delay.median),
  };
}
