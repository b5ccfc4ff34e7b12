// Building with the presets in CMakePresets.json.

import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

import { composeClip } from './clip.js';
import { prepareForEmscripten } from './emscripten.js';
import { buildPackage, bundle } from './package.js';
import { ROOT, run, runQuietly } from './shell.js';

export const DEMO_FOLDER = join(ROOT, 'build/wasm/demo');

prepareForEmscripten();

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
  build('unthreaded', 'demo');
  mkdirSync(join(DEMO_FOLDER, 'unthreaded'), { recursive: true });
  for (const name of ['tone.js', 'tone.wasm']) {
    copyFileSync(join(ROOT, 'build/unthreaded/demo', name), join(DEMO_FOLDER, 'unthreaded', name));
  }
  await bundle('web/demo/page.js', join(DEMO_FOLDER, 'page.js'));
  copyFileSync(join(ROOT, 'dist/worklet.js'), join(DEMO_FOLDER, 'worklet.js'));
  writeFileSync(join(DEMO_FOLDER, 'clip.wav'), composeClip());
}
