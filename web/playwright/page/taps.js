// Takes samples off the audio thread. Every tap queues them there, so a main thread that is blocked loses none.
//
// An AudioWorklet is the last choice. It needs a secure context and the page's Content-Security-Policy to allow it, and
// it is not ready at once.

import { now } from './link.js';

export const IS_FIREFOX = CSS.supports('-moz-appearance', 'none');
export const HAS_TRACK_PROCESSOR = !IS_FIREFOX && 'MediaStreamTrackProcessor' in globalThis;

/** The most by which a browser's timestamp is taken to come before the rendering. */
const MOST_TIMESTAMP_LEAD = 0.1;

/** A context's clock runs ahead by up to a burst, so a block that seems this old may have been rendered just now. */
const BURST_SECONDS = 0.05;

const CLOCK_READINGS = 50;

/** The kit's own connections must not go through the functions that watch the page's. */
const { connect: nativeConnect, disconnect: nativeDisconnect } = /** @type {any} */ (AudioNode.prototype);

/** @type {(from: AudioNode, to: AudioNode, output?: number, input?: number) => void} */
export const connect = (from, to, output = 0, input = 0) => nativeConnect.call(from, to, output, input);

/** @type {(from: AudioNode, ...args: any[]) => void} */
export const disconnect = (from, ...args) => nativeDisconnect.apply(from, args);

/**
 * @typedef {(block: import('./source.js').Block) => void} OnBlock
 * @typedef {() => void} Stop
 */

/**
 * Reads a track in Chromium, which queues its blocks until the main thread takes them.
 *
 * @param {MediaStreamTrack} track
 * @param {OnBlock} onBlock
 * @returns {Stop}
 */
export function tapTrack(track, onBlock) {
  const reader = new MediaStreamTrackProcessor({ track, maxBufferSize: 65535 }).readable.getReader();
  let lead = MOST_TIMESTAMP_LEAD;
  async function read() {
    for (let count = 0, next = await reader.read(); !next.done; count++, next = await reader.read()) {
      const data = next.value;
      const channels = Array.from({ length: data.numberOfChannels }, (_, planeIndex) => {
        const samples = new Float32Array(data.numberOfFrames);
        data.copyTo(samples, { planeIndex, format: 'f32-planar' });
        return samples;
      });
      const [timestamp, readAt] = [data.timestamp / 1e6, now()];
      // An element's timestamps lead by the output latency, except for the first.
      lead = count === 0 ? lead : Math.min(lead, readAt - timestamp);
      onBlock({ channels, sampleRate: data.sampleRate, getTime: () => Math.min(timestamp + lead, readAt) });
      data.close();
    }
  }
  read();
  return () => void reader.cancel();
}

/**
 * Turns a context's time into the page's. `currentTime` is stale for the first few events after the main thread was
 * blocked, so the offset between the clocks is the least of the recent readings.
 *
 * @param {BaseAudioContext} context
 * @param {OnBlock} onBlock
 * @returns {(channels: Float32Array[], endTime: number) => void} Passes on a block that ends at this time of the context's.
 */
function stampBlocks(context, onBlock) {
  /** @type {number[]} */
  let offsets = [];
  context.addEventListener('statechange', () => (offsets = []));
  return (channels, endTime) => {
    const [readAt, readings] = [now(), offsets];
    readings.push(readAt - context.currentTime);
    readings.splice(0, readings.length - CLOCK_READINGS);
    const getTime = () => Math.min(readAt, endTime + Math.min(...readings) + BURST_SECONDS);
    onBlock({ channels, sampleRate: context.sampleRate, getTime });
  };
}

/**
 * @param {AudioNode} node
 * @param {OnBlock} onBlock
 * @returns {Stop}
 */
function tapByTrack(node, onBlock) {
  const destination = /** @type {AudioContext} */ (node.context).createMediaStreamDestination();
  destination.channelCount = node.channelCount;
  connect(node, destination);
  tapTrack(destination.stream.getAudioTracks()[0], onBlock);
  return () => disconnect(node, destination);
}

