// The short-time Fourier transform, and cross-correlation.

import { reverseBits, transform } from '../../package/spectrum.js';

/** @param {number} length */
export const nextPowerOfTwo = (length) => 2 ** Math.ceil(Math.log2(Math.max(2, length)));

/**
 * @param {number} windowFrames The length of the Hann window, which is padded with zeros to a power of two.
 * @returns {(channels: Float32Array[], centre: number) => Float64Array} Gives the power in each bin up to half the rate,
 *   for the window around a frame, as the mean of the channels. A sine in the middle of a bin reads as its amplitude squared.
 */
export function createAnalyser(windowFrames) {
  const size = nextPowerOfTwo(windowFrames);
  const window = Float64Array.from(
    { length: windowFrames },
    (_, frame) => (2 - 2 * Math.cos((2 * Math.PI * frame) / windowFrames)) / windowFrames,
  );
  const order = Uint32Array.from({ length: size }, (_, bin) => reverseBits(bin, size));
  const parts = [new Float64Array(size), new Float64Array(size)];
  const [real, imaginary] = parts;

  return (channels, centre) => {
    const powers = new Float64Array(size / 2);
    const first = Math.round(centre - windowFrames / 2);
    // Two channels share a transform, as its real and imaginary parts. Their powers add up to that of a bin and its mirror.
    for (let pair = 0; pair < channels.length; pair += 2) {
      parts.forEach((part, side) => {
        const samples = channels[pair + side] ?? [];
        part.fill(0);
        for (
          let frame = Math.max(0, -first);
          frame < Math.min(windowFrames, samples.length - first);
          frame++
        ) {
          part[frame] = window[frame] * samples[first + frame];
        }
      });
      transform(real, imaginary);
      for (let bin = 0; bin < size / 2; bin++) {
        const [own, mirror] = [order[bin], order[(size - bin) % size]];
        const power = real[own] ** 2 + imaginary[own] ** 2 + real[mirror] ** 2 + imaginary[mirror] ** 2;
        powers[bin] += power / 2 / channels.length;
      }
    }
    return powers;
  };
}

/**
 * @param {Float64Array[]} found Frames of features.
 * @param {Float64Array[]} wanted
 * @returns {(lag: number) => number} The sum of the products of `wanted[n]` and `found[n + lag]`.
 */
export function crossCorrelate(found, wanted) {
  const size = nextPowerOfTwo(found.length + wanted.length);
  const zeros = () => new Float64Array(size);
  const [real, imaginary] = [zeros(), zeros()];
  const order = Uint32Array.from({ length: size }, (_, bin) => reverseBits(bin, size));
  for (let feature = 0; feature < wanted[0].length; feature++) {
    const [[a, b], [c, d]] = [found, wanted].map((frames) => {
      const parts = [zeros(), zeros()];
      frames.forEach((features, index) => (parts[0][index] = features[feature]));
      transform(parts[0], parts[1]);
      return parts;
    });
    // The product is conjugated, so that the forward transform below does the work of an inverse one.
    order.forEach((index, bin) => {
      real[bin] += a[index] * c[index] + b[index] * d[index];
      imaginary[bin] += a[index] * d[index] - b[index] * c[index];
    });
  }
  transform(real, imaginary);
  return (lag) => real[order[(lag + size) % size]] / size;
}
