import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';

import { prepareForEmscripten } from '../../scripts/lib/emscripten.js';
import { ROOT } from '../../scripts/lib/shell.js';

test('a build for wasm64 is refused by name', () => {
  prepareForEmscripten();
  const args = ['-sMEMORY64', '-fsyntax-only', '-Iinclude', '-Isrc', 'src/device/webaudio.c'];
  const { status, stderr } = spawnSync('emcc', args, { cwd: ROOT, encoding: 'utf8' });
  assert.match(stderr, /Sluice does not support wasm64/);
  assert.notEqual(status, 0);
});
