import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { gzipSync } from 'node:zlib';

import { bundleAlone } from '../../scripts/lib/package.js';
import { ROOT } from '../../scripts/lib/shell.js';
import { installSite, makeBuildFolder } from '../browser/support/outside.js';

const { folder, remove } = makeBuildFolder();
after(remove);

const runIn = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const entryIn = (site) => readFileSync(join(site, 'node_modules/sluice-audio/dist/index.js'));

test('a page that only plays downloads at most 50 kB, and none of the recording code', async (context) => {
  const code = await bundleAlone('openOutput');
  const { length } = gzipSync(code);
  context.diagnostic(`${length} bytes, gzipped`);
  assert.ok(length <= 50000, `${length} bytes`);
  assert.match(String(entryIn(installSite(folder))), /toWav/);
  assert.doesNotMatch(new TextDecoder().decode(code), /toWav/);
});

test('importing it in Node is harmless, and opening says what is missing', () => {
  const script =
    "import { openOutput } from 'sluice-audio'; await openOutput().catch((error) => console.log(error.message));";
  assert.match(runIn(installSite(folder), 'node', '--input-type=module', '-e', script), /no Web Audio here/);
});

test('its types accept a right use and refuse a wrong one', () => {
  const options = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022'];
  assert.equal(runIn(installSite(folder), join(ROOT, 'node_modules/.bin/tsc'), ...options, 'types.ts'), '');
});

test('from a git URL it is the same package, and nothing else is downloaded', () => {
  const [repository, site] = [join(folder, 'repository'), join(folder, 'from git')];
  cpSync(ROOT, repository, {
    recursive: true,
    filter: (path) => !/^(\.git|build|(dev\/)?node_modules)$/.test(path.slice(ROOT.length)),
  });
  runIn(repository, 'git', 'init');
  runIn(repository, 'git', 'add', '.');
  runIn(
    repository,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '-m',
    'Test',
  );
  mkdirSync(site);
  writeFileSync(join(site, 'package.json'), '{}');
  const cache = `--cache=${join(folder, 'empty cache')}`;
  runIn(site, 'npm', 'install', '--no-audit', cache, `git+file://${repository}`);
  assert.doesNotMatch(runIn(site, 'npm', 'cache', 'ls', cache), /\.tgz/);
  assert.ok(entryIn(site).equals(entryIn(installSite(folder))));
});

test('every link in the packed pages leads to a packed file', () => {
  const packed = join(installSite(folder), 'node_modules/sluice-audio');
  const links = readdirSync(packed, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(packed, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) =>
        join(dirname(page), link),
      ),
    );
  assert.ok(links.includes('docs/javascript.md'));
  assert.deepEqual(
    links.filter((link) => !existsSync(join(packed, link))),
    [],
  );
});
