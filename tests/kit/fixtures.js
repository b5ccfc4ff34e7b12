// Serves the checkout, so that a page can load the tests' media and the players in node_modules.

import { join } from 'node:path';

import { findSounds, test as base } from 'sluice-audio/playwright';

import { serve } from '../../scripts/lib/server.js';
import { ROOT } from '../../scripts/lib/shell.js';

export const SITE = '/tests/kit/site/';
export const MEDIA = '/tests/browser/media/';

/** The path of a file of the site's, or of one at a path of the server's. */
export const fileAt = (name) => join(ROOT, name.startsWith('/') ? '' : SITE, name);

const server = (headers) => [
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async ({}, use) => {
    const { url, close } = await serve(ROOT, 0, headers);
    await use(url.slice(0, -1));
    close();
  },
  { scope: 'worker' },
];

export const test = base.extend({
  origin: server({}),
  otherOrigin: server({ 'Access-Control-Allow-Origin': '*' }),
  strictOrigin: server({
    'Content-Security-Policy': "default-src 'self' data:; require-trusted-types-for 'script'",
  }),

  /** The page, at the site. The kit must cause it no error. */
  async site({ page, origin }, use) {
    const errors = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.goto(origin + SITE);
    await use(page);
    base.expect(errors, 'uncaught errors in the page').toEqual([]);
  },
});

/** Records all that the page plays until the action is over. */
export async function recordDuring(audio, action, options) {
  const recording = await audio.startRecording(options);
  await action();
  return recording.stop();
}

/** Records the action, and what follows it until there is silence. */
export async function recordAfter(audio, action) {
  const [heard] = await Promise.all([audio.recordUntilSilence({ silence: 0.4, timeout: 30_000 }), action()]);
  return heard;
}

/** Firefox may let the capture of an element run dry after its first packet, so there the start is left out. */
export const withoutStart = (heard, browserName) =>
  browserName === 'firefox' ? heard.slice(findSounds(heard)[0].start + 0.15) : heard;

export { expect } from 'sluice-audio/playwright';
