// Joins a Host to src/device/webaudio.c.

import { Host } from '../host.js';

/**
 * @typedef {object} Program
 * @property {WebAssembly.Module} module
 * @property {WebAssembly.Memory} memory
 * @property {(signature: string, pointer: number, args: number[]) => void} call Calls a C function.
 */

/** The words of a `page_link`, in order. */
const LINK_FIELDS = [
  'setStack',
  'stackTop',
  'stackBottom',
  'enter',
  'render',
  'abandon',
  'bus',
  'busFrames',
  'maxChannels',
  'report',
  'message',
  'messageSize',
];

/**
 * @param {WebAssembly.Memory} memory
 * @param {number} address
 * @returns {Record<string, number>}
 */
function readLink(memory, address) {
  const words = new Uint32Array(memory.buffer, address >>> 0, LINK_FIELDS.length);
  return Object.fromEntries(LINK_FIELDS.map((name, index) => [name, words[index]]));
}

/**
 * Stores a C string, cut between characters if it is too long.
 *
 * @param {WebAssembly.Memory} memory
 * @param {number} address
 * @param {number} size
 * @param {string} text
 */
function writeString(memory, address, size, text) {
  const bytes = new Uint8Array(size); // Not every browser encodes straight into shared memory.
  new TextEncoder().encodeInto(text, bytes.subarray(0, size - 1));
  new Uint8Array(memory.buffer, address, size).set(bytes);
}

/**
 * @param {Program} program
 * @param {number} linkAddress
 * @param {string} processorSource
 * @returns {(wanted: boolean) => void} Tells the host whether any stream is open.
 */
export function connect({ module, memory, call }, linkAddress, processorSource) {
  const link = readLink(memory, linkAddress);
  const processorOptions = Object.assign({ module, memory }, link);
  const host = new Host({ processorSource, processorOptions, maxChannels: link.maxChannels }, (status) => {
    if (status.message) {
      writeString(memory, link.message, link.messageSize, status.message);
    }
    call('viiiii', link.report, [
      status.state,
      status.sampleRate,
      status.channelCount,
      status.latencyFrames,
      status.result,
    ]);
  });
  // The caller may hold the engine's locks, and the host calls back into C. A microtask runs once the caller
  // has returned, and still within its gesture.
  return (wanted) => queueMicrotask(() => host.wantSound(wanted));
}
