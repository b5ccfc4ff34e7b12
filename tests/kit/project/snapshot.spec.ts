import { expect, test } from 'sluice-audio/playwright';

const toneOf = (hz: number) => ({
  sampleRate: 16000,
  channels: [new Float32Array(8000).map((_, frame) => 0.25 * Math.sin((2 * Math.PI * hz * frame) / 16000))],
});

test('the chime', async () => {
  await expect(toneOf(Number(process.env.CHIME_HZ))).toMatchSoundSnapshot();
  await expect(toneOf(300)).toMatchSoundSnapshot('steady');
});
