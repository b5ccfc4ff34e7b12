// sluice-audio: plays and records PCM, whatever the page's main thread does. docs/javascript.md is its manual.

import { findBuffering } from './buffering.js';
import { Direction } from '../../worklet/shared/codes.js';
import { canChoose, findMediaDevices } from '../host/devices.js';
import { SessionType, SESSION_NAMES } from '../host/session.js';
import { Device } from './device.js';
import { FORMATS, PACKET_BYTES } from '../../worklet/shared/formats.js';
import { findTrack, Input } from './input.js';
import { compileEngine } from './module.js';
import {
  checkOptions,
  findCapacity,
  findSpeakers,
  inputOptions,
  OUTPUT_OPTIONS,
  QUALITIES,
  tapOptions,
} from './options.js';
import { Output } from './output.js';
import { slotsByStream } from './slot.js';

export { createConverter } from './converter.js';
export { createMeter, Meter } from './meter.js';
export { Input, Output };

const MAX_QUEUE_BYTES = 2 ** 23;

/** Each output has a port of its own, below the mix's, which its meters record. */
let lastOutputPort = -1;

/** @type {HTMLAudioElement | undefined} It is shared by all the outputs with `mediaElement: true`. */
let hiddenElement;

/**
 * @typedef {import('../../worklet/shared/formats.js').SampleFormat} SampleFormat
 * @typedef {import('./chunks.js').Chunk} Chunk
 * @typedef {import('./converter.js').ConverterOptions} ConverterOptions
 * @typedef {import('./output.js').OutputHandle} OutputHandle
 * @typedef {import('./events.js').OutputEventMap} OutputEventMap
 * @typedef {'mono' | 'stereo' | 'quad' | '2.1' | '3.1' | '5.1' | '6.1' | '7.1' | '5.1.2' | '5.1.4' | '7.1.2' | '7.1.4'
 *   | '9.1.4' | '9.1.6'} LayoutName
 */

/**
 * @typedef {object} StreamOptions
 * @property {number} [sampleRate] 3,000 to 768,000. By default the device's.
 * @property {number} [channels] 1 to 32. By default 2 for an output, 1 for a microphone, and the device's for a tap.
 * @property {LayoutName | number} [layout] The speaker of each channel, by name or as a WAV file's speaker mask. It
 *   supplies `channels`. By default it is the usual layout of that many channels.
 * @property {SampleFormat} [format] By default `f32`.
 * @property {'fastest' | 'low' | 'medium' | 'high' | 'best'} [quality] Of the resampler. By default `medium`.
 * @property {number} [bufferDuration] The seconds that it holds. By default 2, or more to suit the other options.
 * @property {AudioContext} [context] Your own, which is never suspended or closed.
 * @property {AudioNode} [destination] A node of your own context, to play into.
 * @property {string | URL} [workletUrl] Where you serve `sluice-audio/worklet.js`, if blob: scripts are forbidden.
 */

/**
 * @typedef {object} OutputOnlyOptions
 * @property {string} [deviceId] From listDevices(). All outputs go there while this one is open.
 * @property {number} [prebuffer] The seconds of audio to gather before it starts. By default 0.05.
 * @property {number} [maxPrebufferWait] The longest that it waits for that, in seconds. By default as long as the prebuffer.
 * @property {number} [liveDelay] Makes it live: it holds this many seconds queued, and more while the link needs it.
 * @property {number} [maxLiveDelay] The most that the live delay grows to. By default 0.4 more than `liveDelay`.
 * @property {'auto' | 'playback' | 'ambient' | 'transient' | 'transient-solo' | 'play-and-record'} [sessionType] For
 *   `navigator.audioSession`. By default `auto`. The ringer switch does not mute `playback`, but that ends the page's microphone.
 * @property {boolean} [limiter] By default a limiter keeps the mix of all outputs within full scale. It is off while
 *   an output with `false` is open.
 * @property {boolean} [useTimestamps] Writes each AudioData at its own timestamp. It is off by default.
 * @property {boolean | HTMLMediaElement} [mediaElement] Plays through that element, or with `true` through a hidden one,
 *   for Media Session and echo cancellation.
 * @property {number} [volume]
 * @property {number} [playbackRate]
 */

/**
 * @typedef {object} InputOnlyOptions
 * @property {MediaStream} [stream] Your own, to record instead of a microphone. Its tracks are never stopped.
 * @property {string} [deviceId] From listDevices().
 * @property {boolean} [echoCancellation] These three are off by default.
 * @property {boolean} [noiseSuppression]
 * @property {boolean} [autoGainControl]
 */

/**
 * @typedef {object} DitherOptions
 * @property {boolean} [dither] Adds TPDF dither if the format is `s16` or `u8`. It is off by default.
 * @property {number} [ditherSeed] The same seed gives the same noise. By default 0.
 */

/**
 * @typedef {object} ChunkOptions
 * @property {number} [chunkDuration] The seconds in each chunk, rounded to a frame. The last may be shorter.
 */

/**
 * @typedef {StreamOptions & OutputOnlyOptions} OutputOptions
 * @typedef {StreamOptions & DitherOptions & ChunkOptions} TapOptions
 * @typedef {TapOptions & InputOnlyOptions} InputOptions
 */

/**
 * @param {OutputOptions & DitherOptions & { speakerMask: number }} options
 * @param {number} direction
 * @param {import('./device.js').Microphone} [microphone]
 */
