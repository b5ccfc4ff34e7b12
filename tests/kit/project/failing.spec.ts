import { expect, test } from 'sluice-audio/playwright';

test('a gap', async ({ page, audio }) => {
  await page.setContent('<title>Blank</title>');
  const recording = audio.recordUntilSilence({ silence: 0.2 });
  await page.evaluate(() => {
    const context = new AudioContext({ sampleRate: 48000 });
    const buffer = context.createBuffer(1, 24000, 48000);
    buffer.copyToChannel(
      new Float32Array(24000).map((_, frame) => 0.25 * Math.cos(frame / 20)).fill(0, 12000, 13104),
      0,
    );
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start();
  });
  expect(await recording).toHaveNoGaps();
});
