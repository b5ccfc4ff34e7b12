// How often Sluice's threads wake, natively, for power-saving streams that are idle and for one that plays.

import assert from 'node:assert/strict';

import { build, resultOf } from './lib/build.js';
import { printTable } from './lib/report.js';

/** @returns {import('./lib/report.js').Figures} */
export default function benchmark() {
  const folder = build('native', 'wakeups');
  const runs = [1, 8, 64].map((streams) => {
    /** @type {{ idle: number, playing: number, callbacks: number, underruns: number }} */
    const { idle, playing, callbacks, underruns } = resultOf(folder, 'wakeups', streams);
    assert.ok(callbacks > 7 && underruns === 0, 'the stream did not play without a break');
    return { streams, idle: Math.round(idle), playing: Math.round(playing), callbacks };
  });
  printTable(
    runs.map(({ streams, idle, playing, callbacks }) => ({
      'Streams open': `${streams}`,
      'Wake-ups a second, all idle': `${idle}`,
      'With one playing': `${playing}`,
      'Its callbacks a second': callbacks.toFixed(1),
    })),
  );
  return {
    idleWakeups: Math.max(...runs.map(({ idle }) => idle)),
    powerSavingWakeups: Math.max(...runs.map(({ playing }) => playing)),
  };
}
