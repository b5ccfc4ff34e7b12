// Connects a Host to the C side of the device, src/device/webaudio.c.

import { State } from '../../worklet/shared/codes.js';
import { Host } from '../host/host.js';
import { BUS_FIELDS, PAGE_FIELDS, readLink, writeString } from './links.js';
import { readRequests } from './requests.js';

/**
 * @typedef {import('./links.js').Program} Program
 * @typedef {import('./links.js').Transport} Transport
 */

/**
 * @param {Program} program
 * @param {Record<string, number>} link
 * @param {Transport} transport
 * @returns {import('../host/host.js').Reports}
 */
function reportTo(program, link, transport) {
  const memory = program.memory;
  /** @type {(pointer: number, args: number[]) => void} */
  const send = (pointer, args) =>
    program.hasExited || program.call(`v${'i'.repeat(args.length)}`, pointer, args);
  /** @type {(pointer: number, args: number[], outcome: { result: number, message: string }) => void} */
  const sendOutcome = (pointer, args, outcome) => {
    writeString(memory, link.text, link.messageSize, outcome.message);
    send(pointer, args.concat(outcome.result));
  };
  return {
    node: transport.attach,
    status(status) {
      if (status.state === State.IDLE) {
        transport.sleep();
      }
      const latencyFrames = status.latencyFrames + transport.latencyFrames();
      const format = [status.sampleRate, status.channelCount, status.burstFrames, latencyFrames];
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
 * @param {(program: Program, bus: Record<string, number>, address: number) => Transport} openTransport
 * @returns {{ prepare: () => void, applyRequests: () => void }}
 */
export function connect(program, linkAddress, processorSource, openTransport) {
  const memory = program.memory;
  const link = readLink(memory, linkAddress, PAGE_FIELDS);
  const bus = readLink(memory, link.bus, BUS_FIELDS);
  const transport = openTransport(program, bus, link.transport);
  const options = {
    processorSource,
    processorName: transport.processorName,
    processorUrl: program.workletUrl || 'sluice-worklet.js',
    prefersUrl: Boolean(program.workletUrl),
    processorOptions: transport.processorOptions,
    maxChannels: bus.maxChannels,
    inputCount: bus.inputCount,
  };
  const host = new Host(options, reportTo(program, link, transport));
  const apply = () => {
    if (!program.hasExited) {
      program.call('v', link.updateRequests, []);
    }
    host.apply(readRequests(memory, link.requests, bus.inputCount));
  };
  // The caller may hold the engine's locks, and the host calls back into C. So the work is deferred to a microtask,
  // which runs after the caller has returned but still counts as part of the user's gesture.
  return { prepare: () => host.prepare(), applyRequests: () => queueMicrotask(apply) };
}
