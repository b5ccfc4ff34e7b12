import { DEMO_FOLDER } from '../../scripts/lib/cmake.js';
import { expect, test } from './support/fixtures.js';

test('the demo speaks over a stalling link, adapts to it, and can be interrupted @chromium', async ({
  page,
  host,
  speakers,
}) => {
  await page.goto(await host(DEMO_FOLDER));
  await page.getByRole('button', { name: 'Speak' }).click();
  await speakers.recordSound(0.5);
  await expect(page.locator('#speech-delay')).toHaveText(/[2-5]\d\d ms/);
  await page.getByRole('button', { name: 'Interrupt' }).click();
  const note = page.getByText(/Interrupted after [\d.]+ s, in sentence \d/);
  const seconds = Number((await note.textContent()).match(/[\d.]+/)[0]);

  // What was heard lasts about as long as the position. Underruns add to it, and a slow start takes from it.
  const [left] = await speakers.recordUntilSilent(0.5);
  const isLoud = (sample) => Math.abs(sample) > 0.01;
  const heard = (left.findLastIndex(isLoud) - left.findIndex(isLoud)) / 48000;
  expect(heard).toBeGreaterThan(0.3);
  expect(Math.abs(heard - seconds)).toBeLessThan(1.2);
});
