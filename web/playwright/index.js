// sluice-audio/playwright lets a Playwright test hear a page. docs/playwright.md is its manual.

import { attachAudio } from './attach.js';
import { attachEvidence, collectEvidence } from './evidence.js';
import { matchers } from './matchers.js';
import { missingExport, runner } from './runner.js';
import { supplySoundDevice } from './sound-device.js';

export { attachAudio, matchers };
export { findClicks } from './analysis/clicks.js';
export { findClipping } from './analysis/clipping.js';
export { findGaps } from './analysis/gaps.js';
export { findSounds, measureLevel } from './analysis/level.js';
export { compareSounds } from './analysis/similarity.js';
export { measureTone } from './analysis/tone.js';

/**
 * @typedef {import('./audio.js').PageAudio} PageAudio
 * @typedef {import('./microphone.js').Microphone} Microphone
 * @typedef {import('./recording.js').Recording} Recording
 * @typedef {import('./analysis/level.js').Sound} Sound
 * @typedef {import('./analysis/level.js').Span} Span
 * @typedef {import('./files.js').SoundInput} SoundInput
 */

/**
 * @typedef {import('@playwright/test').PlaywrightTestArgs & import('@playwright/test').PlaywrightTestOptions} TestArgs
 * @typedef {import('@playwright/test').PlaywrightWorkerArgs & import('@playwright/test').PlaywrightWorkerOptions} WorkerArgs
 * @typedef {import('@playwright/test').Fixtures<{ audio: PageAudio, _audioEvidence: void }, { _soundDevice: void }, TestArgs, WorkerArgs>} Fixtures
 */

/** @type {Fixtures} */
const fixtures = {
  // An automatic fixture comes before the browser is launched.
  _soundDevice: [
    async ({ browserName }, use) => {
      const stop = browserName === 'firefox' ? await supplySoundDevice() : undefined;
      await use();
      await stop?.();
    },
    { scope: 'worker', auto: true, box: true },
  ],

  _audioEvidence: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use, testInfo) => {
      collectEvidence();
      await use();
      await attachEvidence(testInfo);
    },
    { auto: true, box: true },
  ],

  // Every page is attached, so that a beforeEach hook that asks for `page` alone may open it.
  async page({ page }, use) {
    await attachAudio(page).catch(() => {}); // The error is for the tests that ask for `audio`.
    await use(page);
  },

  audio: async ({ page }, use) => use(await attachAudio(page)),
};

/**
 * Playwright's `test`, with an `audio` fixture that hears `page`.
 *
 * @type {import('@playwright/test').TestType<TestArgs & { audio: PageAudio }, WorkerArgs>}
 */
export const test = runner?.test.extend(/** @type {any} */ (fixtures)) ?? missingExport('test');

/**
 * Playwright's `expect`, with the matchers for sound.
 *
 * @type {import('@playwright/test').Expect<typeof matchers>}
 */
export const expect = runner?.expect.extend(matchers) ?? missingExport('expect');
