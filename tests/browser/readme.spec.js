// The README's two programs and the package manual's first, as they are printed there. Each is loaded first, and starts at the first click.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { ROOT } from '../../scripts/lib/shell.js';
import { expect, test } from './support/fixtures.js';
import { installSite } from './support/outside.js';
import { expectTone, measureTone } from './support/sound.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const snippet = (language) => read('README.md').split(`\`\`\`${language}\n`)[1].split('```')[0];

test("the README's C is first_sound, which plays its tone @webkit", async ({ speakers, openExample }) => {
  expect(snippet('c')).toBe(read('examples/first_sound.c'));
  await openExample('first_sound');
  // This program has the default buffer of 100 ms, and the machine can stall for longer. So the test waits for a second
  // that the stalls have spared.
  await speakers.recordSound(2);
  const isWhole = (samples) => measureTone(samples.subarray(-48000), 440, 48000).cleanDb > 60;
  let heard = speakers.heard();
  for (let count = 0; count < 8 && !isWhole(heard[0]); count++) {
    heard = await speakers.record(0.5);
  }
  heard.forEach((samples) => expectTone(samples, { hz: 440 }));
});

/** Runs a module that imports the package by name, and notes the position of its `out` at the end. */
async function runModule(page, host, source) {
  const folder = installSite(process.env.SLUICE_BUILD_FOLDER);
  writeFileSync(
    join(folder, 'example.html'),
    `<!doctype html><link rel="icon" href="data:,"><button>Start</button>
    <script type="importmap">{ "imports": { "sluice-audio": "./node_modules/sluice-audio/dist/index.js" } }</script>
    <script type="module">${source} window.endedAt = out.position;</script>`,
  );
  await page.goto(`${await host(folder)}example.html`);
}

test("the README's JavaScript plays its tone, and its drain ends @webkit", async ({
  page,
  host,
  speakers,
}) => {
  await runModule(page, host, snippet('js'));
  await page.getByRole('button').click();
  // A device that has only just started may drop a block, so the first second is left out.
  (await speakers.recordSound(2)).forEach((samples) => expectTone(samples, { hz: 440 }));
  await expect.poll(() => page.evaluate(() => window.endedAt)).toBe(3);
});

test("the package manual's example plays its download to the end @chromium", async ({
  page,
  host,
  speakers,
}) => {
  const samples = new Int16Array(60000).map((_, frame) =>
    Math.round(8192 * Math.sin((2 * Math.PI * 440 * frame) / 24000)),
  );
  writeFileSync(join(installSite(process.env.SLUICE_BUILD_FOLDER), 'speech.pcm'), samples);
  await runModule(page, host, read('examples/speech.js'));
  await page.mouse.click(300, 300);
  expectTone((await speakers.recordSound(2))[0], { hz: 440, cleanDb: 80 });
  await expect.poll(() => page.evaluate(() => window.endedAt)).toBe(2.5);
});
