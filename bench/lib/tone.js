// Makes tones, and measures what became of them. Frequencies are in cycles per frame.

import { measureTone } from '../../web/playwright/analysis/tone.js';

/**
 * @param {number} frequency
 * @param {number} frame
 */
export const toneAt = (frequency, frame) => Math.sin(2 * Math.PI * ((frequency * frame) % 1));

/** @param {number} ratio */
export const decibels = (ratio) => 20 * Math.log10(ratio);

/**
 * @param {Float32Array} samples
 * @param {number} frequency
 * @returns {{ amplitude: number, residual: number }} The residual is the rest, as a sine of the same power.
 */
export const fitTone = (samples, frequency) => measureTone(samples, frequency, 1);
