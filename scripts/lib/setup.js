// Installs what a command needs on Debian and Ubuntu, and names it elsewhere. What is there is left alone.

import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

import { hasBrowser } from './browsers.js';
import { findProgram, outputOf, quit, ROOT, run, runQuietly } from './shell.js';

/**
 * @typedef {object} Need
 * @property {string} name
 * @property {string[]} packages Debian's.
 * @property {() => unknown} isMet
 */

/**
 * @param {string} name
 * @param {string} program
 * @param {string[]} packages
 * @returns {Need}
 */
const programNeed = (name, program, ...packages) => ({ name, packages, isMet: () => findProgram(program) });

/**
 * @param {string} name
 * @param {string} header
 * @param {string[]} packages
 * @returns {Need}
 */
const libraryNeed = (name, header, ...packages) => ({
  name,
  packages,
  isMet: () => outputOf('cc', '-E', '-include', header, '-x', 'c', '/dev/null'),
});

const COMPILER = programNeed('a C and C++ compiler', 'c++', 'build-essential');

const FOR_BUILD = [
  programNeed('CMake', 'cmake', 'cmake'),
  programNeed('make', 'make', 'make'),
  programNeed('Emscripten', 'emcc', 'emscripten'),
];

const FOR_LINT = [
  programNeed('clang-format', 'clang-format', 'clang-format'),
  programNeed('clang-tidy', 'clang-tidy', 'clang-tidy'),
];

/** @type {Need[]} */
const FOR_TEST = [
  ...FOR_BUILD,
  ...FOR_LINT,
  COMPILER,
  programNeed('git', 'git', 'git'),
  programNeed('pkg-config', 'pkg-config', 'pkg-config'),
  programNeed('sox', 'sox', 'sox'),
  programNeed('eSpeak NG', 'espeak-ng', 'espeak-ng'),
  programNeed('PulseAudio', 'pulseaudio', 'pulseaudio'),
  programNeed("PulseAudio's parec", 'parec', 'pulseaudio-utils'),
  programNeed('Xvfb', 'Xvfb', 'xvfb'),
  programNeed(
    "WebKitGTK's driver",
    'WebKitWebDriver',
    'webkit2gtk-driver',
    'gstreamer1.0-plugins-base',
    'gstreamer1.0-plugins-good',
  ),
  libraryNeed('cmocka', 'cmocka.h', 'libcmocka-dev'),
  libraryNeed('libsndfile', 'sndfile.h', 'libsndfile1-dev'),
];

const FOR_NATIVE_BENCH = [
  COMPILER,
  libraryNeed('libsoxr', 'soxr.h', 'libsoxr-dev'),
  libraryNeed('libsamplerate', 'samplerate.h', 'libsamplerate0-dev'),
];

/** @returns {'debian' | 'ubuntu' | undefined} The system, or the one that it derives from. */
function systemFamily() {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  const ids = release.match(/^ID(_LIKE)?=.*$/gm)?.join() ?? '';
  return /** @type {const} */ (['ubuntu', 'debian']).find((id) => ids.includes(id) && findProgram('apt-get'));
}

/** @param {string[]} args */
function aptGet(...args) {
  const command = [
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-q',
    '-o',
    'DPkg::Lock::Timeout=120',
    ...args,
  ];
  if (process.getuid?.() === 0) {
    run('env', ...command);
  } else {
    run('sudo', 'env', ...command);
  }
}

/** @param {Need[]} needs */
function meet(needs) {
  const missing = needs.filter((need) => !need.isMet());
  if (missing.length === 0) {
    return;
  }
  const names = missing.map((need) => need.name).join(', ');
  if (!systemFamily()) {
    quit(`Please install these and put them on PATH, then try again: ${names}.`);
  }
  const packages = missing.flatMap((need) => need.packages);
  console.log(`Installing what is missing: ${names} (apt-get install ${packages.join(' ')})`);
  aptGet('update');
  // --no-remove: a desktop's own sound server must not be swapped for the tests' one.
  aptGet('install', '--yes', '--no-remove', '--no-install-recommends', ...packages);
}

/**
 * The packages are listed in dev/, because npm installs a git dependency's own development packages too. A link at
 * the top of the checkout lets every folder import them.
 */
function installNpmPackages() {
  if (process.versions.node.localeCompare('20.19', 'en', { numeric: true }) < 0) {
    quit(`Playwright and ESLint need Node.js 20.19 or later, and this is ${process.versions.node}.`);
  }
  /** @type {(path: string) => any} */
  const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});
  const modules = join(ROOT, 'node_modules');
  const wanted = Object.entries(readJson(join(ROOT, 'dev/package.json')).devDependencies);
  if (wanted.some(([name, version]) => readJson(join(modules, name, 'package.json')).version !== version)) {
    console.log('Installing what is missing: npm packages (npm ci --prefix dev)');
    run('npm', 'ci', '--prefix', 'dev', '--include=dev', '--no-audit', '--no-fund');
    rmSync(modules, { recursive: true, force: true });
    symlinkSync('dev/node_modules', modules);
  }
}

