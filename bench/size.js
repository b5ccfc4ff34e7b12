// What a page downloads: the package, and what Sluice adds to a C program.

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

import { buildPackage, bundleAlone } from '../scripts/lib/package.js';
import { ROOT } from '../scripts/lib/shell.js';
import { build } from './lib/build.js';
import { printTable } from './lib/report.js';

const FRONT_DOORS = ['stream', 'starboard', 'streamer', 'filter'];

/** Examples, and the one front door that each uses. */
const PROGRAMS = { first_sound: 'stream', starboard_tone: 'starboard' };

/** @param {string[]} paths */
function weigh(paths) {
  const files = paths.map((path) => readFileSync(path));
  /** @type {(parts: Buffer[]) => number} */
  const total = (parts) => parts.reduce((sum, { length }) => sum + length, 0);
  return { raw: total(files), gzipped: total(files.map((file) => gzipSync(file))) };
}

/**
 * @param {string} program Its path, with no ending. A new Emscripten makes no file for its workers.
 */
const weighProgram = (program) =>
  weigh([`${program}.js`, `${program}.wasm`, ...[`${program}.worker.js`].filter(existsSync)]);

/**
 * @param {string} door
 * @returns {string[]} The functions that its folder defines for others to call.
 */
function functionsOf(door) {
  const folder = join(ROOT, 'src', door);
  return readdirSync(folder)
    .filter((name) => name.endsWith('.c'))
    .flatMap((name) => [
      ...readFileSync(join(folder, name), 'utf8').matchAll(/^(?!static)\w[^(\n]*\b((?:sluice_|Sb)\w+)\(/gm),
    ])
    .map((match) => match[1]);
}

/**
 * @param {string} program
 * @returns {string[]} Those of which the linker has kept any function.
 */
function doorsIn(program) {
  const module = new WebAssembly.Module(readFileSync(`${program}_named.wasm`));
  const names = Buffer.from(WebAssembly.Module.customSections(module, 'name')[0]);
  /** @type {(name: string) => boolean} Each name follows its length. */
  const isLinked = (name) => names.includes(String.fromCharCode(name.length) + name);
  return FRONT_DOORS.filter((door) => functionsOf(door).some(isLinked));
}

/** @returns {Promise<import('./lib/report.js').Figures>} */
export default async function benchmark() {
  await buildPackage();
  const folder = build('wasm', 'bare', ...Object.keys(PROGRAMS).flatMap((name) => [name, `${name}_named`]));
  const entry = weigh([join(ROOT, 'dist/index.js')]);
  const player = await bundleAlone('openOutput');
  const output = { raw: player.length, gzipped: gzipSync(player).length };
  const bare = weighProgram(join(folder, 'bare'));
  const programs = Object.entries(PROGRAMS).map(([name, door]) => {
    const { raw, gzipped } = weighProgram(join(folder, name));
    const doors = doorsIn(join(folder, name));
    assert.ok(doors.includes(door), `no function of its own front door was found in ${name}`);
    return { name: `${name}.c grows by`, raw: raw - bare.raw, gzipped: gzipped - bare.gzipped, doors };
  });

  printTable(
    [
      { name: 'The package', ...entry, doors: [] },
      { name: 'openOutput alone', ...output, doors: [] },
      ...programs,
    ].map(({ name, raw, gzipped, doors }) => ({
      What: name,
      'Bytes, gzipped': gzipped.toLocaleString('en'),
      Plain: raw.toLocaleString('en'),
      'Front doors linked': doors.join(', '),
    })),
  );
  return {
    packageBytes: entry.gzipped,
    openOutputBytes: output.gzipped,
    programGrowthBytes: Math.max(...programs.map(({ gzipped }) => gzipped)),
    unusedDoorsLinked: programs.reduce((count, { doors }) => count + doors.length - 1, 0),
  };
}
