// A device of its own needs a file of its own.

import { DEMO_FOLDER } from '../../scripts/lib/cmake.js';
import { encodeWav } from '../../scripts/lib/wav.js';
import { expect, test } from './support/fixtures.js';
import { expectTone } from './support/sound.js';

test.use({ device: { rate: 44100, channels: 6 } });

test('the demo plays each channel of a WAV file on the speaker that its mask names @alike', async ({
  page,
  host,
  speakers,
}) => {
  const pitches = [200, 400, 600, 800, 1000, 1200];
  const withoutCentre = 0x3b; // The usual five channels would have a centre and no LFE.
  const channels = pitches
    .filter((hz) => hz !== 600)
    .map((hz) =>
      Array.from({ length: 66150 }, (_, frame) => 0.25 * Math.sin((2 * Math.PI * hz * frame) / 44100)),
    );
  await page.goto(await host(DEMO_FOLDER));
  await page.getByRole('heading', { name: 'Built-in clip' }).click();
  await page.getByLabel('Choose a file').setInputFiles({
    name: 'six.wav',
    mimeType: 'audio/wav',
    buffer: encodeWav(44100, channels, withoutCentre),
  });
  const heard = await speakers.recordSound(1.1);
  pitches.forEach((hz, index) =>
    hz === 600
      ? expect(heard[index].some(Boolean)).toBe(false)
      : expectTone(heard[index], { hz, rate: 44100, cleanDb: 80 }),
  );
});
