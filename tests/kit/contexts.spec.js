// The kit hears every AudioContext, in every frame, and leaves the page as it was.

import { attachAudio, findGaps, findSounds } from 'sluice-audio/playwright';

import { expectWholeCounter } from '../browser/support/sound.js';
import { expect, recordAfter, recordDuring, SITE, test } from './fixtures.js';

test('a context is heard bit for bit from its first frame, though the page blocks at once', async ({
  page,
  audio,
  strictOrigin,
}) => {
  await page.goto(strictOrigin + SITE);
  const heard = await recordDuring(audio, () =>
    page.evaluate(() => Promise.all([playCounter(48000), block(1500)])),
  );
  expectWholeCounter(heard.channels, 48000);
});

test('a page that is held up while the kit reads its clocks keeps its first sound @alike', async ({
  context,
  origin,
}) => {
  const page = await context.newPage();
  await page.addInitScript(() => {
    const { PerformanceMark } = window;
    window.PerformanceMark = function (name) {
      window.PerformanceMark = PerformanceMark;
      for (const end = Date.now() + 600; Date.now() < end;) {
        // The thread is kept busy.
      }
      return new PerformanceMark(name);
    };
  });
  const audio = await attachAudio(page);
  await page.goto(origin + SITE);
  const heard = await recordDuring(audio, () => page.evaluate(() => playCounter(24000)));
  expectWholeCounter(heard.channels, 24000);
});

test('a recording that ends while the page is blocked waits for all of its sound', async ({
  site,
  audio,
}) => {
  await site.evaluate(() => void beep(440, { sampleRate: 16000 }));
  await audio.waitForSound();
  const [heard] = await Promise.all([
    audio.record({ seconds: 0.8 }),
    audio.blockMainThread({ seconds: 1.5 }),
  ]);
  expect([heard.sampleRate, ...heard.channels.map(({ length }) => length)]).toEqual([48000, 38400, 38400]);
  expect(heard).toHaveDuration(0.8, { tolerance: 0.001 });
  expect(heard).toHaveTone(440, { seconds: 0.75, toleranceCents: 2 });
  expect(heard).toHavePeak(-12.04, { toleranceDb: 0.05 });
  expect(heard).toHaveNoGaps();
  expect(heard).toHaveNoClicks();
});

test('contexts of several rates are mixed, from the page and from a frame of another origin', async ({
  site,
  audio,
  otherOrigin,
}) => {
  await site.evaluate(
    async (url) => {
      beep(440, { sampleRate: 8000, pan: -1 });
      beep(700, { sampleRate: 96000, pan: 1 });
      const frame = Object.assign(document.createElement('iframe'), { src: url });
      await once(document.body.appendChild(frame), 'load');
    },
    otherOrigin.replace('127.0.0.1', 'localhost') + SITE,
  );
  await site.frames()[1].evaluate(async () => {
    for (const { context } = beep(1500); context.currentTime < 0.1;) {
      await sleep(10);
    }
  });
  const heard = await audio.record({ seconds: 0.4 });
  const [left, right] = heard.channels.map((samples) => ({ sampleRate: 48000, channels: [samples] }));
  [440, 1500].forEach((hz) => expect(left).toHaveTone(hz));
  [700, 1500].forEach((hz) => expect(right).toHaveTone(hz));
  expect(left).not.toHaveTone(700);

  await site.evaluate(() => document.querySelector('iframe').remove());
  const rest = (await audio.record({ seconds: 0.6, sampleRate: 16000, channels: 1 })).slice(0.2);
  expect([rest.sampleRate, rest.channels.length]).toEqual([16000, 1]);
  expect(rest).toHaveTone(700);
  expect(rest).not.toHaveTone(1500);
});

test('one recording goes on across navigations, from the blank page on', async ({
  page,
  audio,
  origin,
  otherOrigin,
}) => {
  const heard = await recordDuring(audio, async () => {
    await page.setContent(
      '<button onclick="o = new OscillatorNode(c = new AudioContext(), { frequency: 300 }); o.connect(c.destination); o.start()">Go</button>',
    );
    await page.getByRole('button').click();
    await audio.waitForSound();
    await audio.record({ seconds: 0.3 });
    await page.goto(origin + SITE);
    await page.evaluate(() => beep(500, { seconds: 0.3 }).ended);
    await page.goto(otherOrigin + SITE);
    await page.evaluate(() => beep(900, { seconds: 0.3 }).ended);
  });
  const lastSound = findSounds(heard, { silence: 0.005 }).at(-1);
  [300, 500].forEach((hz) => expect(heard.slice(0, lastSound.start)).toHaveTone(hz));
  expect(heard.slice(lastSound.start)).toHaveTone(900);
  expect(heard.slice(lastSound.start)).toHaveDuration(0.3, { tolerance: 0.02 });
});

test('sound that is lost with a blocked page is an error @chromium', async ({ site, audio }) => {
  await site.evaluate(() => void beep(440));
  await audio.waitForSound();
  const leave = () =>
    setTimeout(() => {
      block(2500);
      location.href = 'about:blank';
    });
  await Promise.all([
    expect(audio.record({ seconds: 3 })).rejects.toThrow('left while it was blocked'),
    site.evaluate(leave),
  ]);
});

