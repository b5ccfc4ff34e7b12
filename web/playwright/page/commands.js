// What the test can ask of a frame.

import { MICROPHONE_RATE } from '../protocol.js';
import { fromBase64, toBase64 } from './base64.js';
import { blockMainThread, resume, suspend } from './faults.js';
import { documentId, now, TIME_ORIGIN } from './link.js';
import { setMicrophoneState } from './media-devices.js';
import { play, stopPlaying } from './microphone-player.js';
import { isMicrophoneOpen } from './microphone.js';
import { activeSources } from './source.js';
import { IS_FIREFOX } from './taps.js';

/** @returns {string} The document's id, once every source has checked its state and sent the blocks that it holds. */
function flush() {
  for (const source of [...activeSources]) {
    source.refresh();
    source.flush();
  }
  return documentId;
}

/**
 * @param {string} file In base64.
 * @returns {Promise<string[]>} Its channels, at the microphone's rate.
 */
async function decode(file) {
  const buffer = await new OfflineAudioContext(1, 1, MICROPHONE_RATE).decodeAudioData(fromBase64(file));
  return Array.from({ length: buffer.numberOfChannels }, (_, channel) =>
    toBase64(buffer.getChannelData(channel)),
  );
}

/** Never resolves in a Firefox that has no sound device, because no context can start there. */
async function findDevice() {
  if (IS_FIREFOX && /** @type {any} */ (navigator).getAutoplayPolicy?.('audiocontext') !== 'disallowed') {
    const context = new AudioContext();
    await context.resume();
    await context.close();
  }
}

export const commands = {
  blockMainThread,
  decode,
  findDevice,
  flush,
  getTime: () => TIME_ORIGIN + now(),
  isMicrophoneOpen,
  play,
  resume,
  setMicrophoneState,
  stopPlaying,
  suspend,
};
