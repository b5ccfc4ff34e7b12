import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { DEMO_FOLDER } from '../../scripts/lib/cmake.js';
import { encodeWav } from '../../scripts/lib/wav.js';
import { readWithSox } from '../tooling/bake.js';
import { expect, shareOut, test as base } from './support/fixtures.js';
import { findDeliveredCounter } from './support/input-monitor.js';
import {
  counterAt,
  expectCounter,
  expectSame,
  FADE_LIMIT,
  makeStereo,
  measureTone,
  MICROPHONE_ERROR,
  soundsIn,
} from './support/sound.js';

const test = base.extend({
  async demo({ page, host }, use) {
    await page.goto(await host(DEMO_FOLDER));
    await expect(page.getByRole('heading', { name: 'Built-in clip' })).toBeVisible();
    await page.getByRole('heading', { name: 'Sluice' }).click();
    await use(page);
  },
});

const media = (name) => join(import.meta.dirname, 'media', name);
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const choose = (page, file) => page.getByLabel('Choose a file').setInputFiles(file);

const drop = (page, name, bytes) =>
  page.evaluate(
    (file) => {
      const event = new Event('drop', { cancelable: true });
      dispatchEvent(
        Object.assign(event, {
          dataTransfer: { files: [new File([Uint8Array.from(file.bytes)], file.name)] },
        }),
      );
    },
    { name, bytes: [...bytes] },
  );

const levelOf = (samples, hz) => measureTone(samples.subarray(-9600), hz, 48000).amplitude;

/** The pitches that are heard at a quarter of full scale, in order. */
function pitchesIn(samples, candidates) {
  const pitches = [];
  for (let end = 9600; end <= samples.length; end += 2400) {
    const hz = candidates.find((each) => Math.abs(levelOf(samples.subarray(0, end), each) - 0.25) < 0.03);
    if (hz && hz !== pitches.at(-1)) {
      pitches.push(hz);
    }
  }
  return pitches;
}

