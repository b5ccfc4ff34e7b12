// npm test [-- stage ...]

import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';

import { build, buildDemo } from './lib/cmake.js';
import { lint } from './lib/lint.js';
import { checkPackage } from './lib/package.js';
import { setUpForTest } from './lib/setup.js';
import { quit, ROOT, run, runWhenIdle } from './lib/shell.js';

/** The browser tests that need what the `builds` stage makes. */
const LATE_SPECS = /^(application|cobalt|device-rate|examples|readme|streamers)\./;

/**
 * @param {string} folder
 * @param {string} ending
 */
const listTests = (folder, ending) => readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(ending));

/** @param {string} preset */
function testPreset(preset) {
  build(preset);
  run('ctest', '--preset', preset, '--parallel', `${availableParallelism()}`);
}

/** @param {boolean} late */
function testBrowsers(late) {
  const specs = listTests('tests/browser', '.spec.js').filter((name) => LATE_SPECS.test(name) === late);
  run('npx', 'playwright', 'test', '--config', 'tests/browser', ...specs.map((name) => `/${name}`));
}

async function buildPages() {
  await buildDemo();
  build('wasm', 'test_program');
  build('unthreaded', 'test_program');
}

function buildForLateSpecs() {
  build('native', 'sluice-bake');
  build('wasm', 'examples');
  run('node', 'tests/browser/support/build-ahead.js');
}

/** @type {Record<string, () => void | Promise<void>>} */
const STAGES = {
  lint,
  builds() {
    buildForLateSpecs();
    build('native');
  },
  native: () => testPreset('native'),
  'sanitizer-builds': () => ['asan', 'tsan'].forEach((preset) => build(preset)),
  asan: () => testPreset('asan'),
  tsan: () => testPreset('tsan'),
  wasm: () => testPreset('wasm'),
  tooling() {
    build('native', 'sluice-bake');
    build('wasm', 'test_program');
    const files = listTests('tests/tooling', '.test.js').map((name) => `tests/tooling/${name}`);
    run('node', '--test', '--test-reporter=spec', `--test-concurrency=${availableParallelism()}`, ...files);
  },
  async browser() {
    await buildPages();
    buildForLateSpecs();
    testBrowsers(false);
    testBrowsers(true);
  },
  kit() {
    checkPackage();
    run('npx', 'playwright', 'test', '--config', 'tests/kit');
  },
  async clients() {
    const finishBuilding = runWhenIdle('node', 'tests/clients/build.js');
    await runStage('kit');
    await finishBuilding();
    const listen = () => run('npx', 'playwright', 'test', '--config', 'tests/clients');
    await (names.includes('asan') && names.includes('tsan')
      ? runBeside(['sanitizer-builds'], 'ports', listen)
      : listen());
  },
};

/**
 * @param {string} name
 * @param {() => void | Promise<void>} work
 */
async function runStage(name, work = STAGES[name]) {
  console.log(`\n== ${name}`);
  const start = performance.now();
  await work();
  console.log(`== ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
}

/**
 * Browser tests mostly wait for sound. Stages that have no deadline get the time that they leave.
 *
 * @param {string[]} idleStages
 * @param {string} name
 * @param {() => void} work
 */
async function runBeside(idleStages, name, work) {
  const finishIdleWork = runWhenIdle('node', 'scripts/test.js', ...idleStages);
  await runStage(name, work);
  await finishIdleWork();
}

/** All but the clients' and the sanitizers' tests, which .ci/run adds. */
async function runUsualStages() {
  checkPackage(); // Building the pages would renew it.
  await runStage('pages', buildPages);
  await runBeside(['lint', 'builds'], 'browser', () => testBrowsers(false));
  await runBeside(['wasm', 'tooling'], 'browser, the rest', () => testBrowsers(true));
  await runStage('native');
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(STAGES, name));
if (unknown) {
  quit(`There is no stage "${unknown}". The stages are: ${Object.keys(STAGES).join(', ')}.`);
}

await setUpForTest();
if (!process.env.SLUICE_BUILD_FOLDER) {
  const buildFolder = (process.env.SLUICE_BUILD_FOLDER = mkdtempSync(join(tmpdir(), 'sluice-app-')));
  process.on('exit', () => rmSync(buildFolder, { recursive: true, force: true, maxRetries: 5 }));
}
if (names.length === 0) {
  await runUsualStages();
}
for (const name of names) {
  await runStage(name);
}
