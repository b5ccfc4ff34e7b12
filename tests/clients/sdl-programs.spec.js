// SDL's own test programs and examples, and SDL_mixer's, unchanged and under stalls.

import { encodeWav } from '../../scripts/lib/wav.js';
import { expectTone, makeStereo, measureTone } from '../browser/support/sound.js';
import { watchGraph } from '../browser/support/spies.js';
import { expect, test, untilMicrophoneIsSteady } from './sdl/fixtures.js';

const sineAt = (hz, rate, amplitude) => (frame) => amplitude * Math.sin((2 * Math.PI * hz * frame) / rate);

const wavOf = (hz, rate, seconds = 1) =>
  encodeWav(rate, [
    Float32Array.from({ length: seconds * rate }, (_, frame) => sineAt(hz, rate, 0.25)(frame)),
  ]).toString('base64');

/** Returns a second of sound, from 0.1 s after its start. The main thread is blocked for longer than any buffer lasts. */
async function hearStall(sdl, speakers) {
  await speakers.recordSound(0.01);
  await sdl.block(800);
  return (await speakers.recordSound(1.1))[0];
}

/** A single lost frame would leave a tone less than 40 dB clean. */
const CLEAN_DB = 75;

const PROGRAMS = [
  { name: 'loopwave2', files: { 'sample.wav': wavOf(440, 22050) } },
  { name: 'loopwavequeue', files: { 'sample.wav': wavOf(440, 22050, 4) } },
  { name: 'playwave', args: ['-l', 'sample.wav'], files: { 'sample.wav': wavOf(440, 48000) } },
  { name: 'loopwave3', files: { 'sample.wav': wavOf(440, 22050, 4) } },
  { name: 'simple-playback-callback', amplitude: 1 },
];

for (const { name, amplitude = 0.25, ...options } of PROGRAMS) {
  test(`${name} plays through a stall @alike`, async ({ sdl, speakers }) => {
    await sdl.load(name, options);
    expectTone(await hearStall(sdl, speakers), { hz: 440, amplitude, cleanDb: CLEAN_DB });
  });
}

test('multiple-streams mixes its two sounds through a stall @alike', async ({ sdl, speakers }) => {
  await sdl.load('multiple-streams', {
    files: { 'sample.wav': wavOf(440, 22050, 3), 'sword.wav': wavOf(1000, 44100, 3) },
  });
  const samples = (await hearStall(sdl, speakers)).subarray(-48000);
  [440, 1000].forEach((hz) => expect(measureTone(samples, hz, 48000).amplitude).toBeCloseTo(0.25, 3));
});

test("playmus, whose callback waits for the main thread's files, has one break and then rides out the like @alike", async ({
  sdl,
  speakers,
}) => {
  await sdl.load('playmus', { args: ['-l', 'sample.wav'], files: { 'sample.wav': wavOf(440, 48000, 6) } });
  await speakers.recordSound(0.01);
  await sdl.stall(1, 800, 1800); // It fades in for two seconds.
  speakers.clear();
  await sdl.block(600);
  expectTone((await speakers.recordSound(1.1))[0], { hz: 440, cleanDb: CLEAN_DB });
});

test('testaudiocapture plays back what it records while the mouse is down @alike', async ({
  sdl,
  page,
  soundServer,
  speakers,
}) => {
  await page.addInitScript(watchGraph);
  await sdl.load('testaudiocapture');
  await untilMicrophoneIsSteady(page);
  await page.locator('canvas').hover();
  await page.mouse.down();
  await soundServer.playInRoom(makeStereo(24000, sineAt(440, 48000, 0.25)));
  await speakers.record(0.5);
  await page.mouse.up();
  const [left] = await speakers.recordSound(0.4);
  const { amplitude, cleanDb } = measureTone(left.subarray(-12000), 440, 48000);
  expect(amplitude).toBeCloseTo(0.25, 2);
  expect(cleanDb).toBeGreaterThan(70);
});

test.describe('without threads', () => {
  test.use({ isolated: false });

  test('loopwave2 plays through a stall that is shorter than the delay it asks for @alike', async ({
    sdl,
    speakers,
  }) => {
    await sdl.load('loopwave2', { files: PROGRAMS[0].files, env: { SLUICE_MIN_DELAY_MS: '1200' } });
    expectTone(await hearStall(sdl, speakers), { hz: 440, cleanDb: CLEAN_DB });
  });
});
