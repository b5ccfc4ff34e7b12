/**
 * Plays tracks with no gaps until they end or `signal` aborts. Each is loaded while the one before it plays.
 *
 * @param {import('sluice-audio').Output} out
 * @param {string[]} urls
 * @param {object} options
 * @param {(url: string) => Promise<AudioBuffer | Blob>} options.load Gives a decoded track, or a WAV file.
 * @param {(url: string) => void} options.onStart Called as each track's turn comes at the speakers.
 * @param {AbortSignal} options.signal
 */
export async function playTracks(out, urls, { load, onStart, signal }) {
  const stop = () => out.flush();
  signal.addEventListener('abort', stop);
  try {
    let writing;
    for (const url of urls) {
      const [track] = await Promise.all([load(url), writing]);
      if (signal.aborted) {
        return;
      }
      out.mark().then((wasHeard) => wasHeard && onStart(url));
      writing = out.write(track);
    }
    await writing;
    if (!signal.aborted) {
      await out.drain();
    }
  } finally {
    signal.removeEventListener('abort', stop);
  }
}
