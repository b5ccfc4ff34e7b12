// Builds the outside applications in SLUICE_BUILD_FOLDER, where their tests will find them.

import { buildApp } from './outside.js';

for (const name of ['O0', 'O3', 'Oz', 'threaded', 'unthreaded']) {
  buildApp(process.env.SLUICE_BUILD_FOLDER, name);
}
