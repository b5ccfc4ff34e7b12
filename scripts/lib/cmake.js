// Building with the presets in CMakePresets.json.

import { copyFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

import { composeClip } from './clip.js';
import { buildPackage, bundle } from './package.js';
import { ROOT, run, runQuietly } from './shell.js';

export const DEMO_FOLDER = join(ROOT, 'build/wasm/demo');

/** @param {string} preset */
export function configure(preset) {
  runQuietly('cmake', '--preset', preset, '-DCMAKE_RULE_MESSAGES=OFF', '-DCMAKE_TARGET_MESSAGES=OFF');
}

/**
 * @param {string} preset
 * @param {string[]} targets None for all.
 */
export function build(preset, ...targets) {
  configure(preset);
  const chosen = targets.flatMap((target) => ['--target', target]);
  run('cmake', '--build', '--preset', preset, ...chosen, '--parallel', `${availableParallelism()}`);
}

/** Builds the package, the WebAssembly library, and the demo in DEMO_FOLDER. */
export async function buildDemo() {
  await buildPackage();
  console.log('Building the library and the demo');
  build('wasm', 'demo');
  await bundle('web/demo/page.js', join(DEMO_FOLDER, 'page.js'));
  copyFileSync(join(ROOT, 'dist/worklet.js'), join(DEMO_FOLDER, 'worklet.js'));
  writeFileSync(join(DEMO_FOLDER, 'clip.wav'), composeClip());
}
