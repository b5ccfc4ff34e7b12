// Joins and start times with the browser's own AudioBuffer and clock.

import { expect, test } from './support/fixtures.js';
import { soundsIn } from './support/sound.js';

test('one tone in AudioBuffers of four rates has no gap or click, and each is marked @alike', async ({
  site,
  speakers,
}) => {
  const positions = await site.evaluate(async () => {
    const out = await openWarm({ prebuffer: 0.3 });
    const marks = [44100, 48000, 24000, 96000].map((sampleRate, index) => {
      const buffer = new AudioBuffer({ length: sampleRate / 5, sampleRate });
      const phaseAt = (frame) => 2 * Math.PI * 441 * (index / 5 + frame / sampleRate);
      buffer.copyToChannel(
        buffer.getChannelData(0).map((_, frame) => Math.sin(phaseAt(frame)) / 4),
        0,
      );
      out.write(buffer);
      return out.mark().then((wasHeard) => wasHeard && out.position);
    });
    await out.drain();
    return Promise.all(marks);
  });
  positions.forEach((position, index) => expect(position).toBeGreaterThan((index + 1) / 5 - 1e-6));
  const sounds = soundsIn(await speakers.recordUntilSilent(0.2));
  expect(sounds.length).toBe(1);
  const [left] = sounds[0];
  expect(Math.abs(left.length - 38400)).toBeLessThan(100); // The last resampler rings for 1 ms.
  // Each sample of a sine follows from the two before it.
  const factor = 2 * Math.cos((2 * Math.PI * 441) / 48000);
  const errors = left
    .subarray(200, -200)
    .map((sample, at) => sample - factor * left[199 + at] + left[198 + at]);
  expect(errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0)).toBeLessThan(0.001);
});

test('two outputs that are given one time start on the same frame, and keep to the clock @alike', async ({
  site,
  speakers,
}) => {
  const lags = await site.evaluate(async () => {
    const outputs = [await openWarm(), await openWarm()];
    await sleep(400); // The test's device has a long latency, and reports no timestamps until that has passed.
    const time = performance.now() + 600;
    for (const [channel, out] of outputs.entries()) {
      out.startAt(time);
      out.write(new Float32Array(57600).map((_, index) => (index % 2 === channel ? 0.25 : 0)));
      await sleep(50);
    }
    await sleep(time + 300 - performance.now());
    const found = outputs.map((out) => performance.now() - time - 1000 * out.position);
    await Promise.all(outputs.map((out) => out.drain()));
    return found;
  });
  lags.forEach((lag) => expect(Math.abs(lag)).toBeLessThan(20));
  const starts = (await speakers.recordUntilSilent(0.2)).map((samples) =>
    samples.findIndex((sample) => sample > 0.125),
  );
  expect(starts[0]).toBeGreaterThan(0);
  expect(starts[1]).toBe(starts[0]);
});
