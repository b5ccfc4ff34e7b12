// Joins a Host to src/device/webaudio.c.

import { Host } from '../host.js';
import { readWishes } from './wishes.js';

/**
 * @typedef {object} Program
 * @property {WebAssembly.Module} module
 * @property {WebAssembly.Memory} memory
 * @property {(signature: string, pointer: number, args: number[]) => void} call Calls a C function.
 */

/** The words of a `page_link`, in order. */
const PAGE_FIELDS = [
  'worklet',
  'renewWishes',
  'wishes',
  'report',
  'reportInput',
  'addDevice',
  'reportDevices',
  'text',
  'messageSize',
  'nameSize',
];

/** The words of a `sluice_worklet_link`, in order. */
const WORKLET_FIELDS = [
  'setStack',
  'stackTop',
  'stackBottom',
  'enter',
  'probe',
  'capture',
  'render',
  'abandon',
  'bus',
  'busFrames',
  'maxChannels',
  'inputCount',
  'clockOffset',
  'fault',
  'faultSize',
];

/**
 * @param {WebAssembly.Memory} memory
 * @param {number} address
 * @param {string[]} fields
 * @returns {Record<string, number>}
 */
function readLink(memory, address, fields) {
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
function writeString(memory, address, size, text) {
  const bytes = new Uint8Array(size); // Not every browser encodes straight into shared memory.
  new TextEncoder().encodeInto(text, bytes.subarray(0, size - 1));
  new Uint8Array(memory.buffer, address, size).set(bytes);
}

/**
 * @param {Program} program
 * @param {Record<string, number>} link
 * @returns {import('../host.js').Reports}
 */
function reportTo({ memory, call }, link) {
  /** @type {(pointer: number, args: number[]) => void} */
  const send = (pointer, args) => call(`v${'i'.repeat(args.length)}`, pointer, args);
  /** @type {(pointer: number, args: number[], outcome: { result: number, message: string }) => void} */
  const sendOutcome = (pointer, args, outcome) => {
    writeString(memory, link.text, link.messageSize, outcome.message);
    send(pointer, args.concat(outcome.result));
  };
  return {
    status(status) {
      const format = [status.sampleRate, status.channelCount, status.burstFrames, status.latencyFrames];
      sendOutcome(link.report, [status.state].concat(format, status.outputId), status);
    },
    input: (status) =>
      sendOutcome(link.reportInput, [status.port, status.serial, status.latencyFrames], status),
    devices(devices) {
      for (const device of devices) {
        writeString(memory, link.text, link.nameSize, device.name);
        send(link.addDevice, [device.id, device.direction]);
      }
      send(link.reportDevices, []);
    },
  };
}

/**
 * @param {Program} program
 * @param {number} linkAddress
 * @param {string} processorSource
 * @returns {{ prepare: () => void, followWishes: () => void }}
 */
export function connect(program, linkAddress, processorSource) {
  const memory = program.memory;
  const link = readLink(memory, linkAddress, PAGE_FIELDS);
  const worklet = readLink(memory, link.worklet, WORKLET_FIELDS);
  const options = {
    processorSource,
    processorName: 'sluice',
    processorOptions: Object.assign({ module: program.module, memory }, worklet),
    maxChannels: worklet.maxChannels,
    inputCount: worklet.inputCount,
  };
  const host = new Host(options, reportTo(program, link));
  const follow = () => {
    program.call('v', link.renewWishes, []);
    host.follow(readWishes(memory, link.wishes, worklet.inputCount));
  };
  // The caller may hold the engine's locks, and the host calls back into C. A microtask runs once the caller
  // has returned, and still within its gesture.
  return { prepare: () => host.prepare(), followWishes: () => queueMicrotask(follow) };
}
