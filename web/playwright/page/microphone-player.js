// Plays the test's sounds into each AudioContext that takes the microphone.

import { fromBase64 } from './base64.js';
import { getOwnContext, startOwnContext } from './own-context.js';
import { connect } from './taps.js';

/**
 * @typedef {object} Playback
 * @property {ArrayBuffer} file
 * @property {number} startTime On the clock of the kit's own context.
 * @property {Map<BaseAudioContext, { stop: () => void, ended: Promise<unknown> }>} voices
 */

/** @type {Map<BaseAudioContext, GainNode>} */
const buses = new Map();

/** @type {Set<Playback>} */
const playbacks = new Set();

/**
 * Each context decodes the file for itself, which resamples it well. A buffer source would only interpolate.
 *
 * @param {Playback} playback
 * @param {BaseAudioContext} context
 * @param {boolean} isLate It misses what has been played so far, as it would with a real microphone.
 */
function startVoice(playback, context, isLate) {
  const control = new AbortController();
  const ended = context.decodeAudioData(playback.file.slice(0)).then(
    (buffer) =>
      new Promise((resolve) => {
        const source = new AudioBufferSourceNode(context, { buffer });
        connect(source, getBus(context));
        source.start(0, isLate ? getOwnContext().currentTime - playback.startTime : 0);
        source.onended = resolve;
        const stop = () => resolve(source.stop());
        control.signal.addEventListener('abort', stop);
        if (control.signal.aborted) {
          stop();
        }
      }),
  );
  playback.voices.set(context, { stop: () => control.abort(), ended });
}

/** @param {BaseAudioContext} context */
function followState(context) {
  for (const playback of playbacks) {
    playback.voices.get(context)?.stop();
    if (context.state === 'running') {
      startVoice(playback, context, true);
    }
  }
  if (context.state === 'closed') {
    buses.delete(context);
  }
}

/**
 * @param {BaseAudioContext} context
 * @returns {GainNode} The node that has the microphone's sound in that context.
 */
export function getBus(context) {
  let bus = buses.get(context);
  if (!bus) {
    bus = new GainNode(context);
    connect(new ConstantSourceNode(context), bus); // It never ends, so the sound flows between playbacks too.
    buses.set(context, bus);
    if (context !== getOwnContext()) {
      context.addEventListener('statechange', () => followState(context));
      followState(context);
    }
  }
  return bus;
}

/**
 * @param {string} file A WAV file in base64.
 * @returns {Promise<void>} Resolves when it is over in every context.
 */
export async function play(file) {
  /** @type {Playback} */
  const playback = { file: fromBase64(file), startTime: getOwnContext().currentTime, voices: new Map() };
  startOwnContext();
  for (const context of buses.keys()) {
    if (context.state === 'running' || context === getOwnContext()) {
      startVoice(playback, context, false);
    }
  }
  playbacks.add(playback);
  await Promise.allSettled([...playback.voices.values()].map(({ ended }) => ended));
  await Promise.allSettled([...playback.voices.values()].map(({ ended }) => ended)); // Some began meanwhile.
  playbacks.delete(playback);
}

export function stopPlaying() {
  playbacks.forEach(({ voices }) => voices.forEach(({ stop }) => stop()));
  playbacks.clear();
}
