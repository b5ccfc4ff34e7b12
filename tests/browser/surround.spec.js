import { test } from './support/fixtures.js';
import { expectTone } from './support/sound.js';

test.use({ device: { rate: 44100, channels: 6 } });

test('six channels reach six speakers in order, on a device at 44.1 kHz', async ({ program, speakers }) => {
  await program.load();
  await program.play({ channels: 6, hz: 200, planar: true });
  const channels = await speakers.recordSound(1.1);
  channels.forEach((samples, index) => expectTone(samples, { hz: 200 * (index + 1), rate: 44100 }));
});
