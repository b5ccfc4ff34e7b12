/**
 * Plays samples that belong at `position` seconds of a film, in step with a picture that follows the page's clock.
 *
 * @param {import('sluice-audio').Output} out
 * @param {Float32Array} samples
 * @param {number} position
 * @returns {Promise<() => number>} Tells the second of the film that belongs on the screen now.
 */
export async function playFrom(out, samples, position) {
  const start = performance.now() + 200;
  await out.flush({ position });
  await out.startAt(start);
  out.write(samples);
  return () => position + (performance.now() - start) / 1000;
}
