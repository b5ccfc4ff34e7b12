import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';

import { serve } from '../../scripts/lib/server.js';
import { findProgram, ROOT } from '../../scripts/lib/shell.js';

const isDebianLike = existsSync('/etc/debian_version');

/** Runs the setup for a build on a PATH that has only mocks of `programs`, which log how they are called. */
function setUpWith(context, programs) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-path-'));
  context.after(() => rmSync(folder, { recursive: true }));
  const log = join(folder, 'log');
  writeFileSync(log, '');
  symlinkSync(findProgram('env'), join(folder, 'env'));
  writeFileSync(join(folder, 'sudo'), '#!/bin/sh\nexec "$@"\n', { mode: 0o755 });
  for (const name of programs) {
    writeFileSync(join(folder, name), `#!/bin/sh\necho ${name} "$@" >> '${log}'\n`, { mode: 0o755 });
  }
  const script = "import('./scripts/lib/setup.js').then((setup) => setup.setUpForBuild())";
  const result = spawnSync(process.execPath, ['-e', script], {
    cwd: ROOT,
    env: { PATH: folder },
    encoding: 'utf8',
  });
  return { ...result, calls: readFileSync(log, 'utf8') };
}

test('setup installs only what is missing, and says so', { skip: !isDebianLike }, (context) => {
  const { status, stdout, calls } = setUpWith(context, ['apt-get', 'cmake', 'make']);
  assert.equal(status, 0);
  assert.match(stdout, /Installing what is missing: Emscripten /);
  assert.match(calls, /update\napt-get .* install .*--no-install-recommends emscripten\n$/);
});

test('setup uses an Emscripten that is on PATH', (context) => {
  const { status, stdout, calls } = setUpWith(context, ['apt-get', 'cmake', 'make', 'emcc']);
  assert.deepEqual({ status, stdout, calls }, { status: 0, stdout: '', calls: '' });
});

test('with no apt-get, setup names what to install', (context) => {
  const { status, stderr } = setUpWith(context, ['make']);
  assert.equal(status, 1);
  assert.match(stderr, /Please install .*: CMake, Emscripten\./);
});

test('the server isolates its pages, and serves nothing outside its folder', async (context) => {
  const { url, close } = await serve(join(ROOT, 'web/demo'), 0);
  context.after(close);
  const { headers } = await fetch(url);
  assert.equal(headers.get('cross-origin-opener-policy'), 'same-origin');
  assert.equal(headers.get('cross-origin-embedder-policy'), 'require-corp');
  for (const path of ['..%2Fhost.js', 'missing.js', '%']) {
    assert.equal((await fetch(url + path)).status, 404);
  }
});