/**
 * Unpacks the system's source package of a library, unless it is there already. Few systems list any source
 * packages, so apt is given a list and an index of its own, made from the archives that the system uses.
 *
 * @param {string} name
 * @param {string} [release] The code name of the Debian release to take it from, if not from the system's own.
 * @returns {string} The folder that the source is in.
 */
export function fetchSourcePackage(name, release) {
  const folder = join(ROOT, 'build/sources', name);
  if (existsSync(folder)) {
    return folder;
  }
  if (!systemFamily() || (release && systemFamily() !== 'debian')) {
    quit(`Please unpack the source of ${name} into ${folder}, then try again.`);
  }
  meet([programNeed('dpkg-source', 'dpkg-source', 'dpkg-dev')]);
  console.log(`Fetching what is missing: the source of ${name} (apt-get source ${name})`);
  const work = `${folder}.apt`;
  rmSync(work, { recursive: true, force: true });
  mkdirSync(join(work, 'lists/partial'), { recursive: true });
  writeFileSync(join(work, 'sources.list'), sourceArchives(release));
  const options = [
    `Dir::Etc::SourceList=${work}/sources.list`,
    'Dir::Etc::SourceParts=-',
    `Dir::State::Lists=${work}/lists`,
    `Dir::Cache=${work}`,
    'APT::Sandbox::User=root', // Its own user may not write into the checkout.
  ].flatMap((option) => ['-o', option]);
  runQuietly('apt-get', ...options, 'update');
  runQuietly('env', '-C', work, 'apt-get', ...options, 'source', name);
  const [unpacked] = readdirSync(work).filter((entry) => entry.startsWith(`${name}-`));
  renameSync(join(work, unpacked), folder);
  rmSync(work, { recursive: true });
  return folder;
}

/**
 * @param {string} [release]
 * @returns {string} A sources list with the source packages of the system's own archives, or of `release` in its
 *   main archive.
 */
function sourceArchives(release) {
  const format = `deb-src $(REPO_URI) ${release ?? '$(RELEASE)'} $(COMPONENT)`;
  const origin = `Origin: ${systemFamily() === 'ubuntu' ? 'Ubuntu' : 'Debian'}`;
  const filters = ['Identifier: Packages', origin, ...(release ? ['Label: Debian', 'Component: main'] : [])];
  const list = () => outputOf('apt-get', 'indextargets', '--format', format, ...filters);
  if (!list()) {
    aptGet('update');
  }
  return `${[...new Set(list().split('\n'))].join('\n')}\n`;
}

export function setUpForBuild() {
  installNpmPackages();
  meet(FOR_BUILD);
}

/** Only a change to the package's sources needs this. */
export function setUpForPackage() {
  meet([programNeed('Zopfli', 'zopfli', 'zopfli')]);
}

export function setUpForGn() {
  meet([programNeed('GN', 'gn', 'generate-ninja'), programNeed('Ninja', 'ninja', 'ninja-build')]);
}

export function setUpForLint() {
  installNpmPackages();
  meet(FOR_LINT);
}

export function setUpForBench() {
  installNpmPackages();
  meet(FOR_BUILD);
}

export function setUpForNativeBench() {
  meet(FOR_NATIVE_BENCH);
}

export function setUpForSpeedBench() {
  meet([
    programNeed('sox', 'sox', 'sox'),
    programNeed('eSpeak NG', 'espeak-ng', 'espeak-ng'),
    {
      name: "PocketSphinx's and Sonic Pi's recordings",
      packages: ['pocketsphinx-testdata', 'sonic-pi-samples'],
      isMet: () => ['/usr/share/pocketsphinx/test/data', '/usr/share/sonic-pi/samples'].every(existsSync),
    },
  ]);
}

export function setUpForMatchersBench() {
  setUpForSpeedBench();
  meet([programNeed('FFmpeg', 'ffmpeg', 'ffmpeg')]);
}

export async function setUpForTest() {
  installNpmPackages();
  const needs = [...FOR_TEST];
  for (const name of /** @type {const} */ (['chromium', 'firefox'])) {
    if (await hasBrowser(name)) {
      continue;
    }
    if (systemFamily() === 'ubuntu') {
      console.log(`Installing what is missing: ${name} (Playwright's build, as Ubuntu has only a snap)`);
      run('npx', 'playwright', 'install', '--with-deps', name);
    } else {
      needs.push({ name, packages: [name === 'firefox' ? 'firefox-esr' : name], isMet: () => false });
    }
  }
  meet(needs);
}
