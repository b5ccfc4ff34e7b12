// The worklet's end of one of the package's streams. It passes frames and commands to the C engine, and sends status
// updates back. With shared memory, processing a block allocates nothing.

import { Direction } from './shared/codes.js';
import { PACKET_BYTES } from './shared/formats.js';
import { Queue, SPLICED } from './shared/queue.js';
import { ENGINE_FIELDS, Field, SharedStatus, STATUS_LENGTH } from './shared/status.js';

/** A status update is sent after this many device frames. */
const REPORT_FRAMES = 768;

/** This limit spreads the copying of a long write over several blocks. */
const PACKETS_PER_BLOCK = 8;

/** @typedef {{ postMessage(message: unknown, transfer?: any[]): void, onmessage: ((event: any) => void) | null, close(): void }} Port */

export class Stream {
  /**
   * @param {import('./shared/engine.js').Engine} engine
   * @param {(handle: (message: any) => unknown) => (event: { data: unknown }) => void} guard
   * @param {number} player
   * @param {{ config: Record<string, number>, port: Port, queue?: SharedArrayBuffer, status?: SharedArrayBuffer }} request
   * @param {import('./frame-clock.js').FrameClock} clock
   */
  constructor(engine, guard, player, { config, port, queue, status }, clock) {
    this.clock = clock;
    this.guard = guard;
    this.engine = engine;
    this.c = engine.c;
    /** The address of the stream's C state, or 0 once it is closed. */
    this.player = player;
    this.isOutput = config.direction === Direction.OUTPUT;
    /** A microphone's port is 0 or above, the mix's is -1, and those of outputs are below that. */
    this.inputPort = config.port;
    this.skipsLimiter = config.skipsLimiter;
    this.frameBytes = config.frameBytes;
    this.queue = queue && new Queue(queue);
    this.shared = status && new SharedStatus(status);
    this.status = new Float64Array(STATUS_LENGTH);
    this.engineStatus = new Float64Array(0);
    this.sinceReport = 0;
    this.sinceChange = 0;
    this.latencyFrames = 0;
    /** The frame of the context at which the latest fade ends. */
    this.fadeEnd = 0;
    /** @type {Port[]} The page's port, and a Worker's after a hand-off. */
    this.ports = [];
    this.join(port);
  }

  /** @param {Port} port */
  join(port) {
    this.ports.push(port);
    port.onmessage = this.guard((message) => this.player && this.handleMessage(message));
  }

  /** @param {any} message */
  handleMessage(message) {
    const { c, player, status } = this;
    const { value } = message;
    switch (message.op) {
      case 'frames':
        this.engine.stagingBytes(message.bytes.length).set(message.bytes);
        this.write(message);
        return;
      case 'flush':
        c.flush(player, value.start, value.time, value.fadesIn);
        status[Field.FLUSHES] = value.flushes;
        break;
      case 'clock':
        c.clock(player, value, this.clock.read());
        break;
      case 'base':
        break;
      case 'truncate':
        this.takeQueued(Infinity);
        c.truncate(player, value.position);
        break;
      case 'format':
        this.takeQueued(Infinity);
        if (!c.format(player, this.engine.stage(value.config, value.filter))) {
          this.close('there is no memory to change the format');
          return;
        }
        break;
      case 'join':
        this.join(message.port);
        break;
      case 'close':
        this.close();
        return;
      case 'speed':
        if (!c.speed(player, value)) {
          this.close('there is no memory to change the playback rate');
          return;
        }
        status[Field.SPEED] = value;
        break;
      case 'volume':
        c.volume(player, (status[Field.VOLUME] = value));
        break;
      case 'fade':
        c.fade(player, (status[Field.VOLUME] = value.volume), value.seconds);
        status[Field.FADE_ID] = value.id;
        status[Field.FADE_LEFT] = value.seconds + 0.005; // Even the shortest takes a ramp.
        this.fadeEnd = this.clock.read() + Math.ceil(status[Field.FADE_LEFT] * this.clock.sampleRate);
        break;
      default:
        c[/** @type {'end' | 'pause'} */ (message.op)](player, value);
    }
    this.sinceChange = 0;
    if (value?.epoch) {
      status[Field.EPOCH] = value.epoch;
      status[Field.BASE] = value.base;
      status.fill(0, Field.SECTIONS).set(value.sections, Field.SECTIONS);
      this.takeQueued(Infinity);
      this.report(this.clock.read());
    }
  }

