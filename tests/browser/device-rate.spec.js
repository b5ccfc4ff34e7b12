import { test } from './support/fixtures.js';
import { expectTone } from './support/sound.js';

test.use({ device: { rate: 44100, channels: 2 } });

// Through the resampler it would be about 118 dB.
test("the Oboe example learns the device's rate on its pthread, and is not resampled @chromium", async ({
  speakers,
  openExample,
}) => {
  await openExample('oboe_tone');
  expectTone((await speakers.recordSound(2))[0], { hz: 440, rate: 44100, cleanDb: 140 });
});
