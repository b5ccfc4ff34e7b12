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
  /** @param {number} note */
  const render = (note) =>
    new Float32Array(RING_SECONDS * CLIP_RATE).map((_, frame) =>
      pluck(440 * 2 ** ((note - 69) / 12), frame / CLIP_RATE),
    );
  const sounds = new Map([...new Set(notes)].map((note) => [note, render(note)]));
  notes.forEach((note, step) => {
    const start = Math.round(step * STEP_SECONDS * CLIP_RATE);
    const pan = Math.PI / 4 + (note - 60) / 45;
    const [toLeft, toRight] = [Math.cos(pan), Math.sin(pan)];
    sounds.get(note)?.forEach((sample, frame) => {
      left[start + frame] += sample * toLeft;
      right[start + frame] += sample * toRight;
    });
  });
  return encodeWav(CLIP_RATE, [left, right]);
}
