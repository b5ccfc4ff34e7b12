// Gives commands to the kit's page side.

import { COMMANDS } from './protocol.js';

/**
 * @typedef {import('@playwright/test').Page} Page
 * @typedef {import('@playwright/test').Frame} Frame
 */

/**
 * This runs in the frame.
 *
 * @param {{ key: string, name: string, argument: unknown }} call
 */
export const runCommand = ({ key, name, argument }) =>
  /** @type {any} */ (globalThis)[Symbol.for(key)]?.[name](argument);

/**
 * @param {Frame} frame
 * @param {string} name One of those in page/commands.js.
 * @param {unknown} [argument]
 * @returns {Promise<any>}
 */
export const command = (frame, name, argument) =>
  frame.evaluate(runCommand, { key: COMMANDS, name, argument });

/**
 * A frame that is left or removed meanwhile has nothing more to be told, so its error is dropped.
 *
 * @param {Page} page
 * @param {string} name
 * @param {unknown} [argument]
 * @returns {Promise<any[]>} Each frame's answer.
 */
export function commandAll(page, name, argument) {
  // A lazy frame that has not begun to load has no URL, and would never answer.
  const frames = page.frames().filter((frame) => frame.url() !== '');
  return Promise.all(frames.map((frame) => command(frame, name, argument).catch(() => undefined)));
}

/**
 * @param {string} text
 * @returns {Float32Array} It has memory of its own, since a small Buffer would hold on to a whole pool.
 */
export const decodeSamples = (text) => new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);
