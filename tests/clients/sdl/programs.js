// Links the programs that the SDL specs and the SDL benchmark run. Between them they get Sluice in each way that users do: from
// pkg-config, from find_package() and as a subdirectory.

import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { build } from '../../../scripts/lib/cmake.js';
import { outputOf, ROOT, runAll, runQuietly } from '../../../scripts/lib/shell.js';
import { archiveOf, buildLibrary, CLIENTS, includeFlags, sourceOf } from './libraries.js';

const HERE = join(ROOT, 'tests/clients/sdl');

/** The folder of the programs with threads, or of those without. */
export const folderOf = (hasThreads) => join(CLIENTS, hasThreads ? 'threaded' : 'unthreaded');

const prefixOf = (hasThreads) => join(folderOf(hasThreads), 'prefix');

/** These wait in main(), so on the web they need a thread of their own, whichever driver they have. */
const BLOCKS = ['-sPROXY_TO_PTHREAD'];

/** SDL's and SDL_mixer's own programs, unchanged: the library, the sources within it, and any flags. */
const OUTSIDE = {
  loopwave2: ['SDL2', 'test/loopwave.c test/testutils.c'],
  loopwavequeue: ['SDL2', 'test/loopwavequeue.c test/testutils.c'],
  testaudiocapture: ['SDL2', 'test/testaudiocapture.c'],
  playwave: ['SDL2_mixer', 'playwave.c', BLOCKS],
  playmus: ['SDL2_mixer', 'playmus.c', BLOCKS],
  loopwave3: ['SDL3', 'test/loopwave.c test/testutils.c'],
  'simple-playback-callback': [
    'SDL3',
    'examples/audio/02-simple-playback-callback/simple-playback-callback.c',
  ],
  'multiple-streams': ['SDL3', 'examples/audio/04-multiple-streams/multiple-streams.c'],
};

function linkCommand(name, hasThreads) {
  const [library, sources, flags = []] = OUTSIDE[name];
  const libraries = library === 'SDL2_mixer' ? [library, 'SDL2'] : [library];
  const search = `PKG_CONFIG_PATH=${prefixOf(hasThreads)}/lib/pkgconfig`;
  const port = outputOf('env', search, 'pkg-config', '--cflags', '--libs', `sluice-sdl${library[3]}`);
  return [
    ...['emcc', '-w', '-sUSE_SDL=0', '-sFORCE_FILESYSTEM', '-sINITIAL_MEMORY=64MB', ...flags],
    ...sources.split(' ').map((path) => join(sourceOf(library), path)),
    ...libraries.flatMap((each) => [...includeFlags(each), archiveOf(each, hasThreads)]),
    ...port.split(/(?<!\\) /).map((word) => word.replaceAll('\\', '')),
    ...['-o', join(folderOf(hasThreads), `${name}.js`)],
  ];
}

/** Builds the program of program.h for both versions, and installs Sluice beside it. */
function buildOwn(hasThreads) {
  const folder = folderOf(hasThreads);
  const install = (from) => runQuietly('cmake', '--install', from, '--prefix', prefixOf(hasThreads));
  rmSync(prefixOf(hasThreads), { recursive: true, force: true });
  if (hasThreads) {
    build('wasm', 'sluice_installed');
    install(join(ROOT, 'build/wasm'));
  }
  runQuietly(
    ...['emcmake', 'cmake', '-S', HERE, '-B', folder, '-DCMAKE_C_FLAGS=-O1 -sUSE_SDL=0'],
    ...['SDL2', 'SDL3'].flatMap((name) => [
      `-D${name}_INCLUDE=${sourceOf(name)}/include`,
      `-D${name}_ARCHIVE=${archiveOf(name, hasThreads)}`,
    ]),
    ...(hasThreads
      ? [`-Dsluice_DIR=${prefixOf(true)}/lib/cmake/sluice`]
      : [`-DSLUICE_SOURCE=${ROOT}`, '-DSLUICE_THREADS=OFF', '-DSLUICE_INSTALL=ON']),
  );
  runQuietly('cmake', '--build', folder, '--parallel', '2');
  if (!hasThreads) {
    install(folder);
  }
  ['index.html', 'page.js'].forEach((name) => cpSync(join(HERE, name), join(folder, name)));
}

export async function buildOwnPrograms() {
  await buildLibrary('SDL2');
  await buildLibrary('SDL3');
  console.log('Building the programs that use SDL');
  [true, false].forEach(buildOwn);
}

export async function buildSdlPrograms() {
  await buildLibrary('SDL2_mixer');
  await buildOwnPrograms();
  const sysroot = `--sysroot=${outputOf('em-config', 'CACHE')}/sysroot`;
  await runAll([
    ...Object.keys(OUTSIDE).map((name) => linkCommand(name, true)),
    linkCommand('loopwave2', false),
    // The lint stage leaves these out, since it does not have SDL's headers.
    ...['program', 'sdl2', 'sdl3'].map((name) => [
      ...['clang-tidy', '--quiet', '--extra-arg=-fno-caret-diagnostics', `${HERE}/${name}.c`, '--'],
      ...['--target=wasm32-unknown-emscripten', sysroot, '-iwithsysroot/include/compat'],
      ...['SDL2', 'SDL3'].map((library) => `-isystem${sourceOf(library)}/include`),
    ]),
  ]);
}
