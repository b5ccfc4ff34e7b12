// The transport of a program with no threads. Whenever worklet/relay.js reports its progress, the main thread renders
// more blocks ahead and posts them. No timer is involved, so a hidden tab is not throttled.

import { Clock } from '../host/clock.js';
import { Result } from '../../worklet/shared/codes.js';
import { BufferDepth } from './depth.js';
import { readLink, writeString } from './links.js';

const RELAY_FIELDS = ['runTasks', 'wouldUnderrun', 'countUnderrun', 'renderAhead'];
const RENDER_AHEAD_FIELDS = ['leastMs', 'mostMs'];

/** Rendering waits for a stream that is short of frames, until the queue is down to one burst plus this much. */
const RESERVE_SECONDS = 0.02;

/** The worklet reports its progress after this many frames, or after each block of the bus while the queue is shallow. */
const REPORT_FRAMES = 512;

/**
 * @typedef {object} Progress The counts cover the time since the worklet's previous report.
 * @property {number} frame The context's current frame.
 * @property {number} elapsed
 * @property {number} played
 * @property {number} dry
 * @property {number} underruns
 *
 * @typedef {{ depth: BufferDepth, blocks: Float32Array[], sampleRate: number, channelCount: number }} LostRelay
 * @typedef {{ port: number, channels: Float32Array[], frameCount: number }} Capture
 */

class Relay {
  /**
   * @param {import('./links.js').Program} program
   * @param {Record<string, number>} link
   * @param {AudioWorkletNode} node
   * @param {import('../host/host.js').Host} host
   * @param {LostRelay | null} last The relay of a context that was lost. Its unplayed blocks are played first.
   */
  constructor(program, link, node, host, last) {
    this.program = program;
    this.link = link;
    this.node = node;
    this.host = host;
    this.clock = new Clock(host);

    this.depth = last ? last.depth : new BufferDepth();
    this.readLimits();
    this.sampleRate = node.context.sampleRate;
    this.channelCount = node.context.destination.channelCount;
    /** @type {Float32Array[]} The blocks that have been posted and not wholly played. Each is planar. */
    this.blocks = [];
    /** The frames of the first block that have been played. */
    this.played = 0;
    /** The context frame at which the last block ends. */
    this.end = 0;
    if (last && last.sampleRate === this.sampleRate && last.channelCount === this.channelCount) {
      this.post((this.blocks = last.blocks));
    }
    node.port.addEventListener('message', ({ data }) => {
      if (this.isLive() && data.channels) {
        this.capture(data);
      } else if (this.isLive()) {
        this.fill(data);
      }
    });
  }

  /** @returns {boolean} False once the host has abandoned this context, or the program has exited. */
  isLive() {
    return this.node === this.host.node && !this.program.hasExited;
  }

  /** @returns {Float32Array} A new view each time, since the memory may have grown. */
  bus() {
    return new Float32Array(
      this.program.memory.buffer,
      this.link.bus,
      this.link.busFrames * this.link.maxChannels,
    );
  }

  /** @returns {number} The frames that have been posted and not played. */
  queued() {
    return this.blocks.length * this.link.busFrames - this.played;
  }

  readLimits() {
    const limits = readLink(this.program.memory, this.link.renderAhead, RENDER_AHEAD_FIELDS);
    this.depth.setLimits(limits.leastMs / 1000, limits.mostMs / 1000);
  }

  /** @returns {number} How many frames it renders ahead. That covers at least a burst and the frames of one report. */
  latencyFrames() {
    const depthFrames = Math.round(this.depth.seconds * this.sampleRate);
    return Math.max(depthFrames, this.link.busFrames) + this.host.format.burstFrames;
  }

  /** @returns {number} The fewest blocks that it keeps queued. */
  reserveBlocks() {
    const frames = this.host.format.burstFrames + RESERVE_SECONDS * this.sampleRate;
    return Math.ceil(Math.min(frames, this.latencyFrames()) / this.link.busFrames);
  }

