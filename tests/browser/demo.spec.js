import { spawn } from 'node:child_process';
import { once } from 'node:events';

import { composeClip } from '../../scripts/lib/clip.js';
import { DEMO_FOLDER } from '../../scripts/lib/cmake.js';
import { ROOT } from '../../scripts/lib/shell.js';
import { encodeWav } from '../../scripts/lib/wav.js';
import { expect, test } from './support/fixtures.js';
import { expectTone } from './support/sound.js';

/** A mono file at 44.1 kHz, with ten seconds of each pitch. */
function tones(...pitches) {
  const samples = new Float32Array(441000 * pitches.length).map(
    (_, frame) => 0.25 * Math.sin((2 * Math.PI * pitches[Math.floor(frame / 441000)] * frame) / 44100),
  );
  return encodeWav(44100, [samples]);
}

/** 16-bit samples and the browser's own resampling set the noise floor. */
async function expectToHear(speakers, hz) {
  await speakers.record(0.5);
  speakers.clear();
  const [left, right] = await speakers.recordSound(1.2);
  expectTone(left, { hz, cleanDb: 60 });
  expectTone(right, { hz, cleanDb: 60 });
}

async function choose(page, name, buffer) {
  await page.getByLabel('Choose an audio file').setInputFiles({ name, mimeType: 'audio/wav', buffer });
}

async function openDemo(page, url) {
  await page.goto(url);
  await page.getByRole('heading', { name: 'Built-in clip' }).click();
  await expect(page.locator('#device')).toContainText('Output running: 48000 Hz');
}

test('npm start prints a URL where the built-in clip plays, sample for sample', async ({
  page,
  speakers,
}) => {
  const options = {
    cwd: ROOT,
    env: { ...process.env, PORT: '0' },
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  };
  const server = spawn('npm', ['start'], options);
  const exited = once(server, 'exit');
  try {
    let output = '';
    server.stdout.on('data', (text) => (output += text));
    await expect.poll(() => output).toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
    await openDemo(page, output.match(/http:\S+/)[0]);
    await page.getByRole('button', { name: 'Play' }).click();

    const [left] = await speakers.recordSound(1.5);
    const file = composeClip();
    const original = Array.from({ length: 96000 }, (_, frame) => file.readInt16LE(44 + 4 * frame));
    const start = original.findIndex((sample) => sample !== 0);
    expect(left.findIndex((sample, frame) => Math.abs(sample * 32768 - original[start + frame]) >= 1)).toBe(
      -1,
    );
  } finally {
    process.kill(-server.pid);
    await exited;
  }
});

test.describe('the demo', () => {
  test.beforeEach(async ({ page, host }) => openDemo(page, await host(DEMO_FOLDER)));

  test('plays, pauses, seeks and replays a chosen file', async ({ page, speakers }) => {
    await choose(page, 'tones.wav', tones(440, 660));
    await expectToHear(speakers, 440);

    await page.getByRole('button', { name: 'Pause' }).click();
    await speakers.recordUntilSilent();
    await page.getByLabel('Position').fill('12');
    await expect(page.locator('#time')).toHaveText(/0:12 \/ 0:(19|20)/);
    await page.getByRole('button', { name: 'Play' }).click();
    await expectToHear(speakers, 660);

    await page.getByLabel('Position').fill('19.8');
    await page.getByRole('button', { name: 'Play' }).click(); // It comes back at the end.
    await expectToHear(speakers, 440);
  });

  test('plays a dropped file, and plays on past one that is not audio', async ({ page, speakers }) => {
    await page.evaluate(async (base64) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], '<b>a.wav'),
      );
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, tones(550).toString('base64'));
    await expect(page.locator('#name')).toHaveText('<b>a.wav');

    await choose(page, '<i>notes.txt', Buffer.from('Not a sound.'));
    await expect(page.getByRole('alert')).toHaveText(
      'Cannot play <i>notes.txt: this browser does not decode it as audio.',
    );
    await expectToHear(speakers, 550);
  });
});
