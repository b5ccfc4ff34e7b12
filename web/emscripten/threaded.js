// The transport of a threaded program: the worklet runs the mixer itself. See src/device/worklet.c.

import { readLink } from './links.js';
import { findExportName, findInvokeImports } from './symbols.js';

const WORKLET_FIELDS = [
  'setStack',
  'stackTop',
  'stackBottom',
  'enter',
  'probe',
  'clockOffset',
  'owner',
  'print',
];

/**
 * @param {import('./links.js').Program} program
 * @param {Record<string, number>} bus
 * @param {number} address
 * @returns {import('./links.js').Transport}
 */
export function makeTransport(program, bus, address) {
  const memory = program.memory;
  const options = {
    module: program.module,
    memory,
    stackLimitsExport: findExportName(program.exports || {}, '__set_stack_limits', program.setStackLimits),
    invokeImports: findInvokeImports(program.imports || {}),
  };
  const link = readLink(memory, address, WORKLET_FIELDS);
  let serial = 0;
  return {
    processorName: 'sluice',
    processorOptions: () => Object.assign({ serial: ++serial }, options, bus, link),
    attach() {},
    sleep() {},
    latencyFrames: () => 0,
  };
}