  /** @param {{ format: number, frames: number }} packet Its samples are in the staging buffer. */
  write({ format, frames }) {
    if (format & SPLICED) {
      this.c.splice(this.player);
    }
    this.c.write(this.player, format & ~SPLICED, frames);
  }

  /** @param {string} [error] */
  close(error) {
    if (!this.isOutput) {
      this.c.end(this.player, 0); // The resampler gives up its last frames.
      this.sendRecorded();
    }
    this.c.close(this.player);
    this.player = 0;
    for (const port of this.ports) {
      port.postMessage({ op: 'closed', error });
      port.close();
    }
  }

  /**
   * Moves packets from the shared queue into the engine. Those from before a flush are dropped, and those of a later
   * epoch wait until the message that begins it has arrived.
   *
   * @param {number} most
   */
  takeQueued(most) {
    const { queue } = this;
    const epoch = this.status[Field.EPOCH];
    for (let count = 0; queue && count < most && !queue.isEmpty() && queue.peekEpoch() <= epoch; count++) {
      queue.take(this.engine.staging());
      if (queue.epoch === epoch) {
        this.write(queue);
      }
    }
  }

  sendRecorded() {
    const { queue } = this;
    while (!queue || queue.hasRoom(PACKET_BYTES / 4)) {
      const frames = this.c.read(this.player, Math.floor(PACKET_BYTES / this.frameBytes));
      if (frames === 0) {
        return;
      }
      if (queue) {
        queue.put(0, 0, frames, this.engine.staging(), Math.ceil((frames * this.frameBytes) / 4));
      } else {
        const bytes = this.engine.stagingBytes(frames * this.frameBytes).slice();
        this.ports[0].postMessage({ op: 'frames', bytes }, [bytes.buffer]);
      }
    }
  }

  /**
   * Sends a status update, unless nothing has changed for longer than the last frames can take to be heard.
   *
   * @param {number} contextFrame The frame of the context that will be rendered next.
   */
  report(contextFrame) {
    const { status } = this;
    this.c.updateStatus(this.player, contextFrame);
    if (this.engineStatus.length === 0) {
      this.engineStatus = new Float64Array(this.c.memory.buffer, this.player, ENGINE_FIELDS);
    }
    for (let field = 0; field < Field.LINE_COUNT; field++) {
      this.sinceChange = this.engineStatus[field] === status[field] ? this.sinceChange : 0;
    }
    if (this.sinceChange > this.clock.sampleRate + this.latencyFrames) {
      return;
    }
    status.set(this.engineStatus);
    if (this.shared) {
      this.shared.publish(status);
    } else {
      this.ports.forEach((port) => port.postMessage({ op: 'status', status }));
    }
  }

  beginBlock() {
    if (this.isOutput) {
      this.takeQueued(PACKETS_PER_BLOCK);
    }
  }

  /**
   * @param {number} frameCount
   * @param {number} latencyFrames
   */
  endBlock(frameCount, latencyFrames) {
    this.latencyFrames = latencyFrames;
    this.sinceChange = Math.min(this.sinceChange + frameCount, 2 * this.clock.sampleRate + latencyFrames);
    this.sinceReport += frameCount;
    if (this.sinceReport >= REPORT_FRAMES) {
      const endFrame = this.clock.read() + frameCount;
      this.sinceReport = 0;
      this.status[Field.HEARD_FRAME] = endFrame - latencyFrames;
      if (this.status[Field.FADE_LEFT] > 0) {
        this.status[Field.FADE_LEFT] =
          Math.max(0, this.fadeEnd - this.status[Field.HEARD_FRAME]) / this.clock.sampleRate;
        this.sinceChange = 0;
      }
      if (!this.isOutput) {
        this.sendRecorded();
      }
      this.report(endFrame);
    }
  }
}
