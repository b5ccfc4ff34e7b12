/** @param {number} length */
export declare const nextPowerOfTwo: (length: number) => number;
/**
 * @param {number} windowFrames The length of the Hann window, which is padded with zeros to a power of two.
 * @returns {(channels: Float32Array[], centre: number) => Float64Array} Gives the power in each bin up to half the rate,
 *   for the window around a frame, as the mean of the channels. A sine in the middle of a bin reads as its amplitude squared.
 */
export declare function createAnalyser(windowFrames: number): (channels: Float32Array[], centre: number) => Float64Array;
/**
 * @param {Float64Array[]} found Frames of features.
 * @param {Float64Array[]} wanted
 * @returns {(lag: number) => number} The sum of the products of `wanted[n]` and `found[n + lag]`.
 */
export declare function crossCorrelate(found: Float64Array[], wanted: Float64Array[]): (lag: number) => number;
