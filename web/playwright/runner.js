// Finds Playwright's test runner. It is optional: attachAudio() and the analysis work without it.

import { createRequire } from 'node:module';

/**
 * The runner refuses to be loaded from two places, so the copy that runs this process comes first. A static import would
 * fail where there is none, and an awaited one would keep CommonJS tests from loading the kit.
 *
 * @returns {typeof import('@playwright/test') | undefined}
 */
function loadRunner() {
  const script = process.argv[1] ?? '';
  for (const origin of [...(/[\\/]playwright[\\/]/.test(script) ? [script] : []), import.meta.url]) {
    const require = createRequire(origin);
    for (const name of ['@playwright/test', 'playwright/test']) {
      try {
        return require(name);
      } catch (error) {
        if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'MODULE_NOT_FOUND') {
          throw error;
        }
      }
    }
  }
  return undefined;
}

export const runner = loadRunner();

/** @returns {import('@playwright/test').TestInfo | undefined} Nothing, outside a test. */
export function currentTest() {
  try {
    return runner?.test.info();
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @returns {any} What stands in for one of the runner's exports. Any use of it is an error that says what to install.
 */
export function missingExport(name) {
  const fail = () => {
    throw new Error(
      `The \`${name}\` of sluice-audio/playwright needs the test runner: npm install -D @playwright/test`,
    );
  };
  return new Proxy(fail, { get: fail });
}
