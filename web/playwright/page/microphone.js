// The microphone's tracks, and the nodes that a page makes from them.

import { MICROPHONE_RATE } from '../protocol.js';
import { afterCall, afterSet, interceptConstructor, interceptGetter, interceptMethod } from './intercept.js';
import { report } from './link.js';
import { getBus, stopPlaying } from './microphone-player.js';
import { getOwnContext, startOwnContext } from './own-context.js';
import { connect, HAS_TRACK_PROCESSOR, IS_FIREFOX } from './taps.js';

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

/** @typedef {{ node: MediaStreamAudioDestinationNode, constraints: MediaTrackConstraints }} TrackFacts */

/** @type {Map<MediaStreamTrack, TrackFacts>} */
const tracks = new Map();

/** @type {WeakMap<MediaStreamTrack, GainNode[]>} The nodes that stand in for the page's source nodes of each track. */
const standIns = new WeakMap();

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

/**
 * @param {MediaTrackConstraints} constraints
 * @returns {Promise<MediaStreamTrack>}
 */
export async function openTrack(constraints) {
  const node = getOwnContext().createMediaStreamDestination();
  node.channelCount = valueOf(constraints.channelCount) === 2 ? 2 : 1;
  connect(getBus(node.context), node);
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

/** @param {MediaStreamTrack} track */
function applyMute(track) {
  for (const node of standIns.get(track) ?? []) {
    node.gain.value = track.enabled && track.readyState === 'live' ? 1 : 0;
  }
}

/**
 * @param {MediaStreamAudioSourceNode} native
 * @returns {AudioNode} A node that looks the same and gets the sound within its own context, if the stream is the microphone's.
 */
function standInFor(native) {
  const { context, mediaStream } = native;
  const [track, ...others] = mediaStream.getAudioTracks();
  const channelCount = tracks.get(track)?.node.channelCount;
  if (!channelCount || others.length > 0) {
    return native;
  }
  const node = new GainNode(context, { channelCount, channelCountMode: 'explicit' });
  connect(getBus(context), node);
  standIns.set(track, [...(standIns.get(track) ?? []), node]);
  Object.defineProperties(node, {
    gain: { value: node.gain },
    mediaStream: { value: mediaStream },
    numberOfInputs: { value: 0 },
  });
  applyMute(track);
  return Object.setPrototypeOf(node, Object.getPrototypeOf(native));
}

/**
 * Chromium passes a stream from one context to another with no margin, and on a busy machine that puts gaps in it. So
 * there the microphone is played in the page's context itself.
 */
export function bypassStreams() {
  if (HAS_TRACK_PROCESSOR) {
    interceptMethod(AudioContext.prototype, 'createMediaStreamSource', (_self, _args, callNative) =>
      standInFor(callNative()),
    );
    interceptConstructor('MediaStreamAudioSourceNode', standInFor);
    afterSet(MediaStreamTrack.prototype, 'enabled', applyMute);
    afterCall(MediaStreamTrack.prototype, 'stop', applyMute);
  }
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
