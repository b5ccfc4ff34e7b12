// What the Playwright kit hears from inside a page is what the sound server gets from the browser. tests/kit has the rest.

import { attachAudio, expect } from 'sluice-audio/playwright';

import { ROOT } from '../../scripts/lib/shell.js';
import { test } from './support/fixtures.js';
import { expectSame, expectWholeCounter, soundsIn } from './support/sound.js';

test.use({ isolated: false });

async function openHeard(page, host) {
  const audio = await attachAudio(page);
  await page.goto(`${await host(ROOT)}tests/kit/site/`);
  return audio;
}

/** WebKit starts a sound only within a click. */
async function clickToRun(page, action) {
  await page.evaluate(action);
  await page.getByRole('button').click();
}

test('a context is the same to the last bit, from its first frame and while the page is blocked @webkit', async ({
  page,
  host,
  speakers,
}) => {
  const audio = await openHeard(page, host);
  const recording = audio.recordUntilSilence({ silence: 0.1, thresholdDb: -Infinity, timeout: 0 });
  await clickToRun(page, () => {
    document.querySelector('button').onclick = () => {
      window.playCounter(36000);
      setTimeout(() => block(500), 300);
    };
  });
  const heard = await recording;
  expectWholeCounter(heard.channels, 36000);

  // A device may lose the start of a stream that has just opened, so the server has only the end to compare.
  const [inside, outside] = [heard.channels, await speakers.recordUntilSilent(0.1)].map((channels) =>
    soundsIn(channels).at(-1),
  );
  outside.forEach((samples, channel) =>
    expectSame(samples.subarray(-12000), inside[channel].subarray(-12000)),
  );
});

test('an element still plays, and has the same sound and level in both', async ({ page, host, speakers }) => {
  const audio = await openHeard(page, host);
  const recording = audio.recordUntilSilence({ silence: 0.3, timeout: 0 });
  await clickToRun(page, () => {
    const element = Object.assign(new Audio('/tests/browser/media/tone.flac'), { volume: 0.5 });
    document.querySelector('button').onclick = () => element.play();
  });
  // An element takes no latency hint, so in Chromium a stall of the machine is a dropout at the server. The server gives
  // only the level and the pitch, and any long piece has those.
  for (const [sound, seconds] of [
    [await recording, 1],
    [{ sampleRate: 48000, channels: await speakers.recordUntilSilent(0.1) }, 0.4],
  ]) {
    expect(sound).toHavePeak(-18.06, { toleranceDb: 0.1 });
    expect(sound).toHaveTone(1000, { seconds, toleranceCents: 2 });
    expect(sound).toBeOnChannel('both', { separationDb: 0.1 });
  }
});

test('in WebKit the microphone plays, and an element is an error and never a silence @webkit', async ({
  page,
  host,
  browserName,
}) => {
  test.skip(browserName !== 'webkit', 'tests/kit has these for the other browsers.');
  const audio = await openHeard(page, host);
  await clickToRun(page, () => {
    document.querySelector('button').onclick = () => window.echo();
  });
  const [heard] = await Promise.all([
    audio.recordUntilSilence({ silence: 0.3, timeout: 20_000 }),
    audio.microphone.playTone(700, { seconds: 0.6 }),
  ]);
  expect(heard).toHaveTone(700);

  const refusal = expect(audio.record({ seconds: 20 })).rejects.toThrow(
    'this browser has no captureStream()',
  );
  await clickToRun(page, () => {
    document.querySelector('button').onclick = () => new Audio('/tests/browser/media/tone.flac').play();
  });
  await refusal;
});
