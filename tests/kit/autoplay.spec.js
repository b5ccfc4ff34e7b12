// The kit gives a page no gesture.

import { findBrowser } from '../../scripts/lib/browsers.js';
import { expect, SITE, test } from './fixtures.js';

test.use({
  launchOptions: {
    executablePath: findBrowser('chromium'),
    args: ['--autoplay-policy=document-user-activation-required'],
  },
});

test('a page that must wait for a click is silent until then, and the kit says why @chromium', async ({
  page,
  audio,
  origin,
}) => {
  await page.addInitScript(() => setInterval(() => window.sound?.context.resume(), 50));
  await page.goto(`${origin}${SITE}#beep440`);
  expect(await audio.record({ seconds: 0.7 })).toBeSilent();
  await expect(audio.waitForSound({ timeout: 300 })).rejects.toThrow('may be waiting for a click');
  await page.getByRole('button').click();
  await audio.waitForSound();
  expect(await audio.record({ seconds: 0.3 })).toHaveTone(440);
});
