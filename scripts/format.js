// npm run format

import { cFiles } from './lib/lint.js';
import { setUpForLint } from './lib/setup.js';
import { run } from './lib/shell.js';

setUpForLint();
run('clang-format', '-i', ...cFiles());
run('npx', 'prettier', '--write', '--log-level=warn', '.');
