// Playwright's global setup: one folder for the outside applications, so that both browsers hear one build.

import { makeBuildFolder } from './outside.js';

export default function openBuildFolder() {
  if (process.env.SLUICE_BUILD_FOLDER) {
    return undefined; // `npm test` has made one, and builds in it ahead of the tests.
  }
  const { folder, remove } = makeBuildFolder();
  process.env.SLUICE_BUILD_FOLDER = folder;
  return remove;
}
