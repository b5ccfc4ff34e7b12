// Measures the delay that a pthread adds to a low-latency callback, with the browser's default buffers. A stream on the
// audio thread and one on a pthread answer the same key presses with clicks, on the left and on the right.

import { expect, test as base } from './support/fixtures.js';
import { call, describe, LEFT_CLICKER, load, RIGHT_CLICKER } from './support/oboe-apps.js';
import { SoundServer } from './support/sound-server.js';

const PRESSES = 100;

const test = base.extend({
  audioOptions: {},
  soundServer: [
    async ({ device }, use) => {
      const server = new SoundServer(device, 0);
      await server.start();
      await use(server);
      await server.stop();
    },
    { scope: 'worker' },
  ],
});

test.skip(!process.env.SLUICE_THOROUGH, 'It is a measurement, and wants a quiet machine.');

const clicksIn = (samples) => [...samples.keys()].filter((frame) => samples[frame] > 0.25);

async function measure({ page, program, speakers }, bursts) {
  await load(page, program);
  await call(page, 'use_audio_thread', true);
  await call(page, 'start_app', LEFT_CLICKER, 0);
  await call(page, 'use_audio_thread', false);
  await call(page, 'start_app', RIGHT_CLICKER, 0);
  await call(page, 'set_bursts', bursts);
  await expect.poll(async () => (await describe(page)).written).toBeGreaterThan(48000);
  await page.evaluate(async (presses) => {
    for (let press = 0; press < presses; press++) {
      window.apps._press_key();
      await new Promise((resolve) => setTimeout(resolve, 60 + (press % 23)));
    }
  }, PRESSES);
  const { xruns, size, burst } = await describe(page);
  const [left, right] = (await speakers.recordUntilSilent()).map(clicksIn);

  // An underrun may fade a click out, so each is paired with the last one on the left and not by its number.
  const delays = right
    .map((frame) => frame - left.findLast((earlier) => earlier <= frame))
    .sort((a, b) => a - b);
  const [least, median, most] = [0, delays.length >> 1, -1].map((index) => delays.at(index));
  const ms = (frames) => ((1000 * frames) / speakers.rate).toFixed(1);
  console.log(
    `${delays.length} clicks came ${ms(least)} to ${ms(most)} ms later, with a median of ${ms(median)} ms. ` +
      `After ${xruns} underruns the buffer has ${size / burst} bursts of ${burst} frames.`,
  );
  expect(delays.length).toBeGreaterThan(0.9 * PRESSES);
  expect(median).toBeLessThanOrEqual(size + burst);
}

for (const rate of [48000, 44100]) {
  const testAtRate = test.extend({ device: [{ rate, channels: 2 }, { scope: 'worker' }] });
  for (const bursts of [2, 1]) {
    testAtRate(
      `a pthread delays a click by its buffer, from ${bursts} bursts at ${rate} Hz`,
      ({ page, program, speakers }) => measure({ page, program, speakers }, bursts),
    );
  }
}
