// Formatting, static analysis, types, and the order of the layers.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { configure } from './cmake.js';
import { checkPackage } from './package.js';
import { outputOf, quit, ROOT, run, runAll } from './shell.js';

/** Each may include itself and those before it. */
const LAYERS = ['base', 'dsp', 'device', 'core', 'stream', 'filter', 'streamer', 'starboard', 'player'];

const TYPESCRIPT_PROJECTS = [
  '.',
  'web/playwright',
  'web/playwright/page',
  'worklet',
  'scripts',
  'bench',
  'bench/browser',
  'bench/browser/worklet.tsconfig.json',
];

/** @returns {string[]} The project's C and C++ files, from the root of the checkout. */
export function cFiles() {
  return ['include', 'src', 'ports', 'examples', 'tools', 'tests', 'web', 'bench']
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((path) => /\.(c|h|cc|cpp)$/.test(path));
}

function checkLayers() {
  for (const path of cFiles().filter((name) => /^(src|include)\//.test(name))) {
    const own = path.startsWith('src/') ? LAYERS.indexOf(path.split('/')[1]) : -1;
    for (const [, header, folder] of readFileSync(join(ROOT, path), 'utf8').matchAll(
      /#include "((\w+)\/.*)"/g,
    )) {
      const isPublic = existsSync(join(ROOT, 'include', header));
      if (!isPublic && !LAYERS.slice(0, own + 1).includes(folder)) {
        quit(`${path} includes ${header}, which is not below it. The layers go: ${LAYERS.join(', ')}.`);
      }
    }
  }
}

/**
 * One run for each file: within a run, the analyzer's state leaks from file to file and invents faults.
 *
 * @param {string[]} files
 * @param {string[]} options
 * @returns {string[][]}
 */
const tidy = (files, ...options) =>
  files.map((file) => ['clang-tidy', '--quiet', '--extra-arg=-fno-caret-diagnostics', file, ...options]);

/** @returns {string[][]} Checks of what the native build compiles, and of what only Emscripten sees. */
function tidyCommands() {
  configure('native');
  /** @type {{ file: string }[]} */
  const commands = JSON.parse(readFileSync(join(ROOT, 'build/native/compile_commands.json'), 'utf8'));
  const native = [...new Set(commands.map(({ file }) => file))];
  // These need libraries that only `npm run bench` or the clients stage fetches. That stage checks its own.
  const fetched = /^(bench\/(native|soxr)|tests\/clients\/sdl)\//;
  /** @param {string} ending */
  const others = (ending) =>
    cFiles().filter(
      (path) => path.endsWith(ending) && !native.includes(join(ROOT, path)) && !fetched.test(path),
    );

  configure('wasm'); // A new emsdk makes its sysroot on first use.
  const sysroot = join(outputOf('em-config', 'CACHE'), 'sysroot');
  const forBrowser = [
    '--target=wasm32-unknown-emscripten',
    `--sysroot=${sysroot}`,
    `-isystem${sysroot}/include/compat`,
    '-Iinclude',
    '-Isrc',
    '-Iports',
  ];
  return [
    ...tidy(others('.cpp'), '--', '-std=c++17', '-Iinclude', '-Iports/android/include'),
    ...tidy(native, '-p', 'build/native'),
    ...tidy(['src/base/system.c', ...others('.c')], '--', ...forBrowser, '-pthread'),
    ...tidy(['src/base/system.c'], '--', ...forBrowser),
  ];
}

export async function lint() {
  checkLayers();
  checkPackage();
  run('clang-format', '--dry-run', '--Werror', ...cFiles());
  await runAll([
    ['npx', 'prettier', '--check', '--log-level=warn', '.'],
    ['npx', 'eslint', '--max-warnings=0', '.'],
    ...TYPESCRIPT_PROJECTS.map((project) => ['npx', 'tsc', '--strict', '--project', project]),
    ...tidyCommands(),
  ]);
}
