// The heap that a default stereo stream takes beyond its ring.

import assert from 'node:assert/strict';

import { DEVICE_RATE } from './lib/audio.js';
import { build, resultOf } from './lib/build.js';
import { printTable } from './lib/report.js';

/** @returns {import('./lib/report.js').Figures} */
export default function benchmark() {
  const folder = build('native', 'memory');
  const streams = [DEVICE_RATE, 44100, 11025, 44101].map((sampleRate) => {
    /** @type {{ first: number, second: number, level: number }} */
    const { first, second, level } = resultOf(folder, 'memory', sampleRate);
    assert.ok(Math.abs(level - 0.5) < 0.01, 'the two streams were not both heard');
    return { sampleRate, first, second };
  });
  printTable(
    streams.map(({ sampleRate, first, second }) => ({
      Rate: `${sampleRate.toLocaleString('en')} Hz`,
      'Bytes for the first stream': first.toLocaleString('en'),
      'For the second': second.toLocaleString('en'),
    })),
  );
  return { streamBytes: Math.max(...streams.map(({ first }) => first)) };
}
