import { readFileSync } from 'node:fs';

import { bake, FORMATS, makeSteps } from '../tooling/bake.js';
import { expect, test } from './support/fixtures.js';
import {
  expectCounter,
  expectSame,
  expectWholeCounter,
  FADE_LIMIT,
  measureTone,
  soundsIn,
} from './support/sound.js';

test('a streamer beside the device gets what is played, through a stall @alike', async ({
  streams,
  page,
  speakers,
}) => {
  expect(await streams.call('attachStreamer', true)).toBe(0);
  const stream = await streams.start({ mode: 'low latency', frames: 48000 });
  await page.evaluate(() => window.program.block(700));
  await streams.until(stream, { state: 'stopped' });
  expectWholeCounter(await speakers.recordUntilSilent(), 48000);
  expectWholeCounter(await streams.streamed(), 48000);
});

test('the sound leaves the device for a streamer and comes back, with no frame lost @chromium', async ({
  streams,
  speakers,
}) => {
  await streams.call('attachStreamer', true);
  const stream = await streams.start({ frames: 96000 });
  await speakers.recordSound(0.1);
  await streams.call('attachStreamer', false);
  await streams.pass(stream, 12000);
  await streams.call('attachStreamer', true);
  await streams.until(stream, { state: 'stopped', xruns: 0 });

  const [before, after] = soundsIn(await speakers.recordUntilSilent());
  const back = 96000 - after[0].length;
  expect(back - before[0].length).toBeGreaterThan(9000);
  expectCounter(after, { first: back, skip: [FADE_LIMIT, 0] });
  const [streamed] = soundsIn(await streams.streamed());
  expect(streamed[0].length).toBe(96000);
  expectCounter(streamed, { skip: [0, 96000 - back] });
});

test('the main thread bakes beside live sound @chromium', async ({ streams, speakers }) => {
  const live = await streams.start({ mode: 'low latency', frames: 24000 });
  expect(await streams.call('bake')).toBe(0);
  const [baked] = await streams.streamed();
  expect(baked.length).toBe(96000);
  expect(measureTone(baked.subarray(48000, 52800), 1000, 48000).amplitude).toBeCloseTo(0.25, 2);
  await streams.until(live, { state: 'stopped' });
  expectWholeCounter(await speakers.recordUntilSilent(), 24000);
});

test("the manual's chain, called again from a timer on the main thread, is heard whole", async ({
  streams,
  page,
  speakers,
}) => {
  expect(await page.evaluate(() => window.Module._example_prepare())).toBe(0);
  const [expected] = await streams.streamed();
  expect(expected.length).toBe(64000);
  await streams.warmUp();
  await page.evaluate(() => window.Module._example_play());
  await expect.poll(() => page.evaluate(() => window.Module._example_retries())).toBeGreaterThan(0);

  const [[left], ...others] = soundsIn(await speakers.recordUntilSilent());
  expect(others).toEqual([]);
  expectSame(left, expected);
});

test('a stream changes speed as it plays, at the same pitch and with no click @alike', async ({
  streams,
  speakers,
}) => {
  const stream = await streams.start({ hz: 400, frames: 4 * 48000, capacity: 48000 });
  await speakers.recordSound(0.2);
  expect(await streams.call('setSpeed', stream, 3)).toBe(0);
  await streams.until(stream, { state: 'stopped', xruns: 0 });

  const [[left], ...others] = soundsIn(await speakers.recordUntilSilent());
  expect(others).toEqual([]);
  expect(left.length).toBeGreaterThan((4 * 48000) / 3);
  expect(left.length).toBeLessThan(3 * 48000);
  expect(measureTone(left.subarray(-33600, -9600), 400, 48000).cleanDb).toBeGreaterThan(60);
  expectSame(left.subarray(1, -9600), left.subarray(0, -9601), (1.05 * 0.25 * 2 * Math.PI * 400) / 48000);
});

test('the browser decodes every kind of WAV file that Sluice writes', async ({ page, browserName }, info) => {
  for (const [format, bytes] of Object.entries(FORMATS)) {
    // Firefox garbles any WAV whose frames do not divide 768 bytes, sox's too.
    const isReadable = (channels) => browserName !== 'firefox' || 768 % (bytes * channels) === 0;
    for (const channels of [1, 2, 6, 7, 8, 16].filter(isReadable)) {
      const samples = makeSteps(1001, channels);
      const file = readFileSync(bake(info.outputPath('out.wav'), samples, { channels, 'to-format': format }));
      const decoded = await page.evaluate(async (base64) => {
        const { buffer } = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        const sound = await new OfflineAudioContext(1, 1, 48000).decodeAudioData(buffer).catch(() => null);
        return sound ? Array.from(sound.getChannelData(sound.numberOfChannels - 1)) : [];
      }, file.toString('base64'));
      // Browsers scale the two halves of an integer differently.
      await test.step(`${format}, ${channels} channels`, () =>
        expectSame(
          decoded,
          samples.filter((_, index) => index % channels === channels - 1),
          format === 'u8' ? 1 / 127 : 1e-4,
        ));
    }
  }
});
