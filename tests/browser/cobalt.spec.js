// The installed Cobalt port in a stand-in tree, under a client that behaves as Cobalt's player does.

import { expect, test as base } from './support/fixtures.js';
import { buildApp } from './support/outside.js';
import { expectWholeCounter, FADE_LIMIT, followCounter, IN_THE_DEVICE } from './support/sound.js';

const test = base.extend({
  /** Starts the player with a roomy ring, and gives the lines of its console. */
  async lines({ page, host, speakers }, use) {
    const lines = [];
    page.on('console', (message) => lines.push(message.text()));
    await page.addInitScript(() => (window.Module = { arguments: ['3'] }));
    await page.goto(`${await host(buildApp(process.env.SLUICE_BUILD_FOLDER, 'threaded'))}cobalt_app.html`);
    await page.getByRole('button').click();
    await speakers.recordSound(0.1);
    await use(lines);
  },
});

test.slow();

test('the player fetches stereo for two speakers, and is heard whole on a busy page @alike', async ({
  lines,
  page,
  speakers,
}) => {
  await page.evaluate(() => {
    const end = performance.now() + 600;
    while (performance.now() < end) {
      // The main thread is blocked.
    }
  });
  await expect.poll(() => lines).toContain('2 channels, ended at 48000, errors []');
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 48000);
});

const surroundTest = test.extend({
  device: [{ rate: 48000, channels: 6 }, { scope: 'worker' }],
  audioOptions: { latencyHint: 0.04 }, // A roomier one drops so much that the counter could not be followed.
});

surroundTest(
  'the player fetches 5.1 for six, and plays through a lost device with no error @alike',
  async ({ lines, page, speakers }) => {
    await page.evaluate(() => window.contexts[0].close());
    await expect.poll(() => lines).toContain('6 channels, ended at 48000, errors []');
    expect(await page.evaluate(() => window.contexts.length)).toBe(2);
    const channels = await speakers.recordUntilSilent(0.2);
    const { end, skipped } = followCounter(channels[4], { mostRepeated: IN_THE_DEVICE });
    expect(end).toBe(48000);
    expect(skipped).toBeLessThanOrEqual(IN_THE_DEVICE + 2 * FADE_LIMIT);
  },
);
