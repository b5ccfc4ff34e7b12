// Builds the stand-in Cobalt tree with GN, from an install of Sluice and the manual's snippet.

import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { build } from '../../../scripts/lib/cmake.js';
import { setUpForGn } from '../../../scripts/lib/setup.js';
import { ROOT, runQuietly } from '../../../scripts/lib/shell.js';
import { PAGE } from '../../browser/support/outside.js';

const TREE = join(ROOT, 'build/clients/cobalt');

export const OUTPUT = join(TREE, 'out');

export function buildCobaltTree() {
  setUpForGn();
  build('wasm', 'sluice_installed');
  rmSync(TREE, { recursive: true, force: true });
  cpSync(join(ROOT, 'tests/cobalt/gn'), TREE, { recursive: true });
  cpSync(join(ROOT, 'tests/cobalt'), join(TREE, 'cobalt'), { recursive: true });
  runQuietly('cmake', '--install', 'build/wasm', '--prefix', join(TREE, 'third_party/sluice'));
  runQuietly('gn', 'gen', '--check', `--root=${TREE}`, OUTPUT);
  runQuietly('ninja', '-C', OUTPUT);
  writeFileSync(join(OUTPUT, 'index.html'), PAGE);
}
