/**
 * Speaks a reply until it ends or `signal` aborts it.
 *
 * @param {import('sluice-audio').Output} out
 * @param {AsyncIterable<{ text: string, samples: Int16Array }>} sentences As they come from the service.
 * @param {AbortSignal} signal Abort it when the user starts to speak.
 * @returns {Promise<string[]>} The sentences that were heard to their ends.
 */
export async function speak(out, sentences, signal) {
  const interrupt = () => out.flush();
  signal.addEventListener('abort', interrupt);
  const heard = [];
  try {
    for await (const { text, samples } of sentences) {
      if (signal.aborted) {
        break;
      }
      // The mark is set before the wait for room, so that an interruption cannot come between the two.
      const writing = out.write(samples);
      heard.push(out.mark().then((wasHeard) => (wasHeard ? [text] : [])));
      await writing;
    }
    if (!signal.aborted) {
      await out.drain();
    }
  } finally {
    signal.removeEventListener('abort', interrupt);
  }
  return (await Promise.all(heard)).flat();
}
