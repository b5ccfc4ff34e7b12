/**
 * Transforms in place, by decimation in frequency. The result is in bit-reversed order.
 *
 * @param {Float64Array} real
 * @param {Float64Array} imaginary
 */
export declare function transform(real: Float64Array, imaginary: Float64Array): void;
/**
 * @param {number} index
 * @param {number} size
 */
export declare function reverseBits(index: number, size: number): number;
/**
 * The channels' powers are averaged, so that those in opposite phase do not cancel.
 *
 * @param {Float32Array[]} channels Their length is a power of two.
 * @returns {Float32Array} Half as many bins, in dB. A sine at full scale, in the middle of a bin, is 0.
 */
export declare function findSpectrum(channels: Float32Array[]): Float32Array;
