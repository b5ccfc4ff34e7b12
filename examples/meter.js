import { createMeter } from 'sluice-audio';

/**
 * Shows an output's level on a `<meter min="-60" max="0">`, in dBFS, until the output is closed.
 *
 * @param {import('sluice-audio').Output} out
 * @param {{ value: number }} bar
 */
export function showLevel(out, bar) {
  const meter = createMeter(out);
  requestAnimationFrame(function draw() {
    bar.value = Math.max(-60, 20 * Math.log10(meter.level.rms));
    if (out.state !== 'closed') {
      requestAnimationFrame(draw);
    }
  });
}
