// Compiles SDL 2, SDL_mixer and SDL 3 from Debian's sources, unpatched. SDL's own CMake takes minutes to configure under
// Emscripten, so the sources go to emcc directly.

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { prepareForEmscripten } from '../../../scripts/lib/emscripten.js';
import { fetchSourcePackage } from '../../../scripts/lib/setup.js';
import { ROOT, run, runAll } from '../../../scripts/lib/shell.js';

prepareForEmscripten();

export const CLIENTS = join(ROOT, 'build/clients');

const words = (text) => text.trim().split(/\s+/);

/** SDL 3 ships no configuration for Emscripten. This takes the place of the one that its CMake would write. */
const SDL3_CONFIG = `${words(`
  HAVE_GCC_ATOMICS HAVE_LIBC HAVE_FLOAT_H HAVE_STDARG_H HAVE_STDDEF_H HAVE_STDINT_H HAVE_LIMITS_H HAVE_MATH_H HAVE_STDIO_H
  HAVE_STDLIB_H HAVE_STRING_H HAVE_SIGNAL_H HAVE_SYS_TYPES_H HAVE_WCHAR_H HAVE_MALLOC HAVE_MEMSET HAVE_MEMCPY HAVE_MEMMOVE
  HAVE_MEMCMP HAVE_GETENV HAVE_SETENV HAVE_UNSETENV HAVE_VSNPRINTF HAVE_NANOSLEEP HAVE_CLOCK_GETTIME HAVE_ATAN HAVE_ATAN2 HAVE_COS
  HAVE_COPYSIGN HAVE_EXP HAVE_FABS HAVE_FLOOR HAVE_FMOD HAVE_ISINF HAVE_ISNAN HAVE_ISINF_FLOAT_MACRO HAVE_ISNAN_FLOAT_MACRO
  HAVE_LOG HAVE_LOG10 HAVE_MODF HAVE_POW HAVE_SCALBN HAVE_SIN HAVE_SQRT HAVE_TAN
  SDL_AUDIO_DRIVER_EMSCRIPTEN SDL_AUDIO_DRIVER_DUMMY SDL_VIDEO_DRIVER_EMSCRIPTEN SDL_VIDEO_RENDER_SW SDL_FILESYSTEM_EMSCRIPTEN
  SDL_FSOPS_POSIX SDL_TIME_UNIX SDL_TIMER_UNIX SDL_LOADSO_DUMMY SDL_PROCESS_DUMMY SDL_JOYSTICK_DISABLED SDL_HAPTIC_DISABLED SDL_HIDAPI_DISABLED
  SDL_SENSOR_DISABLED SDL_CAMERA_DISABLED SDL_POWER_DISABLED SDL_GPU_DISABLED SDL_DIALOG_DISABLED`)
  .map((name) => `#define ${name} 1`)
  .join('\n')}
#include <SDL3/SDL_platform_defines.h>
#include <emscripten/em_macros.h>
#ifndef EM_JS_DEPS
#define EM_JS_DEPS(name, symbols) /* Emscripten 3.1.6 lacks it, and has those symbols anyway. */
#endif
#ifdef __EMSCRIPTEN_PTHREADS__
#define SDL_THREAD_PTHREAD 1
#define SDL_THREAD_PTHREAD_RECURSIVE_MUTEX 1
#else
#define SDL_THREADS_DISABLED 1
#endif
`;

/**
 * Each library's folders under src/. Those in `core` depend on whether there are threads, and are compiled both ways. To save
 * time, the `rest` are compiled once, with no optimisation.
 */
const LIBRARIES = {
  SDL2: {
    source: () => fetchSourcePackage('libsdl2'),
    core: '. atomic audio audio/emscripten thread timer',
    rest: `audio/disk audio/dummy cpuinfo events file filesystem/emscripten joystick joystick/emscripten loadso/dlopen render
      render/software sensor sensor/dummy stdlib timer/unix video video/emscripten video/yuv2rgb render/opengles2 test`,
    flags: () => [],
  },
  SDL2_mixer: {
    source: () => fetchSourcePackage('libsdl2-mixer'),
    core: '',
    rest: '. codecs',
    flags: (source) => [...includeFlags('SDL2'), `-I${source}/src`, `-I${source}/src/codecs`, '-DMUSIC_WAV'],
  },
  SDL3: {
    source: () => fetchSourcePackage('libsdl3', 'trixie'),
    core: '. atomic audio audio/emscripten thread timer',
    rest: `audio/dummy camera core cpuinfo events filesystem filesystem/emscripten filesystem/posix io io/generic joystick
      loadso/dummy main main/emscripten misc misc/emscripten render render/software stdlib time time/unix timer/unix tray
      tray/dummy video video/emscripten video/yuv2rgb test gpu sensor`,
    flags: (source) => [`-I${source}/src`, `-I${CLIENTS}/SDL3`],
  },
};

export const sourceOf = (name) => LIBRARIES[name].source();

export const includeFlags = (name) => [`-I${sourceOf(name)}/include`];

export const archiveOf = (name, hasThreads) => join(CLIENTS, name, `lib${name}${hasThreads ? '-mt' : ''}.a`);

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** Returns a command for each folder of sources, and the folders that they put their objects in. */
function planObjects(name, part, folders, flags) {
  const source = sourceOf(name);
  const common = [
    '-w',
    '-sUSE_SDL=0',
    '-DSDL_LEAN_AND_MEAN',
    ...includeFlags(name),
    ...LIBRARIES[name].flags(source),
  ];
  return words(folders)
    .filter(Boolean)
    .map((folder, index) => {
      const into = join(CLIENTS, name, 'objects', `${part}-${index}`);
      const files = filesIn(join(source, 'src', folder), '.c');
      mkdirSync(into, { recursive: true });
      return { into, command: ['env', '-C', into, 'emcc', '-c', ...common, ...flags, ...files] };
    });
}

/** Builds the library's two archives, with threads and without, unless they are there. */
export async function buildLibrary(name) {
  if (existsSync(archiveOf(name, false))) {
    return;
  }
  console.log(`Building ${name}`);
  rmSync(join(CLIENTS, name), { recursive: true, force: true });
  mkdirSync(join(CLIENTS, name), { recursive: true });
  if (name === 'SDL3') {
    writeFileSync(join(CLIENTS, name, 'SDL_build_config.h'), SDL3_CONFIG);
  }
  const { core, rest } = LIBRARIES[name];
  const shared = planObjects(name, 'rest', rest, ['-O0', '-pthread']);
  const threaded = planObjects(name, 'threaded', core && `${core} thread/pthread`, ['-O1', '-pthread']);
  const unthreaded = planObjects(name, 'unthreaded', core && `${core} thread/generic`, ['-O1']);
  await runAll([...threaded, ...unthreaded, ...shared].map(({ command }) => command));
  for (const own of [threaded, unthreaded]) {
    const archive = archiveOf(name, own === threaded);
    run('emar', 'qcs', `${archive}.new`, ...[...own, ...shared].flatMap(({ into }) => filesIn(into, '.o')));
    renameSync(`${archive}.new`, archive);
  }
  rmSync(join(CLIENTS, name, 'objects'), { recursive: true });
}
