/**
 * The channels' powers are averaged, so that those in opposite phase do not cancel.
 *
 * @param {Float32Array[]} channels Their length is a power of two.
 * @returns {Float32Array} Half as many bins, in dB. A sine at full scale, in the middle of a bin, is 0.
 */
export declare function findSpectrum(channels: Float32Array[]): Float32Array;
