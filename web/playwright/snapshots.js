// Keeps recordings as snapshots, by the rules that Playwright has for screenshots.

import { existsSync } from 'node:fs';
import { relative } from 'node:path';

import { loadSound } from './files.js';
import { Recording } from './recording.js';
import { currentTest, runner } from './runner.js';
import { judgeSimilarity } from './verdicts.js';

/** @type {WeakMap<object, number>} How many snapshots with no name each test has had. */
const unnamedCounts = new WeakMap();

/**
 * @param {import('@playwright/test').TestInfo} testInfo
 * @param {string | undefined} name
 */
function findPath(testInfo, name) {
  if (name !== undefined) {
    return testInfo.snapshotPath(/\.wav$/i.test(name) ? name : `${name}.wav`);
  }
  const count = (unnamedCounts.get(testInfo) ?? 0) + 1;
  unnamedCounts.set(testInfo, count);
  const title = testInfo.titlePath
    .slice(1)
    .join(' ')
    .replace(/[^\p{L}\p{N}]+/gu, '-');
  return testInfo.snapshotPath(`${[...title].slice(0, 50).join('')}-${count}.wav`);
}

/**
 * @param {import('./analysis/level.js').Sound} sound
 * @param {object} request
 * @param {string | undefined} request.name
 * @param {unknown} request.options
 * @param {boolean} request.isNot Such an assertion writes nothing.
 * @returns {Promise<import('./verdicts.js').Verdict & { reference?: import('./analysis/level.js').Sound }>}
 */
export async function judgeSnapshot(sound, { name, options, isNot }) {
  const testInfo = currentTest();
  if (!testInfo) {
    throw new Error(
      'toMatchSoundSnapshot() works only within a test of the Playwright runner. Use toSoundLike().',
    );
  }
  const path = findPath(testInfo, name);
  const shortPath = relative('.', path);
  const expected = `sound like the snapshot ${shortPath}`;
  if (testInfo.project.ignoreSnapshots) {
    return { pass: !isNot, expected, found: 'snapshots are ignored' };
  }
  const mode = isNot ? 'none' : testInfo.config.updateSnapshots;
  const write = async () => {
    await new Recording(sound).save(path);
    return { pass: true, expected, found: 'the snapshot has been written' };
  };

  if (!existsSync(path)) {
    if (mode === 'none') {
      return { pass: isNot, expected, found: 'no such snapshot. Run with --update-snapshots to write it' };
    }
    if (mode !== 'all' && mode !== 'changed') {
      // The test fails, and goes on to write its other snapshots.
      runner?.expect
        .soft(false, `There was no snapshot ${shortPath}, so it has been written. Listen to it.`)
        .toBe(true);
    }
    return write();
  }
  if (mode === 'all') {
    return write();
  }
  const reference = await loadSound(path);
  const verdict = judgeSimilarity(
    sound,
    { sound: reference, name: `the snapshot ${shortPath}`, isExcerpt: true },
    options,
  );
  return !verdict.pass && mode === 'changed' ? write() : { ...verdict, reference };
}
