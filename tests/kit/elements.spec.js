// The kit hears audio and video elements as their user would, or says that it cannot.

import { findSounds } from 'sluice-audio/playwright';

import { expect, fileAt, MEDIA, recordAfter, test, withoutStart } from './fixtures.js';

const TONE = `${MEDIA}tone.flac`;

async function expectPeak(audio, db) {
  // The first part may have been rendered before the change.
  const heard = (await audio.record({ seconds: 0.35 })).slice(0.2);
  if (db === -Infinity) {
    expect(heard).toBeSilent();
  } else {
    expect(heard).toHavePeak(db, { toleranceDb: 0.2 });
  }
}

test('an element outside the document is heard whole while the page is blocked, and again when it is replayed', async ({
  site,
  audio,
  browserName,
}) => {
  await site.evaluate(() => once((window.element = new Audio('question.ogg')), 'canplaythrough'));
  for (const blockedMs of [2000, 0]) {
    const heard = await recordAfter(audio, () =>
      site.evaluate(async (ms) => {
        await window.element.play();
        await sleep(100);
        block(ms);
      }, blockedMs),
    );
    const rest = withoutStart(heard, browserName);
    await expect(rest).toSoundLike(fileAt('question.ogg'), { similarity: 0.9 });
    expect(rest).toHaveNoGaps();
    expect(heard).toHaveDuration(1.23, { tolerance: browserName === 'firefox' ? 0.15 : 0.02 });
    expect(heard).toBeOnChannel('both');
  }
});

test('volume, mute and pause are heard, for a video in a closed shadow tree', async ({ site, audio }) => {
  await site.evaluate(async (url) => {
    const root = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'closed' });
    root.innerHTML = `<video autoplay src="${URL.createObjectURL(await (await fetch(url)).blob())}"></video>`;
    window.element = root.firstChild;
  }, TONE);
  await audio.waitForSound();
  await expectPeak(audio, -12.04);
  for (const [settings, db] of [
    [{ volume: 0.5 }, -18.06],
    [{ muted: true }, -Infinity],
    [{ muted: false }, -18.06],
  ]) {
    await site.evaluate(async (changes) => {
      Object.assign(window.element, changes, { currentTime: 0 });
      await once(window.element, 'seeked');
      await window.element.play();
    }, settings);
    await expectPeak(audio, db);
  }
  await site.evaluate(() => window.element.pause());
  await expectPeak(audio, -Infinity);
});

test('an element goes on to another file, and the page may capture it or route it through a context', async ({
  site,
  audio,
}) => {
  const heard = await recordAfter(audio, () =>
    site.evaluate(async (media) => {
      const element = (window.element = new Audio(`${media}clapper.webm`));
      await element.play();
      await sleep(400);
      element.src = `${media}tone.flac`;
      await element.play();
      window.capture = element.captureStream();
    }, MEDIA),
  );
  expect(heard).toHaveTone(440);
  const { end } = findSounds(heard).at(-1);
  expect(heard.slice(end - 1, end)).toHaveTone(1000, { seconds: 0.9 });

  await site.evaluate(async () => {
    const context = new AudioContext();
    const source = context.createMediaElementSource(window.element);
    source.connect(new GainNode(context, { gain: 0.5 })).connect(context.destination);
    await window.element.play();
  });
  await audio.waitForSound();
  await expectPeak(audio, -18.06);
});

test("an element in a frame's own markup is heard", async ({ site, audio }) => {
  const srcdoc = `<audio autoplay src="${TONE}"></audio>`;
  await site.evaluate(
    (markup) => document.body.append(Object.assign(document.createElement('iframe'), markup)),
    { srcdoc },
  );
  await audio.waitForSound();
  await expectPeak(audio, -12.04);
});

test('an element that plays a MediaStream is heard until it is paused', async ({ site, audio }) => {
  await site.evaluate(async () => {
    const { context, output } = beep(600);
    output.disconnect();
    window.element = Object.assign(new Audio(), { volume: 0.5 });
    window.element.srcObject = output.connect(context.createMediaStreamDestination()).stream;
    await window.element.play();
  });
  await audio.waitForSound();
  await expectPeak(audio, -18.06);
  await site.evaluate(() => window.element.pause());
  await expectPeak(audio, -Infinity);
});

test('media from another origin is an error without CORS, and is heard with it', async ({
  site,
  audio,
  otherOrigin,
}) => {
  const play = (settings) =>
    site.evaluate((changes) => Object.assign((window.element ??= new Audio()), changes).play(), settings);
  const refusal = /cannot be heard, from the <audio> that plays .*tone.flac.*: .*another origin without CORS/;
  await play({ src: otherOrigin + TONE, loop: true });
  await expect(audio.record({ seconds: 0.5 })).rejects.toThrow(refusal);
  await play({ muted: true });
  await expectPeak(audio, -Infinity);

  await play({ muted: false, crossOrigin: 'anonymous', src: `${otherOrigin}${TONE}?2` });
  await audio.waitForSound();
  await expectPeak(audio, -12.04);

  await play({ crossOrigin: null, src: `${otherOrigin}${TONE}?3`.replace('127.0.0.1', 'localhost') });
  await expect(audio.waitForSilence({ silence: 1 })).rejects.toThrow(refusal);
});

test('speech synthesis is an error, and never a silence @chromium', async ({ site, audio }) => {
  await Promise.all([
    expect(audio.record({ seconds: 5 })).rejects.toThrow('cannot be heard, from speechSynthesis'),
    site.evaluate(() => speechSynthesis.speak(new SpeechSynthesisUtterance('Hello'))),
  ]);
});
