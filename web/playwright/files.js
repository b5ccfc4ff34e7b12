// Turns what a test names as a sound into samples.

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

import { convertInterleaved } from './convert.js';
import { command, decodeSamples } from './frames.js';
import { checkSound } from './options.js';
import { MICROPHONE_RATE } from './protocol.js';
import { currentTest } from './runner.js';

/**
 * A path, a `file:` URL, the bytes of a file, or samples.
 *
 * @typedef {string | URL | Uint8Array | import('./analysis/level.js').Sound} SoundInput
 */

/**
 * A relative path starts from the working directory, as Playwright's do, or else from the test's own folder.
 *
 * @param {string | URL} file
 */
async function readSoundFile(file) {
  const testFile = currentTest()?.file;
  const folders = ['.', ...(testFile ? [dirname(testFile)] : [])];
  /** @type {(string | URL)[]} */
  const places = file instanceof URL ? [file] : folders.map((folder) => resolve(folder, file));
  const place = places.find((path) => existsSync(path));
  if (!place) {
    throw new Error(`There is no file ${[...new Set(places)].join(' or ')}.`);
  }
  return readFile(place);
}

/**
 * @param {SoundInput} input
 * @param {import('./frames.js').Page} [page] Its browser decodes all but WAV files.
 * @returns {Promise<import('./analysis/level.js').Sound>}
 */
export async function loadSound(input, page) {
  const isFile = typeof input === 'string' || input instanceof URL;
  if (!isFile && !(input instanceof Uint8Array)) {
    return checkSound(input);
  }
  const bytes = isFile ? await readSoundFile(input) : Buffer.from(input);
  const name = isFile ? String(input) : 'the bytes';
  let cause = 'only a WAV file can be read with no open page. Other files are decoded by the browser';
  try {
    if (bytes.toString('latin1', 0, 4) === 'RIFF') {
      return await convertInterleaved(bytes, undefined, { sampleRate: MICROPHONE_RATE, channels: 2 });
    }
  } catch (error) {
    cause = /** @type {Error} */ (error).message;
  }
  try {
    if (page && !page.isClosed()) {
      const channels = await command(page.mainFrame(), 'decode', bytes.toString('base64'));
      return { sampleRate: MICROPHONE_RATE, channels: channels.map(decodeSamples) };
    }
  } catch (error) {
    cause = `the browser says "${/** @type {Error} */ (error).message.split('\n')[0].replace(/^frame.evaluate: /, '')}"`;
  }
  throw new Error(`Cannot decode ${name}: ${cause}.`);
}
