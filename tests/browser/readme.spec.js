// The README's two programs, as they are printed there. Each is loaded first, and starts at the first click.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { ROOT } from '../../scripts/lib/shell.js';
import { expect, test } from './support/fixtures.js';
import { installSite } from './support/outside.js';
import { expectTone } from './support/sound.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const snippet = (language) => read('README.md').split(`\`\`\`${language}\n`)[1].split('```')[0];

// A device that has only just started may drop a block, so the first second is left out.
test("the README's C is first_sound, which plays its tone @webkit", async ({ speakers, openExample }) => {
  expect(snippet('c')).toBe(read('examples/first_sound.c'));
  await openExample('first_sound');
  (await speakers.recordSound(2)).forEach((samples) => expectTone(samples, { hz: 440 }));
});

test("the README's JavaScript plays its tone, and its drain ends @webkit", async ({
  page,
  host,
  speakers,
}) => {
  const folder = installSite(process.env.SLUICE_WORKSHOP);
  writeFileSync(
    join(folder, 'readme.html'),
    `<!doctype html><link rel="icon" href="data:,"><button>Start</button>
    <script type="importmap">{ "imports": { "sluice-audio": "./node_modules/sluice-audio/dist/index.js" } }</script>
    <script type="module">${snippet('js')} window.endedAt = out.position;</script>`,
  );
  await page.goto(`${await host(folder)}readme.html`);
  await page.getByRole('button').click();
  (await speakers.recordSound(2)).forEach((samples) => expectTone(samples, { hz: 440 }));
  await expect.poll(() => page.evaluate(() => window.endedAt)).toBe(3);
});
