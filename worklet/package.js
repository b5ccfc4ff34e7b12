// The audio thread of the JavaScript package. The whole engine runs here, so it needs no shared memory.
// A page with no AudioWorklet runs this script itself: see web/package/fallback.js.

import { Bus } from './bus.js';
import { FrameClock } from './frame-clock.js';
import { Engine, IMPORTS } from './shared/engine.js';
import { Stream } from './stream.js';

const BUS_FRAMES = 256;
const NAME = 'sluice-audio';

/**
 * @typedef {object} Scope What a worklet has as globals, and what the fallback gives in their place.
 * @property {number} sampleRate
 * @property {number} currentFrame
 * @property {number} [bufferedFrames] From the end of a block to where the context has got. They add to its latency.
 * @property {MessagePort} [nodePort]
 * @property {Engine} [engine]
 */

const isWorklet = typeof AudioWorkletProcessor !== 'undefined';
const Processor = isWorklet ? AudioWorkletProcessor : /** @type {never} */ (Object);

/**
 * All the nodes of a context share one engine. A browser allows only about 125 WebAssembly memories, and is slow to
 * collect those of a worklet.
 *
 * @type {Engine | undefined}
 */
let sharedEngine;

class PackageProcessor extends Processor {
  /**
   * @param {{ processorOptions: { module: WebAssembly.Module }, outputChannelCount: number[] }} options
   * @param {Scope} scope
   */
  constructor({ processorOptions, outputChannelCount: [channelCount] }, scope = globalThis) {
    super();
    this.scope = scope;
    this.clock = new FrameClock(scope);
    if (scope.nodePort) {
      this.port = scope.nodePort;
    }
    this.engine = sharedEngine ??=
      scope.engine ?? new Engine(new WebAssembly.Instance(processorOptions.module, IMPORTS));
    this.channelCount = channelCount;
    const { c } = this.engine;
    this.bus = new Bus(c.memory, { bus: c.bus(), busFrames: BUS_FRAMES, maxChannels: 32 }, channelCount);
    /** @type {Stream[]} */
    this.streams = [];
    this.latencyFrames = 0;
    /** The mixer stands still while the media element that it plays into does. */
    this.isHeld = false;
    /** The mixer's address. It is 0 if memory ran out, and after the node has been released. */
    this.mixer = c.openMixer();
    this.port.onmessage = this.guard((message) => {
      if (message.config) {
        this.open(message);
      } else if (message.isReleased) {
        this.release();
      } else {
        this.latencyFrames = message.latencyFrames;
        this.isHeld = message.isHeld;
      }
    });
  }

  /** Frees the node's streams and mixer. process() then returns false, which ends the processor. */
  release() {
    this.streams.forEach((stream) => stream.player && stream.close());
    this.engine.c.closeMixer(this.mixer);
    this.mixer = 0;
    this.port.close();
  }

  /**
   * Wraps a message handler so that its errors reach the page. The browser would not report them.
   *
   * @param {(message: any) => unknown} handle
   * @returns {(event: { data: unknown }) => void}
   */
  guard(handle) {
    return ({ data }) => {
      try {
        handle(data);
      } catch (error) {
        this.port.postMessage({ isFatal: true, text: String(error) });
      }
    };
  }

  /** @param {ConstructorParameters<typeof Stream>[3] & { filter: Uint8Array | null }} request */
  open(request) {
    const config = { ...request.config, deviceChannels: this.channelCount };
    const player = this.mixer && this.engine.open(this.mixer, config, request.filter);
    if (player) {
      for (const stream of this.streams) {
        if (stream.player && stream.isOutput && stream.inputPort === request.config.port) {
          this.engine.c.monitor(stream.player);
        }
      }
      this.streams = [
        ...this.streams.filter((stream) => stream.player),
        new Stream(this.engine, this.guard.bind(this), player, request, this.clock),
      ];
    } else {
      request.port.postMessage({ op: 'closed', error: 'there is no memory for the stream' });
    }
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   * @returns {boolean} Whether the browser should keep the processor running.
   */
  process(inputs, outputs) {
    const { streams, bus, mixer } = this;
    if (mixer === 0) {
      return false;
    }
    const blockFrames = outputs[0][0].length;
    if (this.isHeld) {
      for (let channel = 0; channel < this.channelCount; channel++) {
        outputs[0][channel].fill(0);
      }
      this.clock.advance(blockFrames);
      return true;
    }
    const { c } = this.engine;
    const { sampleRate, bufferedFrames = 0 } = this.scope;
    let openInputs = 0;
    let skipsLimiter = 0;
    for (let index = 0; index < streams.length; index++) {
      if (streams[index].player) {
        streams[index].beginBlock();
        skipsLimiter |= streams[index].skipsLimiter;
        openInputs |= streams[index].inputPort < 0 ? 0 : 1 << streams[index].inputPort;
      }
    }
    for (let done = 0; done < blockFrames; done += BUS_FRAMES) {
      const frameCount = Math.min(blockFrames - done, BUS_FRAMES);
      for (let port = 0; openInputs >> port; port++) {
        c.capture(mixer, port, frameCount, bus.fill(inputs[port], done, frameCount), sampleRate);
      }
      c.render(mixer, frameCount, this.channelCount, sampleRate, skipsLimiter);
      bus.empty(outputs[0], done, frameCount);
    }
    for (let index = 0; index < streams.length; index++) {
      if (streams[index].player) {
        streams[index].endBlock(blockFrames, this.latencyFrames + bufferedFrames);
      }
    }
    this.clock.advance(blockFrames);
    return true;
  }
}

if (isWorklet) {
  try {
    registerProcessor(NAME, PackageProcessor);
  } catch {
    // Another copy of the package has registered it in this context.
  }
} else {
  Object.assign(globalThis, { [Symbol.for(NAME)]: PackageProcessor });
}
