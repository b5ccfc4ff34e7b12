// npm test [-- stage ...]

import { availableParallelism } from 'node:os';

import { build, buildDemo } from './lib/cmake.js';
import { lint } from './lib/lint.js';
import { setUpForTest } from './lib/setup.js';
import { quit, run } from './lib/shell.js';

/** @param {string} preset */
function testPreset(preset) {
  build(preset);
  run('ctest', '--preset', preset, '--parallel', `${availableParallelism()}`);
}

/** @type {Record<string, () => void | Promise<void>>} */
const STAGES = {
  lint,
  native: () => testPreset('native'),
  asan: () => testPreset('asan'),
  tsan: () => testPreset('tsan'),
  wasm: () => testPreset('wasm'),
  tooling() {
    build('native', 'sluice-bake');
    const files = ['bake', 'npm', 'package', 'setup', 'speed'].map((name) => `tests/tooling/${name}.test.js`);
    run('node', '--test', `--test-concurrency=${availableParallelism()}`, ...files);
  },
  async browser() {
    await buildDemo();
    build('native', 'sluice-bake');
    build('wasm', 'test_program', 'examples');
    run('npx', 'playwright', 'test', '--config', 'tests/browser');
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES);
const unknown = names.find((name) => !Object.hasOwn(STAGES, name));
if (unknown) {
  quit(`There is no stage "${unknown}". The stages are: ${Object.keys(STAGES).join(', ')}.`);
}

await setUpForTest();
for (const name of names) {
  console.log(`\n== ${name}`);
  const start = performance.now();
  await STAGES[name]();
  console.log(`== ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
}
