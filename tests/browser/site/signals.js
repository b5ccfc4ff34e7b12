/** Stereo s16, as support/sound.js expects it. */
export const counter = (first, frames) =>
  new Int16Array(2 * frames).map((_, index) => (1 + ((first + (index >> 1)) % 32749)) * (index % 2 ? -1 : 1));

export const tone = (hz, rate, frames) =>
  new Float32Array(frames).map((_, frame) => 0.25 * Math.sin((2 * Math.PI * hz * frame) / rate));

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export function block(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    // The thread does nothing else.
  }
}
