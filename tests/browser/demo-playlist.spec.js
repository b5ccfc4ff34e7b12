import { DEMO_FOLDER } from '../../scripts/lib/cmake.js';
import { expect, test } from './support/fixtures.js';
import { measureTone } from './support/sound.js';

// Chromium drops long bursts on their way to a media element.
test.use({ audioOptions: {} });

/** The drone is at 220 Hz. After a stall, Chromium's element plays up to a tenth slower or faster for some seconds. */
const measureDrone = (samples) =>
  Math.max(...Array.from({ length: 49 }, (_, step) => measureTone(samples, 196 + step, 48000).amplitude));

test("the demo's playlist goes from track to track, and obeys Media Session @alike", async ({
  page,
  host,
  speakers,
}) => {
  await page.addInitScript(() => {
    window.actions = {};
    navigator.mediaSession.setActionHandler = (name, handler) => (window.actions[name] = handler);
  });
  const title = () => page.evaluate(() => navigator.mediaSession.metadata?.title);
  await page.goto(await host(DEMO_FOLDER));
  await page.getByRole('button', { name: 'Play all' }).click();
  await speakers.recordSound(0.1);
  expect(await title()).toBe('Spring');

  await page.evaluate(() => window.actions.nexttrack());
  await expect(page.locator('#tracks [aria-current=true]')).toHaveText('Stream: 48 kHz stereo');
  await expect.poll(title, { intervals: [50] }).toBe('Weir');
  const [left] = await speakers.record(0.4);
  // The median leaves out what a busy machine drops. Node's tests check a join sample by sample.
  const levels = Array.from({ length: 16 }, (_, part) =>
    measureDrone(left.subarray(left.length - 2400 * (part + 1)).subarray(0, 2400)),
  );
  expect(levels.sort((a, b) => a - b)[8]).toBeCloseTo(0.15, 2);

  await page.evaluate(() => window.actions.pause());
  await speakers.recordUntilSilent(0.2);
  await expect(page.getByRole('button', { name: 'Play all' })).toBeVisible();
});
