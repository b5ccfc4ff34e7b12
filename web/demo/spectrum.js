// Draws a spectrum as bars from 40 Hz to 16 kHz, on a logarithmic frequency axis.

const BARS = 64;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {AnalyserNode} analyser
 * @returns {() => void} Draws the current spectrum.
 */
export function makeSpectrum(canvas, analyser) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  const levels = new Uint8Array(analyser.frequencyBinCount);
  /** @param {number} bar */
  const binOf = (bar) =>
    Math.round((40 * 400 ** (bar / BARS) * analyser.fftSize) / analyser.context.sampleRate);
  const { width, height } = canvas;
  const ink = pen.createLinearGradient(0, height, 0, 0);
  ink.addColorStop(0, '#1b8fb8');
  ink.addColorStop(1, '#7df5d4');
  return () => {
    analyser.getByteFrequencyData(levels);
    pen.clearRect(0, 0, width, height);
    pen.fillStyle = ink;
    for (let bar = 0; bar < BARS; bar++) {
      const level = Math.max(0, ...levels.subarray(binOf(bar), binOf(bar + 1) + 1)) / 255;
      const tall = 4 + (height - 16) * level ** 2;
      pen.fillRect((width * (bar + 0.15)) / BARS, height - tall, (width * 0.7) / BARS, tall);
    }
  };
}
