// The apps of program/oboe_apps.cpp. Their buffers start small, so a busy machine may cause underruns. Each must then be
// counted, and cost no more of the counter than its fade-in.

import { expect, test } from './support/fixtures.js';
import { call, describe, DRONE, HELLO, load, SOUND_BOARD } from './support/oboe-apps.js';
import { FADE_LIMIT, followCounter } from './support/sound.js';

const FRAMES = 48000;

/** Returns the description of the stream once it has played to its end. */
async function expectHeardToTheEnd(page, speakers) {
  await expect.poll(() => describe(page), { intervals: [100] }).toMatchObject({ state: 'Stopped' });
  const facts = await describe(page);
  const { end, cuts, skipped, repeated } = followCounter((await speakers.recordUntilSilent(0.3))[0]);
  expect({ end, repeated }).toEqual({ end: FRAMES, repeated: 0 });
  expect(cuts).toBeLessThanOrEqual(facts.xruns);
  expect(skipped).toBeLessThanOrEqual(facts.xruns * 2 * FADE_LIMIT);
  expect(skipped, 'frames that were faded').toBeLessThan(FRAMES / 4);
  return facts;
}

test('an app that logs and allocates in every callback is heard while the main thread stalls @alike', async ({
  page,
  program,
  speakers,
}) => {
  const lines = await load(page, program);
  await call(page, 'start_app', DRONE, FRAMES);
  await expect.poll(async () => (await describe(page)).written, { intervals: [20] }).toBeGreaterThan(0);
  // The stall lasts until the stream has stopped, which it never would if a log waited for this thread.
  const state = await page.evaluate(() => {
    const now = () => JSON.parse(window.apps.UTF8ToString(window.apps._describe())).state;
    const end = performance.now() + 10000;
    while (now() !== 'Stopped' && performance.now() < end) {
      const until = performance.now() + 50;
      while (performance.now() < until) {
        // The page is busy.
      }
    }
    return now();
  });
  expect(state).toBe('Stopped');
  await expectHeardToTheEnd(page, speakers);
  expect(lines).toEqual(
    expect.arrayContaining(['the drone has begun', expect.stringMatching(/^D\/Drone: mixing \d+ frames$/)]),
  );
});

test('an app that throws and locks in every callback is heard', async ({ page, program, speakers }) => {
  await load(page, program);
  await call(page, 'start_churn');
  await call(page, 'start_app', SOUND_BOARD, FRAMES);
  await expectHeardToTheEnd(page, speakers);
});

test('an app starts 39 times while another thread allocates, and its tuner then answers a nap @alike', async ({
  page,
  program,
  speakers,
}) => {
  const lines = await load(page, program);
  await call(page, 'start_churn');
  await page.evaluate(
    async ([app, frames]) => {
      const now = () => JSON.parse(window.apps.UTF8ToString(window.apps._describe()));
      for (let start = 1; start <= 39; start++) {
        window.apps._start_app(app, start < 39 ? 0 : frames);
        const least = start < 39 ? 1 : frames / 3;
        while (now().written < least && now().state === 'Started') {
          await new Promise((resolve) => setTimeout(resolve));
        }
      }
      window.apps._nap(now().size / 48 + 300);
    },
    [HELLO, FRAMES],
  );
  const { xruns, size, burst } = await expectHeardToTheEnd(page, speakers);
  expect(xruns).toBeGreaterThan(0);
  expect(size).toBeGreaterThan(2 * burst);
  expect(size).toBeLessThanOrEqual((2 + xruns) * burst);
  expect(lines.join()).not.toContain('ended');
});
