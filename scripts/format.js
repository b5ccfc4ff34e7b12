// npm run format

import { C_PATTERNS, projectFiles } from './lib/lint.js';
import { setUpForLint } from './lib/setup.js';
import { run } from './lib/shell.js';

setUpForLint();
run('clang-format', '-i', ...projectFiles(...C_PATTERNS));
run('npx', 'prettier', '--write', '--log-level=warn', '.');
