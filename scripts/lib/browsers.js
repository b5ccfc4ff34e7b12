// Finds the browsers that the tests drive.

import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';

import { findProgram } from './shell.js';

const BROWSERS = {
  chromium: { setting: 'SLUICE_CHROMIUM', programs: ['chromium', 'chromium-browser', 'google-chrome'] },
  firefox: { setting: 'SLUICE_FIREFOX', programs: ['firefox-esr', 'firefox'] },
};

/**
 * A snap, or Ubuntu's script that starts one, cannot reach the tests' sound server in the temporary folder.
 *
 * @param {string} path
 */
function isSnap(path) {
  const isScript = statSync(path).size < 65536;
  return (
    realpathSync(path).endsWith('/snap') || (isScript && readFileSync(path, 'utf8').includes('/snap/bin/'))
  );
}

/**
 * @param {keyof typeof BROWSERS} name
 * @returns {string | undefined} The system's own browser, if it has one that will do.
 */
export function findBrowser(name) {
  const { setting, programs } = BROWSERS[name];
  const paths = programs.map((program) => findProgram(program));
  return process.env[setting] || paths.find((path) => path && !isSnap(path));
}

/**
 * @param {keyof typeof BROWSERS} name
 * @returns {Promise<boolean>} Whether there is either that or Playwright's build of it.
 */
export async function hasBrowser(name) {
  return Boolean(findBrowser(name)) || existsSync((await import('@playwright/test'))[name].executablePath());
}
