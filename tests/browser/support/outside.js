// Builds tests/browser/app in a temporary folder, as someone with only CMake and a compiler would.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

import { ROOT } from '../../../scripts/lib/shell.js';

const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><button>Start</button><script src="app.js"></script>';

// See the wasm preset.
const env = { ...process.env, NODE_PATH: `${process.env.NODE_PATH ?? ''}${delimiter}/usr/share/nodejs` };

/** Returns the build folder, and a function that removes it all. */
export function buildApp({ emscripten, installed, flags, linkFlags = '' }) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-app-'));
  const run = (...command) => execFileSync(command[0], command.slice(1), { cwd: folder, env, stdio: 'pipe' });
  const build = (source, output, ...options) => {
    const flagOptions = [
      `-DCMAKE_C_FLAGS=${flags}`,
      `-DCMAKE_CXX_FLAGS=${flags}`,
      `-DCMAKE_EXE_LINKER_FLAGS=${linkFlags}`,
    ];
    run(...(emscripten ? ['emcmake'] : []), 'cmake', '-S', source, '-B', output, ...flagOptions, ...options);
    run('cmake', '--build', output, '--parallel', '2');
  };

  cpSync(join(ROOT, 'tests/browser/app'), join(folder, 'app'), { recursive: true });
  if (installed) {
    build(ROOT, 'library', '-DCMAKE_INSTALL_LIBDIR=lib');
    run('cmake', '--install', 'library', '--prefix', join(folder, 'prefix'));
    rmSync(join(folder, 'library'), { recursive: true });
    renameSync(join(folder, 'prefix'), join(folder, 'moved here'));
    build('app', 'out', `-Dsluice_DIR=${join(folder, 'moved here/lib/cmake/sluice')}`);
  } else {
    build('app', 'out', `-DSLUICE_SOURCE=${ROOT}`);
  }
  writeFileSync(join(folder, 'out/index.html'), PAGE);
  return { output: join(folder, 'out'), remove: () => rmSync(folder, { recursive: true }) };
}