test('a page can be closed in the middle of a navigation @chromium', async ({ browser, origin }) => {
  // Chromium hangs only if the close comes as the new document takes over, so the delays cover that moment.
  for (const delay of [10, 15, 20, 25, 30, 40, 50, 70]) {
    const page = await browser.newPage();
    await attachAudio(page);
    await page.goto(origin + SITE);
    await page.evaluate(() => void setTimeout(() => location.assign('?next')));
    await page.waitForTimeout(delay);
    const closing = page.close();
    await expect.poll(() => page.isClosed(), { intervals: [20], timeout: 20_000 }).toBe(true);
    await closing;
  }
});

test('what is disconnected, rendered offline or sent to a stream is not heard', async ({ site, audio }) => {
  await site.evaluate(async () => {
    const sounds = [0, 1, 2, 3].map((index) => beep(400 + 100 * index));
    const [first, second, third, fourth] = sounds.map(({ output }) => output);
    first.disconnect();
    second.disconnect(second.context.destination);
    third.disconnect(third.context.destination, 0, 0);
    fourth.disconnect(0);
    fourth.connect(fourth.context.createMediaStreamDestination());
    const offline = new OfflineAudioContext(1, 48000, 48000);
    const oscillator = new OscillatorNode(offline);
    oscillator.connect(offline.destination);
    oscillator.start();
    await offline.startRendering();
    window.again = () => second.connect(second.context.destination) && undefined;
  });
  await audio.waitForSilence({ silence: 0.3 });
  await expect(audio.waitForSound({ timeout: 300 })).rejects.toThrow(
    /no sound above -60 dBFS.*an AudioContext/,
  );
  await site.evaluate(() => window.again());
  await audio.waitForSound();
  expect(await audio.record({ seconds: 0.3 })).toHaveTone(500);
  await expect(audio.waitForSilence({ timeout: 1000 })).rejects.toThrow(/After 1000 ms/);
});

test('a suspension is a gap of its length, and an interruption cannot be resumed', async ({
  site,
  audio,
}) => {
  await site.evaluate(() => {
    const { context } = (window.sound = beep(440));
    window.changes = [];
    context.onstatechange = () => window.changes.push([context.state, performance.now() / 1000]);
  });
  await audio.waitForSound();
  const heard = await recordDuring(audio, async () => {
    await audio.record({ seconds: 0.2 });
    await audio.suspend({ seconds: 0.3 });
    await audio.record({ seconds: 0.2 });
    await audio.interrupt();
    expect(await site.evaluate(() => window.sound.context.resume().catch(({ name }) => name))).toBe(
      'InvalidStateError',
    );
    await audio.waitForSilence({ silence: 0.6 });
    await audio.resume();
    await audio.record({ seconds: 0.2 });
  });
  const changes = (await site.evaluate(() => window.changes)).slice(-4);
  expect(changes.map(([state]) => state)).toEqual(['suspended', 'running', 'interrupted', 'running']);
  const gaps = findGaps(heard).map(({ start, end }) => end - start);
  expect(gaps).toHaveLength(2);
  gaps.forEach((gap, index) =>
    expect(Math.abs(gap - (changes[2 * index + 1][1] - changes[2 * index][1]))).toBeLessThan(0.2),
  );
});

test('a page with a fake clock is heard @alike', async ({ page, audio, origin }) => {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(10_000);
  await page.goto(origin + SITE);
  const heard = await recordAfter(audio, () => page.evaluate(() => playCounter(24000)));
  expectWholeCounter(heard.channels, 24000);
});

test('a page finds the same browser as it would without the kit', async ({ site, browser, origin }) => {
  const inspect = async () => {
    const context = new AudioContext();
    class Subclass extends AudioContext {}
    const node = context.createGain();
    const nameOfError = (action) => Promise.try(action).catch(({ name }) => name);
    const functions = [
      AudioContext,
      Audio,
      node.connect,
      node.disconnect,
      navigator.mediaDevices.getUserMedia,
    ];
    return [
      functions.map((each) => [each.name, each.length, /native code/.test(each)]),
      [
        context.constructor === AudioContext,
        new Subclass() instanceof Subclass,
        new Audio().constructor.name,
      ],
      [
        context.destination instanceof AudioDestinationNode,
        node.connect(context.destination) === context.destination,
      ],
      await nameOfError(() => context.createGain().disconnect(context.destination)),
      await nameOfError(() => node.connect(new AudioContext().destination)),
      await nameOfError(() => navigator.mediaDevices.getUserMedia({})),
      [Object.keys(new Audio('answer.mp3')), document.querySelectorAll('*').length],
    ];
  };
  const bare = await browser.newPage();
  await bare.goto(origin + SITE);
  expect(await site.evaluate(inspect)).toEqual(await bare.evaluate(inspect));
  await bare.close();
});

test('a recording that is too long, or a page that closes, is an error that says so @alike', async ({
  page,
  audio,
}) => {
  await expect(audio.record({ seconds: 601 })).rejects.toThrow('The longest in this format is 600 s');
  await expect(audio.record({ duration: 1 })).rejects.toThrow('There is no option "duration"');
  await expect(audio.record(2)).rejects.toThrow('must be an object such as { seconds }');
  await expect(audio.suspend()).rejects.toThrow('no running AudioContext');
  await Promise.all([
    expect(audio.record({ seconds: 5 })).rejects.toThrow('The page was closed'),
    page.close(),
  ]);
});
