import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';

import { buildApp } from '../browser/support/outside.js';

test('a native application finds the installed package and plays to the end', (context) => {
  const app = buildApp({ emscripten: false, installed: true, flags: '-O1' });
  context.after(app.remove);
  assert.equal(
    execFileSync(join(app.output, 'app'), { encoding: 'utf8', timeout: 60_000 }),
    'consumed 96000\n',
  );
});
