// The Cobalt port in a stand-in tree that GN has built, on a device with six speakers.

import { startPlayer } from '../browser/support/cobalt.js';
import { expect, test } from '../browser/support/fixtures.js';
import { expectWholeCounter, FADE_LIMIT, followCounter, IN_THE_DEVICE } from '../browser/support/sound.js';
import { OUTPUT } from './cobalt/tree.js';

const ENDED = '6 channels, ended at 48000, errors []';

test.use({ device: { rate: 48000, channels: 6 } });

test('the player fetches 5.1, and each speaker plays it whole', async ({ page, host, speakers }) => {
  const lines = await startPlayer(page, await host(OUTPUT));
  await expect.poll(() => lines).toContain(ENDED);
  const channels = await speakers.recordUntilSilent(0.2);
  for (const first of [0, 2, 4]) {
    expectWholeCounter(channels.slice(first, first + 2), 48000);
  }
});

test('a worklet that the page forbids is a player error @alike', async ({ page, host }) => {
  const policy = { 'Content-Security-Policy': "script-src 'self' 'unsafe-eval'" };
  const lines = await startPlayer(page, await host(OUTPUT, policy));
  await expect.poll(() => lines.join()).toContain('errors [the audio worklet did not load');
});

test.describe(() => {
  // A roomier one drops so much that the counter could not be followed.
  test.use({ audioOptions: { latencyHint: 0.04 } });

  test('the player plays through a lost device with no error', async ({ page, host, speakers }) => {
    const lines = await startPlayer(page, await host(OUTPUT));
    await speakers.recordSound(0.1);
    await page.evaluate(() => window.contexts[0].close());
    await expect.poll(() => lines).toContain(ENDED);
    const channels = await speakers.recordUntilSilent(0.2);
    const { end, skipped } = followCounter(channels[4], { mostRepeated: IN_THE_DEVICE });
    expect(end).toBe(48000);
    expect(skipped).toBeLessThanOrEqual(IN_THE_DEVICE + 2 * FADE_LIMIT);
    expect(lines.join()).toContain('the AudioContext was closed from outside');
  });
});
