import { createConverter } from 'sluice-audio';

/**
 * Makes 16-bit stereo at 44.1 kHz into what a telephone line takes.
 *
 * @param {ReadableStream<Uint8Array>} music
 */
export async function forTelephone(music) {
  const converter = await createConverter({
    from: { sampleRate: 44100, channels: 2, format: 's16' },
    to: { sampleRate: 8000, channels: 1, format: 'mulaw' },
  });
  return music.pipeThrough(converter);
}
