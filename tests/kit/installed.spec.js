// The kit as it is installed from its package, in a project of its own and with no sound server.

import { execFile, execFileSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import { findGaps } from 'sluice-audio/playwright';

import { findBrowser } from '../../scripts/lib/browsers.js';
import { ROOT } from '../../scripts/lib/shell.js';
import { expect, fileAt, SITE, test } from './fixtures.js';

let folder;

/** Lends a project some of this checkout's packages, in place of a download. */
function link(project, ...names) {
  for (const name of names) {
    mkdirSync(dirname(join(folder, project, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, project, 'node_modules', name));
  }
}

/** Resolves with what it prints, whatever its exit code. It has none of this runner's settings, and no sound server. */
function runNode(project, args, settings = {}) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(PW|TEST_|PULSE|XDG_RUNTIME|FORCE_COLOR)/.test(name),
  );
  const options = { cwd: join(folder, project), env: { ...Object.fromEntries(own), ...settings } };
  return new Promise((resolve) =>
    execFile(process.execPath, args, options, (_, out, errors) => resolve(out + errors)),
  );
}

/** Resolves with the result of each test, by its title. */
async function runTests(args, settings) {
  const cli = 'node_modules/@playwright/test/cli.js';
  const printed = await runNode('runner', [cli, 'test', ...args], {
    BROWSER_PATH: findBrowser('chromium'),
    ...settings,
  });
  const { suites, errors } = JSON.parse(readFileSync(join(folder, 'runner/report.json'), 'utf8'));
  expect(errors, printed).toEqual([]);
  return Object.fromEntries(
    suites.flatMap(({ specs }) => specs).map(({ title, tests }) => [title, tests[0].results[0]]),
  );
}

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'sluice-kit-'));
  const npm = (cwd, ...args) => execFileSync('npm', [...args, '--silent'], { cwd, encoding: 'utf8' }).trim();
  const [runner, bare] = [join(folder, 'runner'), join(folder, 'bare')];
  cpSync(join(ROOT, 'tests/kit/project'), runner, { recursive: true });
  writeFileSync(join(runner, 'package.json'), '{}');
  npm(runner, 'install', '--offline', '--no-audit', `./${npm(runner, 'pack', ROOT)}`);
  expect(readdirSync(join(runner, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'sluice-audio',
  ]);
  cpSync(runner, bare, { recursive: true });
  link('bare', 'playwright-core');
  link('runner', '@playwright/test', '@types/node');
  for (const path of [
    join(ROOT, 'examples/assistant.spec.js'),
    fileAt('question.ogg'),
    fileAt('answer.mp3'),
  ]) {
    cpSync(path, join(runner, path.split('/').at(-1)));
  }
});

test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the manual's example passes beside a test that fails, which attaches its sound and a picture @chromium", async ({
  origin,
  audio,
}) => {
  const results = await runTests(['assistant', 'failing'], { SITE_URL: origin + SITE });
  expect(results['the assistant answers']).toMatchObject({ errors: [], attachments: [] });

  const { errors, attachments } = results['a gap'];
  const [wav, picture] = ['audio/wav', 'image/png'].map(
    (type) => attachments.find(({ contentType }) => contentType === type).path,
  );
  const [{ start }] = findGaps(await audio.load(wav));
  expect(errors[0].message).toContain(`a gap of 23 ms at ${start.toFixed(3)} s`);
  const png = readFileSync(picture);
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    'PNG',
    1200,
    720,
  ]);
});

test('snapshots are written, compared and updated as screenshots are @chromium', async () => {
  const run = async (hz, ...args) =>
    (await runTests(['snapshot', ...args], { CHIME_HZ: `${hz}` }))['the chime'].errors.map(
      ({ message }) => message,
    );
  const read = () =>
    ['the-chime-1.wav', 'steady.wav'].map((name) => readFileSync(join(folder, 'runner/snapshots', name)));
  expect(await run(440)).toEqual(Array(2).fill(expect.stringContaining('so it has been written')));
  const [chime, steady] = read();
  expect(await run(494)).toEqual([expect.stringContaining('a difference from')]);
  expect(read()[0].equals(chime)).toBe(true);
  expect(await run(494, '--update-snapshots')).toEqual([]);
  expect([read()[0].equals(chime), read()[1].equals(steady)]).toEqual([false, true]);
});

test('its types accept a right use and refuse a wrong one @chromium', async () => {
  const options = [
    '--ignoreConfig',
    '--strict',
    '--noEmit',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--types',
    'node',
  ];
  expect(await runNode('runner', [join(ROOT, 'node_modules/.bin/tsc'), ...options, 'types.ts'])).toBe('');
});

test('it works with no test runner, and Firefox with no sound device says what to install', async ({
  browserName,
  origin,
}) => {
  const printed = await runNode(
    'bare',
    ['script.mjs', browserName, findBrowser(browserName) ?? '', origin + SITE],
    { PULSE_SERVER: `unix:${folder}/none` },
  );
  expect(printed).toMatch(
    browserName === 'firefox' ? /apt-get install pulseaudio/ : /^0\.250\n.*before page\.goto\(\)/,
  );
  const script = "import { test } from 'sluice-audio/playwright'; test('a test', () => {});";
  expect(await runNode('bare', ['--input-type=module', '-e', script])).toContain(
    'npm install -D @playwright/test',
  );
});
