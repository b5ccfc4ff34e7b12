// npm start: builds the demo and serves it. PORT chooses the port; otherwise it is 8080, or any if that is taken.

import { buildDemo, DEMO_FOLDER } from './lib/cmake.js';
import { serve } from './lib/server.js';
import { setUpForBuild } from './lib/setup.js';
import { quit } from './lib/shell.js';

setUpForBuild();
await buildDemo();

const { PORT } = process.env;
const { url } = await serve(DEMO_FOLDER, Number(PORT || 8080)).catch((error) =>
  PORT ? quit(`Cannot serve on PORT=${PORT}: ${error.message}`) : serve(DEMO_FOLDER, 0),
);
console.log(`\nThe demo is at ${url} (Ctrl+C stops it)`);
