// The environment that Emscripten is run in, by these scripts and by all that they start.

import { delimiter } from 'node:path';

import { outputOf } from './shell.js';

export function prepareForEmscripten() {
  // Debian's Emscripten keeps acorn there, where only Debian's Node.js looks.
  process.env.NODE_PATH = `${process.env.NODE_PATH ?? ''}${delimiter}/usr/share/nodejs`;
  // A version manager's shim would double the time of each compilation.
  process.env.EMSDK_PYTHON ??= outputOf('python3', '-c', 'import sys; print(sys.executable)');
}
