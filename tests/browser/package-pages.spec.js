// The package on other people's pages: how they load it, frame it and lend it their contexts.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { ROOT } from '../../scripts/lib/shell.js';
import { expect, test } from './support/fixtures.js';
import { installSite } from './support/outside.js';
import { expectWholeCounter, followCounter, isSilent, soundsIn } from './support/sound.js';

test.use({ isolated: false });

/** Adds a page to the site, and returns its path. */
function writePage(name, body) {
  const path = join(installSite(process.env.SLUICE_BUILD_FOLDER), name);
  writeFileSync(path, `<!doctype html><link rel="icon" href="data:,">${body}`);
  return path;
}

async function expectPlayed(speakers) {
  await speakers.recordSound(0.5);
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 24000);
}

test('a Vite production build is heard @chromium', async ({ page, host, speakers }) => {
  const folder = join(installSite(process.env.SLUICE_BUILD_FOLDER), 'vite');
  execFileSync(join(ROOT, 'node_modules/.bin/vite'), ['build'], { cwd: folder, stdio: 'pipe' });
  await page.goto(await host(join(folder, 'dist')));
  await page.getByRole('button').click();
  await expectPlayed(speakers);
});

test("esbuild's plain bundle is heard on a file: page", async ({ page, speakers }) => {
  const cwd = installSite(process.env.SLUICE_BUILD_FOLDER);
  const bundle = execFileSync(join(ROOT, 'node_modules/.bin/esbuild'), ['--bundle', 'vite/main.js'], { cwd });
  writeFileSync(join(cwd, 'bundle.js'), bundle);
  const path = writePage('file.html', '<button>A gesture</button><script src="bundle.js"></script>');
  await page.goto(pathToFileURL(path).href);
  await page.getByRole('button').click();
  await expectPlayed(speakers);
});

test('the package is heard as a blob: module @alike', async ({ site, speakers }) => {
  await site.evaluate(async () => {
    const source = await (await fetch('node_modules/sluice-audio/dist/index.js')).blob();
    window.sluice = await import(URL.createObjectURL(source));
    const out = await openWarm();
    out.write(counter(0, 24000));
    out.drain();
  });
  await expectPlayed(speakers);
});

// The click lands at 300, 300.
const FRAME_UNDER_CLICK = '<iframe src="index.html" width="600" height="600"></iframe>';
for (const [name, tags, makeBody] of [
  ['a child frame', '@webkit', () => `${FRAME_UNDER_CLICK}<script type="module" src="page.js"></script>`],
  ['the parent', '@alike', () => '<iframe src="index.html#untouched" height="50"></iframe>'],
  [
    "another origin's parent that allows autoplay",
    '@chromium',
    (url) => `<iframe src="${url}#untouched" allow="autoplay" height="50"></iframe>`,
  ],
]) {
  test(`a click in ${name} starts the sound ${tags}`, async ({ host, openUntouched, speakers }) => {
    const folder = installSite(process.env.SLUICE_BUILD_FOLDER);
    writePage('frames.html', makeBody(await host(folder)));
    const { lines, click } = await openUntouched(`${await host(folder)}frames.html#untouched`);
    await expect.poll(() => lines).toContain('waiting-for-gesture at 0');
    expect(isSilent(speakers.heard()[0])).toBe(true);
    await click(300, 300);
    await expect.poll(() => lines).toContain('drained at 0.5');
    expectWholeCounter(await speakers.recordUntilSilent(0.2), 24000);
  });
}

test('an output for each of 200 nodes leaks nothing, and the last is heard @chromium', async ({
  site,
  speakers,
}) => {
  const errors = [];
  site.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await site.evaluate(async () => {
    const context = new AudioContext();
    const openNext = (open) => {
      const destination = context.createGain();
      destination.connect(context.destination);
      return open({ destination });
    };
    for (let count = 0; count < 200; count++) {
      await (await openNext(sluice.openOutput)).close();
    }
    await sleep(700);
    const out = await openNext(openWarm);
    out.write(counter(0, 24000));
    await out.drain();
    await sleep(400);
    await out.close();
    await context.close();
    await sleep(200);
  });
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 24000);
  expect(errors).toEqual([]);
});

test("an abort of the manual's pipe is silent at once, and spares the next reply @webkit", async ({
  site,
  speakers,
}) => {
  const { failure, abortedAt } = await site.evaluate(async () => {
    const out = await openWarm({ prebuffer: 0.4 });
    const aborter = new AbortController();
    const { body } = await fetch(URL.createObjectURL(new Blob([counter(0, 480000)])));
    const piping = failureOf(body.pipeTo(out.writable, { signal: aborter.signal }));
    while (out.position < 0.1) {
      await sleep(10);
    }
    aborter.abort();
    const facts = { abortedAt: out.position };
    out.write(new Int16Array(2 * 9600));
    await new Response(counter(0, 24000)).body.pipeTo(out.writable);
    return { ...facts, failure: await piping };
  });
  const [[cut], next] = soundsIn(await speakers.recordUntilSilent(0.2));
  expect(failure).toMatch(/^AbortError/);
  expect(
    followCounter(cut).end / 48000 - abortedAt,
    "seconds more, which the browser's buffer held",
  ).toBeLessThan(0.5);
  expectWholeCounter(next, 24000);
});
