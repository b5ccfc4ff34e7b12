import { test } from './support/fixtures.js';
import { expectTone } from './support/sound.js';

test.use({ device: { rate: 44100, channels: 6 } });

const expectSixTones = (channels) =>
  channels.forEach((samples, index) => expectTone(samples, { hz: 200 * (index + 1), rate: 44100 }));

test('six channels reach six speakers in order, on a device at 44.1 kHz', async ({ program, speakers }) => {
  await program.load();
  await program.play({ channels: 6, hz: 200, planar: true });
  expectSixTones(await speakers.recordSound(1.1));
});

test("so do the package's @chromium", async ({ site, speakers }) => {
  await site.evaluate(async () => {
    const out = await openWarm({ channels: 6 });
    out.write(Array.from({ length: 6 }, (_, index) => tone(200 * (index + 1), 48000, 72000)));
  });
  expectSixTones(await speakers.recordSound(1.1));
});
