import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';

import { buildApp, makeBuildFolder } from '../browser/support/outside.js';

test('a native application finds the installed package, with CMake or pkg-config, and plays to the end', (context) => {
  const { folder, remove } = makeBuildFolder();
  context.after(remove);
  const app = buildApp(folder, 'native');
  for (const name of ['app', 'pkg_config_app']) {
    assert.equal(execFileSync(join(app, name), { encoding: 'utf8', timeout: 60_000 }), 'consumed 96000\n');
  }
});
