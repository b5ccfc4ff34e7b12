// Samples and files cross between the page and the test as base64, which Playwright passes on fastest.

/** @param {Float32Array} samples */
export function toBase64(samples) {
  const bytes = /** @type {any} */ (new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
  return bytes.toBase64?.() ?? btoa(Array.from(bytes, (byte) => String.fromCharCode(Number(byte))).join(''));
}

/**
 * @param {string} text
 * @returns {ArrayBuffer}
 */
export function fromBase64(text) {
  const native = /** @type {any} */ (Uint8Array).fromBase64?.(text);
  return (native ?? Uint8Array.from(atob(text), (character) => character.charCodeAt(0))).buffer;
}
