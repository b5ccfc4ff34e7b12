// The resampler against libsoxr and libsamplerate, all native: 44.1 to 48 kHz stereo in blocks of 128 frames.

import assert from 'node:assert/strict';

import { build, resultOf } from './lib/build.js';
import { printTable, rounded, showSpread } from './lib/report.js';
import { median, ratio, ROUNDS } from './lib/timing.js';

/** @returns {import('./lib/report.js').Figures} */
export default function benchmark() {
  /** @type {{ name: string, noise: number, delay: number, times: number[] }[]} */
  const contenders = resultOf(build('native', 'resampler'), 'resampler', ROUNDS);
  for (const { name, noise } of contenders) {
    assert.ok(noise >= 90, `${name} has its noise only ${noise} dB down, so it is driven wrongly`);
  }
  const [best, , soxr, samplerate] = contenders;
  printTable(
    contenders.map(({ name, noise, delay, times }) => ({
      Resampler: name,
      Noise: `${noise.toFixed(0)} dB`,
      'Most held back': `${delay.toFixed(2)} ms`,
      'A frame': `${rounded(median(times))} ns`,
      'Times as long as our best': name === best.name ? '' : showSpread(ratio(times, best.times)),
    })),
  );
  return {
    nativeBestVsSoxr: rounded(ratio(soxr.times, best.times).median),
    nativeBestVsSamplerate: rounded(ratio(samplerate.times, best.times).median),
  };
}
