// Builds tests/browser/app in a temporary folder, as someone with only CMake and a compiler would.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { build as buildPreset } from '../../../scripts/lib/cmake.js';
import { prepareForEmscripten } from '../../../scripts/lib/emscripten.js';
import { ROOT } from '../../../scripts/lib/shell.js';

export const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><button>Start</button><script src="app.js"></script>';

/** npm installs it only on Linux for x86-64. Elsewhere those programs are linked without it. */
const CLOSURE = join(ROOT, 'node_modules/google-closure-compiler-linux/compiler');
const CLOSURE_FLAGS = existsSync(CLOSURE) ? '--closure 1 -sCLOSURE_WARNINGS=error' : '';

/** To save time, these build few programs, and install the library that a preset has compiled. */
const RUNTIME_BUILD = {
  flags: '-O3 -fexceptions',
  linkFlags: `${CLOSURE_FLAGS} -sSTACK_OVERFLOW_CHECK=2 -sEXIT_RUNTIME`,
  installed: true,
  target: 'runtime_app',
  recipe: 'emcc "$0/examples/first_sound.c" $(pkg-config --cflags --libs sluice) -o out/first_sound.js',
};

/** The tree's folder comes last, so that a starboard/ header of Sluice's would hide the tree's own. */
const COBALT_RECIPE = `em++ -std=c++17 -fno-exceptions -fno-rtti -sPROXY_TO_PTHREAD -DTREE=LATE \
  "$0/tests/cobalt/app.cc" "$0/tests/cobalt/tree/tree.cc" $(pkg-config --variable=source sluice-cobalt) \
  $(pkg-config --cflags --libs sluice-cobalt) -I "$0/tests/cobalt/tree" -o out/cobalt_app.js`;

/** A `recipe` is a shell command that builds with pkg-config in place of CMake. Its $0 is the checkout. */
const BUILDS = {
  native: {
    flags: '-O1',
    installed: true,
    isNative: true,
    recipe: 'c++ app/app.cpp $(pkg-config --cflags --libs sluice) -o out/pkg_config_app',
  },
  O0: {
    flags: '-O0',
    linkFlags: '-sASSERTIONS=2 -sSTACK_OVERFLOW_CHECK=2',
    options: ['-DWITH_FIRST_SOUND=ON'],
  },
  O3: { flags: '-O3', installed: true },
  Oz: {
    flags: '-Oz -flto',
    linkFlags: '-sMODULARIZE -sEXPORT_ES6 -sDYNAMIC_EXECUTION=0',
    options: ['-DWITHOUT_OBOE=ON'],
  },
  threaded: { ...RUNTIME_BUILD, preset: 'wasm', recipe: `${RUNTIME_BUILD.recipe} && ${COBALT_RECIPE}` },
  unthreaded: { ...RUNTIME_BUILD, preset: 'unthreaded' },
};

prepareForEmscripten();
process.env.EM_CLOSURE_COMPILER = CLOSURE;

/** Returns a new folder to build in, and a function that removes it. */
export function makeBuildFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-app-'));
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}

/** Returns the folder of the programs. A build that is already in `buildFolder` is used again. */
export function buildApp(buildFolder, name) {
  const {
    isNative,
    installed,
    preset,
    recipe,
    target = 'all',
    flags,
    linkFlags = '',
    options: appOptions = [],
  } = BUILDS[name];
  const folder = join(buildFolder, name);
  const output = join(folder, 'out');
  if (existsSync(join(output, 'index.html'))) {
    return output;
  }
  const run = (...command) => execFileSync(command[0], command.slice(1), { cwd: folder, stdio: 'pipe' });
  const build = (source, into, ...options) => {
    const flagOptions = [
      `-DCMAKE_C_FLAGS=${flags}`,
      `-DCMAKE_CXX_FLAGS=${flags}`,
      `-DCMAKE_EXE_LINKER_FLAGS=${linkFlags}`,
    ];
    run(...(isNative ? [] : ['emcmake']), 'cmake', '-S', source, '-B', into, ...flagOptions, ...options);
    run('cmake', '--build', into, '--target', target, '--parallel', '2');
  };

  cpSync(join(ROOT, 'tests/browser/app'), join(folder, 'app'), { recursive: true });
  if (installed) {
    if (preset) {
      buildPreset(preset, 'sluice_installed');
    } else {
      build(ROOT, 'library', '-DCMAKE_INSTALL_LIBDIR=lib');
    }
    run(
      'cmake',
      '--install',
      preset ? join(ROOT, 'build', preset) : 'library',
      '--prefix',
      join(folder, 'prefix'),
    );
    rmSync(join(folder, 'library'), { recursive: true, force: true });
    renameSync(join(folder, 'prefix'), join(folder, 'moved'));
    if (recipe) {
      mkdirSync(output);
      run('sh', '-c', `export PKG_CONFIG_PATH="$PWD/moved/lib/pkgconfig"; ${recipe}`, ROOT);
    }
    renameSync(join(folder, 'moved'), join(folder, 'moved here'));
    build('app', 'out', `-Dsluice_DIR=${join(folder, 'moved here/lib/cmake/sluice')}`);
  } else {
    build('app', 'out', `-DSLUICE_SOURCE=${ROOT}`, ...appOptions);
  }
  for (const program of ['cobalt_app', 'oboe_app', 'runtime_app', 'first_sound']) {
    writeFileSync(join(output, `${program}.html`), PAGE.replace('app.js', `${program}.js`));
  }
  writeFileSync(join(output, 'modules.html'), PAGE.replace('"app.js"', '"modules.js" type="module"'));
  cpSync(join(folder, 'app/modules.js'), join(output, 'modules.js'));
  writeFileSync(join(output, 'index.html'), PAGE);
  return output;
}

/** Copies tests/browser/site, and installs the package there from `npm pack`. Returns the folder. */
export function installSite(buildFolder) {
  const folder = join(buildFolder, 'site');
  if (!existsSync(folder)) {
    const npm = (...args) =>
      execFileSync('npm', [...args, '--silent'], { cwd: folder, encoding: 'utf8' }).trim();
    cpSync(join(ROOT, 'tests/browser/site'), folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    npm('install', '--offline', '--no-audit', `./${npm('pack', ROOT)}`);
  }
  return folder;
}