/**
 * Firefox copies each input buffer of a ScriptProcessorNode on the audio thread, and queues an event for every one.
 * Other browsers overwrite a buffer that the main thread is late for.
 *
 * @param {AudioNode} node
 * @param {OnBlock} onBlock
 * @returns {Stop}
 */
function tapByScriptProcessor(node, onBlock) {
  const processor = node.context.createScriptProcessor(512, node.channelCount, 1);
  const stamp = stampBlocks(node.context, onBlock);
  processor.onaudioprocess = ({ inputBuffer, playbackTime }) => {
    const channels = Array.from({ length: inputBuffer.numberOfChannels }, (_, channel) =>
      inputBuffer.getChannelData(channel),
    );
    stamp(channels, playbackTime);
  };
  connect(node, processor);
  return () => disconnect(node, processor);
}

/** @type {WeakMap<BaseAudioContext, Promise<void>>} */
const modules = new WeakMap();

/** @param {BaseAudioContext} context */
async function loadWorklet(context) {
  if (!context.audioWorklet) {
    throw new Error(
      'this browser needs an AudioWorklet for that. Serve the page from localhost or over https',
    );
  }
  const url = URL.createObjectURL(new Blob([TAP_WORKLET_SOURCE], { type: 'text/javascript' }));
  try {
    await context.audioWorklet.addModule(url);
  } catch {
    throw new Error(
      "the page's Content-Security-Policy refuses the recorder. Set Playwright's bypassCSP option",
    );
  } finally {
    URL.revokeObjectURL(url);
  }
}

/**
 * @param {AudioNode} node
 * @param {OnBlock} onBlock
 * @param {(reason: string) => void} onFailure
 * @returns {Stop}
 */
function tapByWorklet(node, onBlock, onFailure) {
  const { context, channelCount } = node;
  const { sampleRate } = context;
  // This much is recovered. It is a whole number of frames, and exact as a float, so the delay changes no sample.
  const delayTime = sampleRate % 2 === 0 ? 0.5 : 1;
  const [delayFrames, firstFrame] = [delayTime, context.currentTime].map((time) =>
    Math.round(time * sampleRate),
  );
  const delayLine = new DelayNode(context, { maxDelayTime: 2, delayTime });
  connect(node, delayLine);
  connect(delayLine, new AnalyserNode(context)); // An analyser is rendered even though it leads nowhere.

  modules.set(context, modules.get(context) ?? loadWorklet(context));
  const started = /** @type {Promise<void>} */ (modules.get(context)).then(() => {
    const recorder = new AudioWorkletNode(context, 'sluice-audio-tap', {
      numberOfInputs: 2,
      numberOfOutputs: 0,
      processorOptions: { channelCount, delayFrames, firstFrame },
      channelCount,
      channelCountMode: 'explicit',
    });
    const stamp = stampBlocks(context, onBlock);
    recorder.port.onmessage = ({ data }) => {
      if (data === 'late') {
        onFailure('the page was too busy for the recorder to start with it, so its first sound was missed');
        onFailure('');
      } else {
        stamp(data.channels, data.frame / sampleRate);
      }
    };
    connect(delayLine, recorder, 0, 1);
    connect(node, recorder); // This comes last, because it starts the recorder.
    return recorder;
  });
  started.catch((error) => context.state === 'closed' || onFailure(error.message));
  return () => {
    disconnect(node);
    started.then((recorder) => recorder.port.postMessage('stop')).catch(() => {});
  };
}

/**
 * Reads all that a node puts out, silence too, for as long as its context runs.
 *
 * @param {GainNode} node Its channel count must be explicit.
 * @param {OnBlock} onBlock
 * @param {(reason: string) => void} onFailure Is given an empty reason when the node can be heard again.
 * @returns {Stop}
 */
export function tapNode(node, onBlock, onFailure) {
  // Browsers stop rendering a node whose sources have all ended. This one never starts, and so never ends.
  const idleSource = new ConstantSourceNode(node.context);
  connect(idleSource, node);
  const tap = HAS_TRACK_PROCESSOR ? tapByTrack : IS_FIREFOX ? tapByScriptProcessor : tapByWorklet;
  const stop = tap(node, onBlock, onFailure);
  return () => {
    disconnect(idleSource);
    stop();
  };
}