  /** @param {Float32Array[]} blocks */
  post(blocks) {
    const ports = this.host.requests.inputs.map((input) => input.serial !== 0);
    const reportFrames = this.depth.seconds < RESERVE_SECONDS ? this.link.busFrames : REPORT_FRAMES;
    this.node.port.postMessage({ blocks, ports, reportFrames, reserveBlocks: this.reserveBlocks() });
  }

  /** @returns {boolean} False if the device has failed. A low-latency callback that traps ends only its own stream. */
  render() {
    const program = this.program;
    const link = this.link;
    try {
      program.call('viii', link.render, [link.busFrames, this.channelCount, this.sampleRate]);
      this.blocks.push(this.bus().slice(0, link.busFrames * this.channelCount));
      this.end = Math.max(this.end, this.node.context.currentTime * this.sampleRate) + link.busFrames;
    } catch (error) {
      if (program.hasExited) {
        return false; // An exit unwinds the stack by throwing.
      }
      writeString(program.memory, link.fault, link.faultSize, `failed (${error})`);
      if (program.call('i', link.recoverFromTrap, [])) {
        console.error(`Sluice ended a stream whose low-latency data callback failed (${error})`);
      } else {
        writeString(program.memory, link.fault, link.faultSize, '');
        this.host.fail(Result.UNAVAILABLE, `the mixer failed (${error})`);
      }
    }
    return this.isLive();
  }

  /** @param {Capture} capture */
  capture({ port, channels, frameCount }) {
    const busFrames = this.link.busFrames;
    const kept = channels.slice(0, this.link.maxChannels);
    for (let done = 0; done < frameCount; done += busFrames) {
      const count = Math.min(busFrames, frameCount - done);
      const bus = this.bus();
      kept.forEach((samples, channel) => bus.set(samples.subarray(done, done + count), channel * busFrames));
      this.program.call('viiii', this.link.capture, [port, count, kept.length, this.sampleRate]);
    }
  }

  /** @param {Progress} progress */
  fill({ frame, elapsed, played, dry, underruns }) {
    const call = this.program.call;
    const link = this.link;
    const rate = this.sampleRate;
    this.blocks.splice(0, Math.floor((this.played + played) / link.busFrames));
    this.played = (this.played + played) % link.busFrames;
    this.end = Math.max(this.end, frame + this.queued());
    this.readLimits();
    this.depth.adapt(elapsed / rate, dry / rate, this.queued() / rate);
    for (let count = 0; count < underruns; count++) {
      call('v', link.countUnderrun, []);
    }

    const reserve = this.reserveBlocks() * link.busFrames;
    const first = this.blocks.length;
    try {
      for (;;) {
        call('vi', link.runTasks, [Math.max(0, Math.round(this.end - this.clock.heardFrame()))]);
        const isFull = this.queued() >= this.latencyFrames();
        const mayWait = () =>
          call('ii', link.wouldUnderrun, [link.busFrames]) ||
          !this.depth.mayRefill(link.busFrames / rate, performance.now() / 1000);
        if (isFull || (this.queued() >= reserve && mayWait()) || !this.render()) {
          break;
        }
      }
    } finally {
      this.post(this.blocks.slice(first));
    }
  }
}

/**
 * @param {import('./links.js').Program} program
 * @param {Record<string, number>} bus
 * @param {number} address
 * @returns {import('./links.js').Transport}
 */
export function makeTransport(program, bus, address) {
  const link = Object.assign(readLink(program.memory, address, RELAY_FIELDS), bus);
  /** @type {Relay | null} */
  let relay = null;
  return {
    processorName: 'sluice-relay',
    processorOptions: () => ({}),
    attach: (node, host) => (relay = new Relay(program, link, node, host, relay)),
    latencyFrames: () => (relay ? relay.latencyFrames() : 0),
    sleep() {
      // No stream is left that would need a lost context's blocks.
      relay = relay && relay.node === relay.host.node ? relay : null;
    },
  };
}
