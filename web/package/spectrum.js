// The magnitude spectrum of a window of samples, by a radix-2 FFT.

/** Silence reads as this, so that every value is a finite number. */
const FLOOR_DB = -160;

/**
 * Transforms in place, by decimation in frequency. The result is in bit-reversed order.
 *
 * @param {Float64Array} real
 * @param {Float64Array} imaginary
 */
export function transform(real, imaginary) {
  for (let half = real.length / 2; half >= 1; half /= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cos = Math.cos((Math.PI * offset) / half);
      const sin = Math.sin((Math.PI * offset) / half);
      for (let low = offset; low < real.length; low += 2 * half) {
        const high = low + half;
        const realDifference = real[low] - real[high];
        const imaginaryDifference = imaginary[low] - imaginary[high];
        real[low] += real[high];
        imaginary[low] += imaginary[high];
        real[high] = realDifference * cos + imaginaryDifference * sin;
        imaginary[high] = imaginaryDifference * cos - realDifference * sin;
      }
    }
  }
}

/**
 * @param {number} index
 * @param {number} size
 */
export function reverseBits(index, size) {
  let reversed = 0;
  for (let bit = 1; bit < size; bit *= 2) {
    reversed = 2 * reversed + (index & bit ? 1 : 0);
  }
  return reversed;
}

/**
 * The channels' powers are averaged, so that those in opposite phase do not cancel.
 *
 * @param {Float32Array[]} channels Their length is a power of two.
 * @returns {Float32Array} Half as many bins, in dB. A sine at full scale, in the middle of a bin, is 0.
 */
export function findSpectrum(channels) {
  const size = channels[0].length;
  const powers = new Float64Array(size);
  // This Hann window is scaled so that a bin's magnitude is a sine's amplitude.
  const window = powers.map((_, frame) => (2 - 2 * Math.cos((2 * Math.PI * frame) / size)) / size);
  for (const samples of channels) {
    const real = window.map((weight, frame) => weight * samples[frame]);
    const imaginary = new Float64Array(size);
    transform(real, imaginary);
    real.forEach((part, index) => (powers[index] += (part ** 2 + imaginary[index] ** 2) / channels.length));
  }
  return new Float32Array(size / 2).map((_, bin) =>
    Math.max(FLOOR_DB, 10 * Math.log10(powers[reverseBits(bin, size)])),
  );
}
