// This is only checked by tsc.

import { attachAudio, expect, findGaps, test, type Recording } from 'sluice-audio/playwright';

test('types', async ({ page, audio }) => {
  const heard: Recording = await (await attachAudio(page)).record({ seconds: 1, channels: 1 });
  const samples: Float32Array = heard.slice(0.5).channels[0];
  expect(heard).not.toHaveTone(440, { toleranceCents: 5 });
  expect(findGaps(heard)[0].start).toBeLessThan(samples.length);
  await expect(heard)
    .toSoundLike('answer.mp3')
    .then(() => audio.microphone.playTone(440, { seconds: 1 }));
  // @ts-expect-error A length is needed.
  await audio.record({});
  // @ts-expect-error There is no such channel.
  expect(heard).toBeOnChannel('centre');
  // @ts-expect-error A page is no recording.
  expect(page).toBeAudible();
});
