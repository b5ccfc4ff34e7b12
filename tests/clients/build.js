// Installs, downloads and builds all that the specs in this folder need, into build/clients.

import { setUpForTest } from '../../scripts/lib/setup.js';

await setUpForTest();
await (await import('./sdl/programs.js')).buildSdlPrograms(); // It is imported late, as it needs what setup installs.
(await import('./cobalt/tree.js')).buildCobaltTree();
