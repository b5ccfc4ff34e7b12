// The microphone's tracks, and the sound that the test plays into them.

import { MICROPHONE_RATE } from '../protocol.js';
import { fromBase64 } from './base64.js';
import { afterCall, interceptGetter, interceptMethod } from './intercept.js';
import { report } from './link.js';
import { getOwnContext, startOwnContext } from './own-context.js';
import { connect, IS_FIREFOX } from './taps.js';

export const DEVICE = { deviceId: 'default', groupId: 'sluice-audio', label: 'Sluice test microphone' };

export const CAPABILITIES = {
  deviceId: DEVICE.deviceId,
  groupId: DEVICE.groupId,
  channelCount: { min: 1, max: 2 },
  sampleRate: { min: MICROPHONE_RATE, max: MICROPHONE_RATE },
  autoGainControl: [true, false],
  echoCancellation: [true, false],
  noiseSuppression: [true, false],
};

/** The last frames take this long to get from the kit's context to the page's. */
const TAIL_SECONDS = 0.1;

/** @typedef {{ node: MediaStreamAudioDestinationNode, constraints: MediaTrackConstraints }} TrackFacts */

/** @type {Map<MediaStreamTrack, TrackFacts>} */
const tracks = new Map();

/** @type {Set<AudioBufferSourceNode>} */
const playing = new Set();

/** @type {GainNode | undefined} All that plays is mixed here. */
let bus;

/** @param {any} constraint A bare value, or an object with `exact` or `ideal`. */
const valueOf = (constraint) => constraint?.exact ?? constraint?.ideal ?? constraint;

const findLiveTracks = () => [...tracks.keys()].filter(({ readyState }) => readyState === 'live');

/**
 * @param {MediaStreamTrack} track
 * @param {TrackFacts | undefined} facts With none, the track is not the microphone's.
 */
function adopt(track, facts) {
  if (!facts) {
    return;
  }
  tracks.set(track, { ...facts });
  if (IS_FIREFOX) {
    // A track's listeners get the `ended` event that a script dispatches only if a fourth argument of Firefox's asks for it.
    /** @type {(type: string, listener: unknown, options: unknown) => void} */
    const value = (type, listener, options) =>
      Reflect.apply(EventTarget.prototype.addEventListener, track, [type, listener, options, true]);
    Object.defineProperty(track, 'addEventListener', { value, configurable: true, writable: true });
  }
}

function getBus() {
  if (!bus) {
    bus = new GainNode(getOwnContext());
    connect(new ConstantSourceNode(getOwnContext()), bus); // It never ends, so the tracks flow between sounds too.
  }
  return bus;
}

/**
 * @param {MediaTrackConstraints} constraints
 * @returns {Promise<MediaStreamTrack>}
 */
export async function openTrack(constraints) {
  const node = getOwnContext().createMediaStreamDestination();
  node.channelCount = valueOf(constraints.channelCount) === 2 ? 2 : 1;
  connect(getBus(), node);
  const [track] = node.stream.getAudioTracks();
  adopt(track, { node, constraints });
  // A page that captures may play with no gesture. The answer to this report gives it that right.
  await report({ type: 'microphone-opened' });
  startOwnContext();
  return track;
}

export function endTracks() {
  for (const track of findLiveTracks()) {
    track.stop();
    track.dispatchEvent(new Event('ended'));
  }
  stopPlaying();
}

export const isMicrophoneOpen = () => findLiveTracks().length > 0;

/**
 * @param {string[]} channels 32-bit floats in base64, at the microphone's rate.
 * @returns {Promise<void>} Resolves when it is over.
 */
export async function play(channels) {
  const decoded = channels.map((text) => new Float32Array(fromBase64(text)));
  const length = decoded[0].length + TAIL_SECONDS * MICROPHONE_RATE;
  const buffer = new AudioBuffer({ length, numberOfChannels: decoded.length, sampleRate: MICROPHONE_RATE });
  decoded.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
  const source = new AudioBufferSourceNode(getOwnContext(), { buffer });
  connect(source, getBus());
  playing.add(source);
  source.start();
  startOwnContext();
  await new Promise((resolve) => (source.onended = resolve));
  playing.delete(source);
}

export function stopPlaying() {
  playing.forEach((source) => source.stop());
}

/** Makes the kit's tracks, and their clones, describe themselves as a microphone's do. */
export function describeTracks() {
  afterCall(MediaStreamTrack.prototype, 'clone', (track, _, clone) => adopt(clone, tracks.get(track)));
  afterCall(MediaStream.prototype, 'clone', (/** @type {MediaStream} */ stream, _, clone) =>
    stream
      .getAudioTracks()
      .forEach((track, index) => adopt(clone.getAudioTracks()[index], tracks.get(track))),
  );
  interceptGetter(MediaStreamTrack.prototype, 'label', (track, label) =>
    tracks.has(track) ? DEVICE.label : label,
  );

  /** @type {Record<string, (facts: any, args: any[]) => unknown>} */
  const methods = {
    getCapabilities: () => structuredClone(CAPABILITIES),
    getConstraints: ({ constraints }) => structuredClone(constraints),
    applyConstraints: async (facts, [constraints = {}]) => void (facts.constraints = constraints),
    // The processing that a page asks for is reported, but is not done.
    getSettings: ({ node, constraints }) => ({
      deviceId: DEVICE.deviceId,
      groupId: DEVICE.groupId,
      channelCount: node.channelCount,
      sampleRate: node.context.sampleRate,
      latency: 0.01,
      autoGainControl: valueOf(constraints.autoGainControl) !== false,
      echoCancellation: valueOf(constraints.echoCancellation) !== false,
      noiseSuppression: valueOf(constraints.noiseSuppression) !== false,
    }),
  };
  for (const [name, method] of Object.entries(methods)) {
    interceptMethod(MediaStreamTrack.prototype, name, (track, args, callNative) =>
      tracks.has(track) ? method(tracks.get(track), args) : callNative(),
    );
  }
}
