// npm run build

import { buildDemo } from './lib/cmake.js';
import { setUpForBuild } from './lib/setup.js';

setUpForBuild();
await buildDemo();
