// Makes dist/, which is what the npm package holds.
//
// It is kept in the repository, so that an install from git needs no compiler and runs no script. A hash of its sources
// tells when it must be made again.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { setUpForPackage } from './setup.js';
import { quit, ROOT, run, runQuietly } from './shell.js';

const DIST = join(ROOT, 'dist');
const STAMP = join(DIST, 'sources.sha256');

function hashSources() {
  const folders = [
    'include/sluice',
    'src/core',
    'src/dsp',
    'src/player',
    'web/host',
    'web/package',
    'web/playwright',
    'web/playwright/analysis',
    'web/playwright/page',
    'worklet',
    'worklet/shared',
  ];
  const files = folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .sort()
      .map((name) => `${folder}/${name}`),
  );
  const hash = createHash('sha256');
  for (const path of [...files, 'src/base/arith.h', 'src/streamer/wav_header.c', 'scripts/lib/package.js']) {
    hash.update(
      /\.(c|h|js|txt)$/.test(path) ? readFileSync(join(ROOT, path), 'utf8').replaceAll('\r', '') : '',
    );
  }
  return hash.digest('hex');
}

const isPackageCurrent = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8').trim() === hashSources();

export function checkPackage() {
  if (!isPackageCurrent()) {
    quit('dist/ is older than its sources. Run `npm run build`, and commit the result.');
  }
}

/**
 * @param {string} entry
 * @param {string} outfile
 * @param {Record<string, string>} [define]
 * @param {string} [banner] Code to put first, as it is.
 */
export async function bundle(entry, outfile, define, banner = '') {
  const { build } = await import('esbuild'); // Only now, since setup may have just installed it.
  await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    define,
    banner: { js: banner },
    tsconfigRaw: {},
  });
}

/**
 * @param {string} name
 * @returns {Promise<Uint8Array>} What a bundler makes of an application that imports only this from the package.
 */
export async function bundleAlone(name) {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    stdin: { contents: `export { ${name} } from './index.js';`, resolveDir: DIST },
    bundle: true,
    format: 'esm',
    minify: true,
    write: false,
    tsconfigRaw: {},
  });
  return outputFiles[0].contents;
}

/** Makes sluice-audio/playwright. It runs in tests only, so it is left readable for their stack traces. */
async function bundlePlaywrightKit() {
  const { build } = await import('esbuild');
  const common = { absWorkingDir: ROOT, bundle: true, target: 'es2022', tsconfigRaw: {} };
  const tap = await build({ ...common, entryPoints: ['worklet/tap.js'], minify: true, write: false });
  await build({
    ...common,
    entryPoints: ['web/playwright/page/index.js'],
    outfile: 'dist/playwright/page.js',
    define: { TAP_WORKLET_SOURCE: JSON.stringify(tap.outputFiles[0].text) },
  });
  await build({
    ...common,
    entryPoints: ['web/playwright/index.js'],
    outfile: 'dist/playwright/index.js',
    format: 'esm',
    platform: 'node',
    // The kit resamples with the package beside it. The name would be open to the `paths` of a user's tsconfig.json.
    plugins: [
      {
        name: 'package',
        setup: ({ onResolve }) =>
          onResolve({ filter: /^sluice-audio$/ }, () => ({ path: '../index.js', external: true })),
      },
    ],
  });
}

/** Does nothing if it is current. */
export async function buildPackage() {
  if (isPackageCurrent()) {
    return;
  }
  console.log('Building the package in dist/');
  setUpForPackage();

  runQuietly(
    'cmake',
    '-S',
    'src/player',
    '-B',
    'build/package',
    '--toolchain',
    join(ROOT, 'cmake/emscripten-toolchain.cmake'),
  );
  runQuietly('cmake', '--build', 'build/package', '--parallel', '2');

  // A server's gzip does poorly on base64, so the engine is compressed first. It also comes first in the file, because
  // base64 in the middle of code spoils the compression of both.
  const engine = execFileSync('zopfli', ['-c', join(ROOT, 'build/package/engine.wasm')]);
  rmSync(DIST, { recursive: true, force: true });
  await bundle('worklet/package.js', 'dist/worklet.js');
  await bundle(
    'web/package/index.js',
    'dist/index.js',
    { WORKLET_SOURCE: JSON.stringify(readFileSync(join(DIST, 'worklet.js'), 'utf8')) },
    `const ENGINE_BASE64="${engine.toString('base64')}";`,
  );
  await bundlePlaywrightKit();
  run('npx', 'tsc', '--project', 'web/package');
  run('npx', 'tsc', '--project', 'web/playwright/types.tsconfig.json');
  writeFileSync(STAMP, `${hashSources()}\n`);
}
