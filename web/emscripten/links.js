// Reads the structs through which C hands its functions and buffers to JavaScript.

/**
 * @typedef {object} Program
 * @property {WebAssembly.Module} [module] Only a threaded program keeps it.
 * @property {WebAssembly.Memory} memory
 * @property {(signature: string, pointer: number, args: number[]) => number} call Calls a C function.
 * @property {boolean} hasExited No function may be called once it is true.
 * @property {Record<string, unknown>} [imports] The imports of a threaded program, by their names in the module.
 * @property {Record<string, unknown>} [exports] Its exports, if it is linked with STACK_OVERFLOW_CHECK=2.
 * @property {unknown} [setStackLimits] The export that sets the bounds of that check.
 * @property {string} [workletUrl] Where the page serves sluice-worklet.js.
 */

/**
 * @typedef {object} Transport How blocks get to the audio thread: threaded.js or relay.js.
 * @property {string} processorName
 * @property {() => object} processorOptions Makes the options for a new processor.
 * @property {(node: AudioWorkletNode, host: import('../host/host.js').Host) => void} attach
 * @property {() => void} sleep
 * @property {() => number} latencyFrames The latency that the transport adds to the context's.
 */

/** The 32-bit fields of `page_link` in src/device/webaudio.c, in order. */
export const PAGE_FIELDS = [
  'bus',
  'transport',
  'updateRequests',
  'requests',
  'report',
  'reportInput',
  'addDevice',
  'reportDevices',
  'text',
  'messageSize',
  'nameSize',
];

/** The 32-bit fields of `sluice_bus_link` in src/device/bus.h, in order. */
export const BUS_FIELDS = [
  'capture',
  'render',
  'recoverFromTrap',
  'bus',
  'busFrames',
  'maxChannels',
  'inputCount',
  'fault',
  'faultSize',
];

/**
 * @param {WebAssembly.Memory} memory
 * @param {number} address
 * @param {string[]} fields
 * @returns {Record<string, number>}
 */
export function readLink(memory, address, fields) {
  const words = new Uint32Array(memory.buffer, address >>> 0, fields.length);
  return Object.fromEntries(fields.map((name, index) => [name, words[index]]));
}

/**
 * Stores a C string, cut between characters if it is too long.
 *
 * @param {WebAssembly.Memory} memory
 * @param {number} address
 * @param {number} size
 * @param {string} text
 */
export function writeString(memory, address, size, text) {
  const bytes = new Uint8Array(size); // Not every browser encodes straight into shared memory.
  new TextEncoder().encodeInto(text, bytes.subarray(0, size - 1));
  new Uint8Array(memory.buffer, address, size).set(bytes);
}