async function open(options, direction, microphone) {
  const {
    context,
    destination = context?.destination,
    speakerMask,
    mediaElement,
    format = 'f32',
    quality = 'medium',
  } = options;
  if (context && destination?.context !== context) {
    throw new TypeError('destination must be a node of context');
  }
  if (mediaElement && (destination || options.deviceId)) {
    throw new TypeError('mediaElement cannot be used with context, destination or deviceId');
  }
  const { bufferDuration, prebuffer } = findBuffering(options);
  if (typeof AudioContext === 'undefined') {
    throw new DOMException(
      'there is no Web Audio here; open it on a page, and use handOff() for a Worker',
      'NotSupportedError',
    );
  }
  const element = mediaElement === true ? (hiddenElement ??= new Audio()) : mediaElement || undefined;
  const device = Device.find(await compileEngine(), destination, element);
  const slot = device.createSlot(options, microphone);
  const node = await device.add(slot);

  const {
    sampleRate = node.context.sampleRate,
    channels = (destination ?? node.context.destination).channelCount,
  } = options;
  let capacity;
  try {
    capacity = findCapacity(bufferDuration, { sampleRate, channels });
  } catch (error) {
    slot.release();
    throw error;
  }
  const frameBytes = FORMATS[format].bytes * channels;
  const config = {
    direction,
    format: FORMATS[format].code,
    sampleRate,
    channels,
    frameBytes,
    capacity,
    quality: QUALITIES.indexOf(quality) + 1,
    prebuffer: Math.round(prebuffer * sampleRate),
    isLive: Number(options.liveDelay !== undefined),
    // To the engine, 0 means the default.
    maxWait:
      options.maxPrebufferWait === undefined ? 0 : Math.round(options.maxPrebufferWait * sampleRate) || 1,
    maxLive: Math.round((options.maxLiveDelay ?? 0) * sampleRate),
    port: direction === Direction.OUTPUT ? --lastOutputPort : slot.port,
    speakerMask,
    skipsLimiter: Number(options.limiter === false),
    dither: Number(options.dither ?? false),
    ditherSeed: options.ditherSeed ?? 0,
  };
  const queueBytes = Math.min(capacity * frameBytes + 2 * PACKET_BYTES, MAX_QUEUE_BYTES);
  return {
    slot,
    handle: slot.open(node, { config, queueBytes }),
    layout: {
      sampleRate,
      channels,
      speakerMask,
      format,
      bufferDuration,
      prebuffer,
      isLive: config.isLive > 0,
      queueBytes: capacity * frameBytes,
    },
  };
}

/**
 * Opens a stream to play. It takes writes at once, and plays as soon as the page may.
 *
 * @param {OutputOptions} [options]
 * @returns {Promise<Output>}
 */
export async function openOutput(options = {}) {
  checkOptions(options, OUTPUT_OPTIONS);
  const { volume = 1, playbackRate = 1, useTimestamps = false } = options;
  const { channels = 2, speakerMask } = findSpeakers(options, false);
  const { slot, handle, layout } = await open({ ...options, channels, speakerMask }, Direction.OUTPUT);
  const sessionType = SESSION_NAMES.indexOf(options.sessionType ?? 'auto', SessionType.AUTO);
  const output = new Output(
    handle,
    { ...layout, sessionType, volume, playbackRate, useTimestamps },
    {},
    slot,
  );
  slotsByStream.set(output, slot);
  slot.device.element?.add(output);
  return output;
}

/**
 * Takes over the writing of an output, in a Worker.
 *
 * @param {OutputHandle} handle From that output's handOff().
 * @returns {Output}
 */
export function attachOutput(handle) {
  const details = /** @type {any} */ (handle?.details);
  if (!details?.setup || !(handle.port instanceof MessagePort)) {
    throw new TypeError("handle must come from an output's handOff(), with its port transferred");
  }
  return new Output({ port: handle.port, ...details.memory }, details.setup, details.writing, null);
}

/**
 * Opens a microphone, or records the `stream` that it is given. It rejects with NotAllowedError if the microphone is
 * denied.
 *
 * @param {InputOptions} [options]
 * @returns {Promise<Input>}
 */
export async function openInput(options = {}) {
  checkOptions(options, inputOptions());
  const { channels = 1, speakerMask } = findSpeakers(options, true);
  const { echoCancellation = false, noiseSuppression = false, autoGainControl = false } = options;
  const track = findTrack(options);
  const lentStream = track && new MediaStream([track]);
  const microphone = {
    channelCount: channels,
    echoCancellation,
    noiseSuppression,
    autoGainControl,
    lentStream,
  };
  const { slot, handle, layout } = await open(
    { ...options, channels, speakerMask },
    Direction.INPUT,
    microphone,
  );
  return new Input(handle, layout, slot, options.chunkDuration, track);
}

/**
 * Records what is played: the mix of all outputs that have the same `context` and `destination`, or none.
 *
 * @param {TapOptions} [options]
 * @returns {Promise<Input>}
 */
export async function openTap(options = {}) {
  checkOptions(options, tapOptions());
  const { slot, handle, layout } = await open(
    { ...options, ...findSpeakers(options, true) },
    Direction.INPUT,
  );
  return new Input(handle, layout, slot, options.chunkDuration);
}

/**
 * The devices that can be chosen beside the defaults. Browsers show none until the page has used a microphone.
 *
 * @returns {Promise<MediaDeviceInfo[]>}
 */
export async function listDevices() {
  return ((await findMediaDevices()?.enumerateDevices()) ?? []).filter(canChoose);
}
