// npm test [-- stage ...]

import { build, buildDemo } from './lib/cmake.js';
import { lint } from './lib/lint.js';
import { setUpForTest } from './lib/setup.js';
import { quit, run } from './lib/shell.js';

/** @param {string} preset */
function testPreset(preset) {
  build(preset);
  run('ctest', '--preset', preset);
}

/** @type {Record<string, () => void>} */
const STAGES = {
  lint,
  native: () => testPreset('native'),
  asan: () => testPreset('asan'),
  tsan: () => testPreset('tsan'),
  wasm: () => testPreset('wasm'),
  tooling: () =>
    run(
      'node',
      '--test',
      '--test-concurrency=1',
      'tests/tooling/setup.test.js',
      'tests/tooling/package.test.js',
    ),
  browser() {
    buildDemo();
    build('wasm', 'test_program');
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
  STAGES[name]();
  console.log(`== ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
}
