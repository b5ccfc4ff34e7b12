// Serves a folder on loopback, with the headers that shared memory needs.

import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, resolve, sep } from 'node:path';

/** @type {Record<string, string>} */
const TYPES = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.wasm': 'application/wasm',
  '.wav': 'audio/wav',
};

export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/**
 * @param {string} folder
 * @param {string} url
 * @returns {Promise<{ type: string, body: Buffer }>} Rejects unless it is a file inside the folder.
 */
async function load(folder, url) {
  const name = decodeURIComponent(new URL(url, 'http://localhost').pathname);
  const path = join(folder, name.endsWith('/') ? `${name}index.html` : name);
  if (!path.startsWith(resolve(folder) + sep)) {
    throw new Error(`${name} is outside the folder`);
  }
  return { type: TYPES[extname(path)] ?? 'application/octet-stream', body: await readFile(path) };
}

/**
 * @param {string} folder An absolute path.
 * @param {number} port 0 for any that is free.
 * @param {Record<string, string>} [extraHeaders]
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export async function serve(folder, port, extraHeaders = ISOLATION) {
  const headers = { ...extraHeaders, 'Cache-Control': 'no-store' };
  const server = createServer((request, response) => {
    load(folder, request.url ?? '/').then(
      ({ type, body }) => response.writeHead(200, { ...headers, 'Content-Type': type }).end(body),
      () => response.writeHead(404, { ...headers, 'Content-Type': 'text/plain' }).end('Not found\n'),
    );
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${address.port}/`, close: () => server.close().closeAllConnections() };
}
