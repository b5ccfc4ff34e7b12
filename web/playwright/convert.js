// Changes a sound's rate and channels with Sluice's own converter.

import { createConverter } from 'sluice-audio';

import { interleave } from './wav.js';

/**
 * @typedef {import('./analysis/level.js').Sound} Sound
 * @typedef {import('./recorder.js').Format} Format
 */

/**
 * @param {Float32Array | Uint8Array} input Interleaved samples, or a WAV file.
 * @param {Format | undefined} from A WAV file needs none.
 * @param {Format} to
 * @returns {Promise<Sound>}
 */
export async function convertInterleaved(input, from, to) {
  const { readable, writable } = await createConverter({
    from,
    to: { ...to, format: 'f32' },
    quality: 'best',
  });
  const writer = writable.getWriter();
  const [bytes] = await Promise.all([
    new Response(readable).arrayBuffer(),
    writer.write(input),
    writer.close(),
  ]);
  const samples = new Float32Array(bytes);
  const channels = Array.from({ length: to.channels }, (_, channel) =>
    new Float32Array(samples.length / to.channels).map(
      (_zero, frame) => samples[frame * to.channels + channel],
    ),
  );
  return { sampleRate: to.sampleRate, channels };
}

/**
 * @param {Sound} sound
 * @param {Format} to
 * @returns {Promise<Sound>} The sound itself, if it has that format.
 */
export async function convert(sound, to) {
  const from = { sampleRate: sound.sampleRate, channels: sound.channels.length };
  const isSame = from.sampleRate === to.sampleRate && from.channels === to.channels;
  return isSame ? sound : convertInterleaved(interleave(sound.channels), from, to);
}
