// Playwright's global setup: one folder for the outside applications, so that both browsers hear one build.

import { makeWorkshop } from './outside.js';

export default function openWorkshop() {
  if (process.env.SLUICE_WORKSHOP) {
    return undefined; // `npm test` has made one, and builds in it ahead of the tests.
  }
  const { folder, remove } = makeWorkshop();
  process.env.SLUICE_WORKSHOP = folder;
  return remove;
}
