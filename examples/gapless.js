import { openOutput } from 'sluice-audio';

/**
 * Plays AudioBuffers of any rates and channel counts with no gaps, and reports each one as it ends.
 *
 * @param {Iterable<AudioBuffer> | AsyncIterable<AudioBuffer>} tracks
 * @param {(track: AudioBuffer) => void} onHeard
 */
export async function playAll(tracks, onHeard) {
  const out = await openOutput();
  for await (const track of tracks) {
    await out.write(track);
    out.mark().then((wasHeard) => wasHeard && onHeard(track));
  }
  await out.drain();
  await out.close();
}