/** Resolves with the position at which the picture turns blue. */
const findBlue = (page) =>
  page.evaluate(async () => {
    const pen = document.getElementById('picture').getContext('2d');
    while (pen.getImageData(9, 9, 1, 1).data[2] < 200) {
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
    return Number(document.getElementById('seek').value);
  });

/** An hour of WAV, of which the counter fills the first and the middle 5 seconds. The rest is a hole in the file. */
function makeHour(path) {
  const left = new Float32Array(240000).map((_, frame) => counterAt(frame));
  const header = encodeWav(48000, [left.subarray(0, 0), left.subarray(0, 0)]);
  const samples = Buffer.from(
    new Int16Array(480000).map((_, index) => 32768 * left[index >> 1] * (index % 2 ? -1 : 1)).buffer,
  );
  const size = 3600 * 192000;
  header.writeUInt32LE(size + 36, 4);
  header.writeUInt32LE(size, 40);
  writeFileSync(path, Buffer.concat([header, samples]));
  truncateSync(path, 44 + size / 2);
  writeFileSync(path, samples, { flag: 'a' });
  truncateSync(path, 44 + size);
  return path;
}

for (const isolated of [true, false]) {
  test.describe(isolated ? 'isolated' : 'not isolated', () => {
    test.use({ isolated });

    test(`an hour-long file plays through a freeze, pauses and seeks, and the microphone is recorded ${shareOut(isolated)}`, async ({
      monitor,
      demo,
      speakers,
      soundServer,
    }, info) => {
      await choose(demo, makeHour(info.outputPath('hour.wav')));
      await expect(demo.locator('#time')).toContainText('/ 1:00:00');
      await expect
        .poll(async () => parseFloat(await demo.locator('#buffered').innerText()))
        .toBeGreaterThan(3);
      expect(parseFloat(await demo.locator('#buffered').innerText())).toBeLessThan(8.5);
      await press(demo, 'Freeze the page for 2 s');
      await speakers.record(2.2);
      await demo.getByRole('button', { name: 'Pause' }).press('Space');
      await demo.getByLabel('Position').fill('1800');
      await expect(demo.locator('#time')).toContainText('30:00 /');
      await expect(demo.locator('#underruns')).toHaveText('0');
      await expect(demo.locator('#transport')).toHaveText(isolated ? 'shared memory' : 'messages');
      await speakers.recordUntilSilent(0.2);

      await press(demo, 'Record');
      await expect(demo.locator('#record-note')).toHaveText('Recording…');
      await press(demo, 'Play');
      await soundServer.playInRoom(makeStereo(24000, counterAt));
      await speakers.record(0.4);
      await press(demo, 'Stop');
      const [first, middle] = soundsIn(speakers.heard());
      expect(first[0].length).toBeGreaterThan(96000);
      expectCounter(first, { skip: [0, FADE_LIMIT] });
      expectCounter(middle, { skip: [FADE_LIMIT, 0] });

      const link = demo.getByRole('link', { name: 'Download' });
      const bytes = await link.evaluate(async ({ href }) =>
        new Uint8Array(await (await fetch(href)).arrayBuffer()).join(),
      );
      writeFileSync(info.outputPath('recording.wav'), Buffer.from(bytes.split(',')));
      const expected = await findDeliveredCounter(monitor, 24000);
      expectSame(readWithSox(info.outputPath('recording.wav')).filter(Boolean), expected, MICROPHONE_ERROR);
    });
  });
}

test.describe('not isolated', () => {
  test.use({ isolated: false });

  test('each kind of file is heard, speed and volume work, and anything else gets a plain message', async ({
    demo,
    speakers,
  }) => {
    await demo.getByLabel('Volume').fill('0.5');
    await demo.getByLabel('Speed').fill('3');
    for (const kind of ['mp3', 'flac', 'ogg', 'm4a', 'webm']) {
      await choose(demo, media(`tone.${kind}`));
      expect(levelOf((await speakers.recordSound(0.35))[0], 1000), kind).toBeCloseTo(0.125, 1.7);
      const [[left]] = soundsIn(await speakers.recordUntilSilent(0.15));
      expect(left.length / 48000, kind).toBeCloseTo(0.5, 1);
      speakers.clear();
    }
    await drop(demo, '<b>notes</b>.txt', Buffer.from('no sound in here'));
    await expect(demo.locator('#problem')).toHaveText(/^<b>notes<\/b>.txt cannot be played: it is not a WAV/);
    await choose(demo, media('adpcm.wav'));
    await expect(demo.locator('#problem')).toHaveText(
      /this kind of WAVE file cannot be read .*format tag 17/,
    );
    await press(demo, 'Built-in clip');
    await speakers.recordSound(0.05);
  });

  test('the tone comes from the build without threads @alike', async ({ demo, speakers }) => {
    await expect(demo.getByLabel('API')).toBeEnabled();
    await expect(demo.getByRole('option', { name: 'Blocking write' })).toHaveAttribute('disabled');
    await demo.getByRole('button', { name: 'Press and hold' }).hover();
    await demo.mouse.down();
    await expect.poll(() => levelOf(speakers.heard()[0], 440)).toBeCloseTo(0.25, 2);
  });

  test('a picture changes when its sound does', async ({ demo, speakers }) => {
    await drop(demo, '<i>clapper</i>.webm', readFileSync(media('clapper.webm')));
    await expect(demo.getByRole('heading', { name: '<i>clapper</i>.webm' })).toBeVisible();
    expect(Math.abs((await findBlue(demo)) - 1)).toBeLessThan(0.15); // The slider moves every 40 ms.
    const [left] = await speakers.recordSound(1.25);
    expect(levelOf(left.subarray(0, 45600), 440)).toBeGreaterThan(0.2);
    expect(levelOf(left, 880)).toBeGreaterThan(0.2);
  });

  test('a sound that starts late, has a gap and ends early keeps its place in the picture @alike', async ({
    demo,
    speakers,
  }) => {
    await choose(demo, media('late.webm'));
    await demo.waitForFunction(() => document.getElementById('seek').value >= 1.5);
    const heardByThen = speakers.frameCount;
    expect(Math.abs((await findBlue(demo)) - 3.28)).toBeLessThan(0.15);
    const [left] = await speakers.recordUntilSilent(0.2);
    const sounds = soundsIn([left]).map(([samples]) => samples);
    expect(sounds.map((samples) => pitchesIn(samples, [1000]))).toEqual([[1000], [1000]]);
    const [first, second] = sounds.map(({ byteOffset }) => byteOffset / 4);
    expect(first).toBeGreaterThan(heardByThen);
    expect((second - first) / 48000).toBeCloseTo(0.76, 1);
  });

  test('a file plays on through changes of format, and a seek finds the last @alike', async ({
    demo,
    speakers,
  }) => {
    const pitches = [1000, 500, 1500];
    const hear = async (expected, message) => {
      await expect
        .poll(() => pitchesIn(speakers.heard()[0], pitches), { message, intervals: [200] })
        .toEqual(expected);
      await demo.waitForFunction(() => document.getElementById('play').textContent === 'Play');
      await speakers.untilSilent(0.1);
      speakers.clear();
    };
    for (const kind of ['aac', 'flac', 'ogg', 'mp3']) {
      await choose(demo, media(`joined.${kind}`));
      await hear(pitches, kind);
    }
    await demo.getByLabel('Position').fill('0.95');
    await press(demo, 'Play');
    await hear([1500], 'after the seek');
    await expect(demo.locator('#problem')).toBeEmpty();
  });
});

test('each C API sounds its tone while the pad is held, and shows its latency @alike', async ({
  demo,
  speakers,
}) => {
  const pad = demo.getByRole('button', { name: 'Press and hold' });
  for (const [api, channels] of [
    ['Starboard sink', '1'],
    ['Stream callback', '2'],
    ['Blocking write', '2'],
  ]) {
    await demo.getByLabel('API').selectOption(api);
    await demo.getByLabel('Channels').selectOption(channels);
    if (api === 'Starboard sink') {
      await demo.locator('#bursts').selectOption(test.info().project.name === 'firefox' ? '16' : '4');
    }
    await expect(demo.locator('#latency')).toHaveText(/^[1-9]\d* ms$/);
    await pad.focus();
    await demo.keyboard.down('Space');
    expect(levelOf((await speakers.recordSound(0.3))[1], 440), api).toBeCloseTo(0.25, 2);
    await demo.keyboard.up('Space');
    await speakers.recordUntilSilent(0.1);
    speakers.clear();
  }
});

test('the tone goes to the device that is chosen, and a phone needs no sideways scroll @chromium', async ({
  demo,
  headphones,
}) => {
  await demo.getByLabel('Device').selectOption('Headphones');
  await demo.getByRole('button', { name: 'Press and hold' }).hover();
  await demo.mouse.down();
  await expect(demo.getByRole('button', { name: 'Press and hold' })).toHaveAttribute('aria-pressed', 'true');
  await expect(demo.locator('#tone-problem')).toBeEmpty();
  expect(levelOf((await headphones.recordSound(0.3))[0], 440)).toBeCloseTo(0.25, 2);
  await demo.setViewportSize({ width: 360, height: 740 }); // Last, as it moves the pad from under the pointer.
  await drop(demo, `${'A long name '.repeat(9)}.mp3`, readFileSync(media('tone.mp3')));
  const name = await demo.getByRole('heading', { name: 'A long name' }).boundingBox();
  expect(name.width).toBeGreaterThan(250);
  expect(name.height).toBeLessThan(60);
  await expect.poll(() => demo.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
