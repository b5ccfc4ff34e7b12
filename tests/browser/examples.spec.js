import { expect, test } from './support/fixtures.js';
import { counterAt, expectSame, expectTone, makeStereo, measureTone } from './support/sound.js';
import { trimSilence } from './support/input-monitor.js';

// A device that has only just started may drop a block, so the first second is left out.
for (const name of ['starboard_tone', 'writer']) {
  test(`${name} plays its tone @chromium`, async ({ speakers, openExample }) => {
    await openExample(name);
    const [left, right] = await speakers.recordSound(2);
    expectTone(left, { hz: 440 });
    expectTone(right, { hz: 440 });
  });
}

test('synth plays its four notes, each in its turn @chromium', async ({ speakers, openExample }) => {
  await openExample('synth');
  const [left] = await speakers.recordSound(1);
  [220, 277, 330, 440].forEach((hz, index) => {
    const level = (first) => measureTone(left.subarray(first, first + 9600), hz, 48000).amplitude;
    expect(level(12000 * index)).toBeGreaterThan(0.1);
    expect(index === 0 ? 0 : level(12000 * index - 12000)).toBeLessThan(0.02);
  });
});

test('levels overloads stereo with 5.1, and is heard clean @chromium', async ({ speakers, openExample }) => {
  await openExample('levels');
  const [left] = await speakers.recordSound(0.8);
  const { amplitude, cleanDb } = measureTone(left.subarray(-12000), 440, 48000);
  expect(amplitude).toBeCloseTo(0.91, 2);
  expect(cleanDb).toBeGreaterThan(90);
});

test('echo plays back all that the microphone hears @alike', async ({
  monitor,
  speakers,
  openExample,
  soundServer,
  page,
}) => {
  await openExample('echo');
  await page.waitForFunction(() => window.monitored?.length > 300);
  await soundServer.playInRoom(makeStereo(48000, counterAt));
  await speakers.recordSound(1);
  const [left] = await speakers.recordUntilSilent();
  expectSame(trimSilence(left), await monitor());
  expect(left.filter(Boolean).length).toBe(48000);
});
