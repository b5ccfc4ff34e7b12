// Builds the targets of bench/CMakeLists.txt, and no more of Sluice than they need.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

import { prepareForEmscripten } from '../../scripts/lib/emscripten.js';
import { ROOT, runQuietly } from '../../scripts/lib/shell.js';
import { IMPORTS } from '../../worklet/shared/engine.js';

prepareForEmscripten();

/**
 * @param {'wasm' | 'native'} platform
 * @param {string[]} targets
 * @returns {string} The folder that they are in.
 */
export function build(platform, ...targets) {
  const folder = join(ROOT, 'build/bench', platform);
  const toolchain =
    platform === 'wasm' ? ['--toolchain', join(ROOT, 'cmake/emscripten-toolchain.cmake')] : [];

  runQuietly(
    'cmake',
    '-S',
    'bench',
    '-B',
    folder,
    '-DCMAKE_BUILD_TYPE=Release',
    '--no-warn-unused-cli',
    ...toolchain,
  );
  runQuietly('cmake', '--build', folder, '--parallel', `${availableParallelism()}`, '--target', ...targets);
  return folder;
}

/**
 * @param {string} path
 * @returns {WebAssembly.Instance} A new one, of the module there.
 */
export const instantiate = (path) =>
  new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), IMPORTS);

/**
 * @param {string} folder
 * @param {string} program A native one.
 * @param {number} argument
 * @returns {any} The JSON that it prints.
 */
export const resultOf = (folder, program, argument) =>
  JSON.parse(execFileSync(join(folder, program), [`${argument}`], { encoding: 'utf8' }));
