// The installed Cobalt port in a stand-in tree, under a client that behaves as Cobalt's player does.
// tests/clients has the same with GN, surround and faults.

import { startPlayer } from './support/cobalt.js';
import { expect, test } from './support/fixtures.js';
import { buildApp } from './support/outside.js';
import { expectWholeCounter } from './support/sound.js';

test.slow();

test("Cobalt's player fetches stereo for two speakers, and is heard whole on a busy page @alike", async ({
  page,
  host,
  speakers,
}) => {
  const url = await host(buildApp(process.env.SLUICE_BUILD_FOLDER, 'threaded'));
  const lines = await startPlayer(page, `${url}cobalt_app.html`);
  await speakers.recordSound(0.1);
  await page.evaluate(() => {
    const end = performance.now() + 600;
    while (performance.now() < end) {
      // The main thread is blocked.
    }
  });
  await expect.poll(() => lines).toContain('2 channels, ended at 48000, errors []');
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 48000);
});
