// Keeps what a test heard, and attaches it to Playwright's report if the test fails.

import { writeFile } from 'node:fs/promises';

import { HISTORY_SECONDS, now } from './listener.js';
import { drawPicture, PICTURE_SIZE } from './picture.js';
import { Recorder } from './recorder.js';
import { encodeFloatWav } from './wav.js';

/** An assertion that is tried again and again fails many times, and only the last few matter. */
const MAX_EXHIBITS = 3;

/**
 * @typedef {import('./analysis/level.js').Sound} Sound
 *
 * @typedef {object} Exhibit
 * @property {Sound} sound
 * @property {string} title
 * @property {import('./picture.js').Mark[]} marks
 * @property {Sound} [reference] What it should have sounded like.
 */

/**
 * @typedef {object} Evidence
 * @property {Exhibit[]} failures
 * @property {Sound} [recording]
 * @property {import('./listener.js').Listener} [listener]
 * @property {import('@playwright/test').Browser | null} [browser]
 */

/** @type {Evidence | undefined} There is none outside a test of the kit's runner. */
let evidence;

export function collectEvidence() {
  evidence = { failures: [] };
}

/**
 * @param {import('./frames.js').Page} page
 * @param {import('./listener.js').Listener} listener
 */
export function notePage(page, listener) {
  if (evidence) {
    evidence.listener = listener;
    evidence.browser = page.context().browser();
  }
}

/** @param {Sound} recording */
export function noteRecording(recording) {
  if (evidence) {
    evidence.recording = recording;
  }
}

/** @param {Exhibit} exhibit What a matcher has failed on. */
export function noteFailure(exhibit) {
  if (evidence) {
    evidence.failures = [...evidence.failures, exhibit].slice(-MAX_EXHIBITS);
  }
}

/**
 * @param {Evidence} kept
 * @returns {Promise<Exhibit[]>} What the matchers failed on, or else the last recording, or else the last that was heard.
 */
async function chooseExhibits({ failures, recording, listener }) {
  if (failures.length > 0) {
    return failures;
  }
  if (recording) {
    return [{ sound: recording, title: "The test's last recording", marks: [] }];
  }
  const lastTime = listener?.history.at(-1)?.time ?? -Infinity;
  if (!listener || lastTime < now() - HISTORY_SECONDS) {
    return [];
  }
  const recorder = new Recorder({
    startTime: listener.history[0].time,
    format: { sampleRate: 48000, channels: 2 },
  });
  listener.subscribe(recorder)();
  return [{ sound: await recorder.mix(recorder.reach), title: 'The last that the page played', marks: [] }];
}

/**
 * @param {string} svg
 * @param {import('@playwright/test').Browser} browser
 * @returns {Promise<Buffer>} A PNG, which every reporter and viewer can show.
 */
async function rasterize(svg, browser) {
  const page = await browser.newPage({ viewport: PICTURE_SIZE, deviceScaleFactor: 1 });
  try {
    await page.setContent(`<body style="margin: 0; overflow: hidden">${svg}</body>`);
    return await page.screenshot({ clip: { x: 0, y: 0, ...PICTURE_SIZE }, timeout: 10000 });
  } finally {
    await page.close();
  }
}

/** @param {import('@playwright/test').TestInfo} testInfo */
export async function attachEvidence(testInfo) {
  const kept = evidence;
  evidence = undefined;
  if (!kept || testInfo.status === 'passed' || testInfo.status === 'skipped') {
    return;
  }
  /** @type {(name: string, contentType: string, body: Buffer | string) => Promise<void>} */
  const attach = async (name, contentType, body) => {
    const path = testInfo.outputPath(name);
    await writeFile(path, body);
    testInfo.attachments.push({ name, contentType, path });
  };
  for (const [index, exhibit] of (await chooseExhibits(kept)).entries()) {
    const suffix = index === 0 ? '' : `-${index + 1}`;
    await attach(`heard${suffix}.wav`, 'audio/wav', encodeFloatWav(exhibit.sound));
    if (exhibit.reference) {
      await attach(`reference${suffix}.wav`, 'audio/wav', encodeFloatWav(exhibit.reference));
    }
    const svg = drawPicture(exhibit);
    const png = kept.browser && (await rasterize(svg, kept.browser).catch(() => undefined));
    await (png
      ? attach(`heard${suffix}.png`, 'image/png', png)
      : attach(`heard${suffix}.svg`, 'image/svg+xml', svg));
  }
}
