// The transport of a threaded program: the worklet runs the mixer itself. See src/device/worklet.c.

import { readLink } from './links.js';

const WORKLET_FIELDS = ['setStack', 'stackTop', 'stackBottom', 'enter', 'probe', 'clockOffset', 'turn'];

/**
 * @param {import('./links.js').Program} program
 * @param {Record<string, number>} bus
 * @param {number} address
 * @returns {import('./links.js').Transport}
 */
export function makeTransport({ module, memory }, bus, address) {
  const link = readLink(memory, address, WORKLET_FIELDS);
  let serial = 0;
  return {
    processorName: 'sluice',
    processorOptions: () => Object.assign({ module, memory, serial: ++serial }, bus, link),
    attach() {},
    sleep() {},
    latencyFrames: () => 0,
  };
}
