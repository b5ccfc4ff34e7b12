// The demo's built-in clip: broken chords on a soft, plucked tone, in which any crackle would stand out.

import { encodeWav } from './wav.js';

const CLIP_RATE = 48000;
const STEP_SECONDS = 0.22;
const RING_SECONDS = 2.5;

/** MIDI note numbers. */
const CHORDS = [
  [45, 57, 64, 67, 72],
  [41, 57, 60, 64, 69],
  [48, 55, 62, 64, 71],
  [43, 55, 62, 67, 69],
];
const PATTERN = [0, 1, 2, 3, 4, 3, 2, 3];

/**
 * @param {number} hz
 * @param {number} time Seconds since the note began.
 */
function pluck(hz, time) {
  let sum = 0;
  for (let partial = 1; partial <= 4; partial++) {
    sum += (Math.sin(2 * Math.PI * hz * partial * time) * Math.exp(-1.8 * partial * time)) / partial ** 1.5;
  }
  return 0.16 * sum * Math.min(1, time / 0.004, (RING_SECONDS - time) / 0.5);
}

/** @returns {Buffer} A stereo WAV file of about 16 seconds. */
export function composeClip() {
  const notes = [...CHORDS, ...CHORDS].flatMap((chord) => PATTERN.map((index) => chord[index]));
  const length = Math.ceil((notes.length * STEP_SECONDS + RING_SECONDS) * CLIP_RATE);
  const [left, right] = [new Float32Array(length), new Float32Array(length)];
  notes.forEach((note, step) => {
    const start = Math.round(step * STEP_SECONDS * CLIP_RATE);
    const hz = 440 * 2 ** ((note - 69) / 12);
    const pan = Math.PI / 4 + (note - 60) / 45;
    for (let frame = 0; frame < RING_SECONDS * CLIP_RATE; frame++) {
      const sample = pluck(hz, frame / CLIP_RATE);
      left[start + frame] += sample * Math.cos(pan);
      right[start + frame] += sample * Math.sin(pan);
    }
  });
  return encodeWav(CLIP_RATE, [left, right]);
}
