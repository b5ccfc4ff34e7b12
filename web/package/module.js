// The engine's WebAssembly. It is part of the bundle, so that no bundler can lose it.

import { Engine, IMPORTS } from '../../worklet/shared/engine.js';
import { FORMATS } from '../../worklet/shared/formats.js';

/**
 * @typedef {object} CompiledEngine
 * @property {WebAssembly.Module} module Each worklet instantiates it.
 * @property {Engine} engine The page's own instance. It plays nothing, but designs filters and makes WAV headers.
 */

/** @type {Promise<CompiledEngine> | undefined} */
let compiling;

async function unpack() {
  const packed = Uint8Array.from(atob(ENGINE_BASE64), (letter) => letter.charCodeAt(0));
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  writer.write(packed);
  writer.close();
  return new Response(readable).arrayBuffer();
}

/** @returns {Promise<CompiledEngine>} */
export function compileEngine() {
  return (compiling ??= unpack()
    .then((bytes) => WebAssembly.instantiate(bytes, IMPORTS))
    .then(({ module, instance }) => ({ module, engine: new Engine(instance) }))
    .catch((cause) => {
      const cure = /CSP|Content.Security.Policy/i.test(cause)
        ? "a Content-Security-Policy must allow 'wasm-unsafe-eval' in script-src"
        : 'it needs a browser with WebAssembly SIMD and DecompressionStream';
      throw new Error(`the engine did not compile; ${cure} (${cause})`, { cause });
    }));
}

/**
 * @param {import('./chunks.js').Layout} layout
 * @param {number} frames
 * @returns {Promise<import('../../worklet/shared/formats.js').Bytes>}
 */
export async function makeWavHeader({ format, sampleRate, channels, speakerMask }, frames) {
  const { engine } = await compileEngine();
  const size = engine.c.wavHeader(FORMATS[format].code, sampleRate, channels, speakerMask, frames);
  if (size === 0) {
    throw new RangeError('a WAV file cannot pass 4 GiB');
  }
  return engine.stagingBytes(size).slice();
}
