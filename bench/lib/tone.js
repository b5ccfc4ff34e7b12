// Makes tones, and measures what became of them. Frequencies are in cycles per frame.

/**
 * @param {number} frequency
 * @param {number} frame
 */
const angle = (frequency, frame) => 2 * Math.PI * ((frequency * frame) % 1);

/**
 * @param {number} frequency
 * @param {number} frame
 */
export const toneAt = (frequency, frame) => Math.sin(angle(frequency, frame));

/** @param {number} ratio */
export const decibels = (ratio) => 20 * Math.log10(ratio);

/**
 * Fits a sine by least squares.
 *
 * @param {Float32Array} samples
 * @param {number} frequency
 * @returns {{ amplitude: number, residual: number }} The residual is the rest, as a sine of the same power.
 */
export function fitTone(samples, frequency) {
  const sines = Float64Array.from(samples, (_, frame) => Math.sin(angle(frequency, frame)));
  const cosines = Float64Array.from(samples, (_, frame) => Math.cos(angle(frequency, frame)));
  /** @type {(a: Float64Array, b: ArrayLike<number>) => number} */
  const dot = (a, b) => a.reduce((sum, value, frame) => sum + value * b[frame], 0);
  const [ss, cc, sc] = [dot(sines, sines), dot(cosines, cosines), dot(sines, cosines)];
  const [xs, xc] = [dot(sines, samples), dot(cosines, samples)];
  const a = (xs * cc - xc * sc) / (ss * cc - sc * sc);
  const b = (xc * ss - xs * sc) / (ss * cc - sc * sc);
  const rest = sines.map((sine, frame) => samples[frame] - a * sine - b * cosines[frame]);
  return { amplitude: Math.hypot(a, b), residual: Math.sqrt((2 * dot(rest, rest)) / rest.length) };
}
