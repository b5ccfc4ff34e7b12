// Draws a sound as SVG: the waveform of each channel above a spectrogram, with the faults marked.

import { createAnalyser, nextPowerOfTwo } from './analysis/fourier.js';
import { durationOf, largestOf, toDb } from './analysis/level.js';
import { sayChannel, sayLevel, saySpan } from './wording.js';

export const PICTURE_SIZE = { width: 1200, height: 720 };

const [LEFT, WIDTH] = [70, 1110];
const WAVES = { top: 70, height: 200 };
const SPECTROGRAM = { top: 280, height: 240 };
const CLOSE_UP = { top: 580, height: 120 };

const LOWEST_HZ = 40;
const RANGE_DB = 80;
const MAX_MARKS = 200;

/** From the quietest to the loudest, as red, green and blue. */
const COLOURS = [
  [8, 8, 32],
  [60, 30, 120],
  [30, 140, 150],
  [120, 210, 90],
  [255, 250, 170],
];

/**
 * @typedef {import('./analysis/level.js').Sound} Sound
 * @typedef {import('./analysis/level.js').Span & { label: string }} Mark
 * @typedef {{ top: number, height: number }} Panel
 */

/**
 * @param {number} x
 * @param {number} y
 * @param {string} words They may hold a user's file name, so they are escaped.
 * @param {string} [attributes]
 */
const text = (x, y, words, attributes = '') =>
  `<text x="${x}" y="${y}" ${attributes}>${words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</text>`;

/** @type {(y: number, words: string) => string} */
const sideLabel = (y, words) => text(LEFT - 6, y + 4, words, 'text-anchor="end"');

/** @type {(x: number, width: number, panel: Panel, attributes: string) => string} */
const box = (x, width, { top, height }, attributes) =>
  `<rect x="${x}" y="${top}" width="${width}" height="${height}" ${attributes}/>`;

/**
 * Each column of pixels is a line from its lowest sample to its highest.
 *
 * @param {Float32Array[]} channels
 * @param {Panel} panel
 */
function drawWaves(channels, panel) {
  const peak = Math.max(1e-6, ...channels.map(largestOf));
  const height = panel.height / channels.length;
  const waves = channels.map((samples, channel) => {
    const middle = panel.top + (channel + 0.5) * height;
    const columns = Math.min(WIDTH, samples.length);
    const points = Array.from({ length: columns }, (_, column) => {
      const part = samples.subarray(
        (column * samples.length) / columns,
        ((column + 1) * samples.length) / columns,
      );
      const ends = [part.reduce((a, b) => Math.min(a, b)), part.reduce((a, b) => Math.max(a, b))];
      const x = (LEFT + ((column + 0.5) * WIDTH) / columns).toFixed(1);
      return ends.map((sample) => `${x},${(middle - (0.46 * height * sample) / peak).toFixed(1)}`).join(' ');
    });
    const name = channels.length > 1 ? sayChannel(channel, channels.length) : 'mono';
    return `<polyline points="${points.join(' ')}" fill="none" stroke="#1f5fa8"/>${sideLabel(middle, name)}`;
  });
  return box(LEFT, WIDTH, panel, 'fill="#f3f5f8"') + waves.join('');
}

/** @param {number} share From 0 to 1. */
function colourOf(share) {
  const place = Math.max(0, Math.min(0.9999, share)) * (COLOURS.length - 1);
  const [from, to] = COLOURS.slice(Math.floor(place));
  return from.map((value, part) => value + (to[part] - value) * (place % 1));
}

/**
 * @param {number} height
 * @param {(x: number, y: number) => number[]} getColour `y` counts from the bottom.
 * @returns {string} A BMP file as a data URL.
 */
function encodeBitmap(height, getColour) {
  const rowBytes = 4 * Math.ceil((3 * WIDTH) / 4);
  const file = Buffer.alloc(54 + rowBytes * height);
  file.write('BM');
  // The file's size, the offset of the pixels, the header's size, the width and height, and one plane of 24 bits.
  [file.length, 0, 54, 40, WIDTH, height, 0x180001].forEach((value, field) =>
    file.writeUInt32LE(value, 2 + 4 * field),
  );
  for (let pixel = 0; pixel < WIDTH * height; pixel++) {
    const [x, y] = [pixel % WIDTH, Math.floor(pixel / WIDTH)];
    file.set(getColour(x, y).reverse(), 54 + y * rowBytes + 3 * x);
  }
  return `data:image/bmp;base64,${file.toString('base64')}`;
}

/** @param {Sound} sound */
function drawSpectrogram({ sampleRate, channels }) {
  const { top, height } = SPECTROGRAM;
  const size = nextPowerOfTwo(0.03 * sampleRate);
  const analyse = createAnalyser(size);
  const octaves = Math.log2(sampleRate / 2 / LOWEST_HZ);
  const binAt = (/** @type {number} */ y) => (LOWEST_HZ * 2 ** ((octaves * y) / height) * size) / sampleRate;
  const columns = Array.from({ length: WIDTH }, (_, x) => {
    const powers = analyse(channels, ((x + 0.5) * channels[0].length) / WIDTH);
    return Array.from({ length: height }, (_row, y) => {
      const bins = powers.subarray(Math.round(binAt(y)), Math.round(binAt(y + 1)) + 1);
      return 10 * Math.log10(Math.max(1e-20, ...bins));
    });
  });
  const loudest = Math.max(-60, ...columns.map((levels) => Math.max(...levels)));
  const url = encodeBitmap(height, (x, y) => colourOf(1 + (columns[x][y] - loudest) / RANGE_DB));
  const labels = [50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000]
    .filter((hz) => hz < sampleRate / 2)
    .map((hz) =>
      sideLabel(
        top + height * (1 - Math.log2(hz / LOWEST_HZ) / octaves),
        hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz`,
      ),
    );
  return `<image x="${LEFT}" y="${top}" width="${WIDTH}" height="${height}" href="${url}"/>${labels.join('')}`;
}

/** @param {number} duration */
function drawTimeAxis(duration) {
  const power = 10 ** Math.floor(Math.log10(duration / 12));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= duration / 12) ?? 10);
  const top = SPECTROGRAM.top + SPECTROGRAM.height;
  return Array.from({ length: Math.floor(duration / step) + 1 }, (_, tick) => {
    const x = LEFT + (WIDTH * tick * step) / duration;
    return (
      box(x, 1, { top, height: 5 }, '') +
      text(x, top + 19, `${Number((tick * step).toFixed(6))} s`, 'text-anchor="middle"')
    );
  }).join('');
}

/**
 * @param {Mark} mark
 * @param {import('./analysis/level.js').Span} view
 * @param {Panel} panel
 */
function drawMark(mark, view, panel) {
  const [from, to] = [mark.start, Math.min(mark.end, view.end)].map(
    (time) => LEFT + (WIDTH * (time - view.start)) / (view.end - view.start),
  );
  return box(from - 2, to - from + 4, panel, 'fill="#ff2020" fill-opacity="0.18" stroke="#ff2020"');
}

/**
 * Shows the start of the first fault so closely that the waveform's cycles can be told apart.
 *
 * @param {Sound} sound
 * @param {Mark} [mark]
 */
function drawCloseUp(sound, mark) {
  const start = mark?.start ?? durationOf(sound) / 2;
  const length = Math.min(0.1, (mark?.end ?? start) - start);
  const view = {
    start: Math.max(0, start - 0.015),
    end: Math.min(durationOf(sound), start + length + 0.015),
  };
  const [first, last] = [view.start, view.end].map((time) => Math.round(time * sound.sampleRate));
  return [
    text(LEFT, CLOSE_UP.top - 8, `Close up, ${saySpan(view)}`),
    drawWaves(
      sound.channels.map((samples) => samples.subarray(first, last)),
      CLOSE_UP,
    ),
    mark ? drawMark(mark, view, CLOSE_UP) : '',
  ].join('');
}

/**
 * @param {{ sound: Sound, title: string, marks: Mark[] }} exhibit
 * @returns {string}
 */
export function drawPicture({ sound, title, marks }) {
  const view = { start: 0, end: Math.max(durationOf(sound), 0.001) };
  const bothPanels = { top: WAVES.top, height: SPECTROGRAM.top + SPECTROGRAM.height - WAVES.top };
  const peak = sayLevel(toDb(Math.max(...sound.channels.map(largestOf))));
  let labelsEnd = 0;
  const labels = marks.map(({ start, label }) => {
    const width = 7.5 * label.length;
    const x = Math.min(LEFT + (WIDTH * start) / view.end, LEFT + WIDTH - width);
    if (x < labelsEnd) {
      return '';
    }
    labelsEnd = x + width;
    return text(x, WAVES.top - 6, label, 'fill="#d00000"');
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${PICTURE_SIZE.width}" height="${PICTURE_SIZE.height}" `,
    'font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 22, title.length > 125 ? `${title.slice(0, 124)}…` : title, 'font-size="15"'),
    text(
      LEFT,
      42,
      `${sound.sampleRate} Hz. The waveforms are scaled to their peak, which is ${peak}.`,
      'fill="#555"',
    ),
    drawWaves(sound.channels, WAVES),
    drawSpectrogram(sound),
    drawTimeAxis(view.end),
    ...marks.slice(0, MAX_MARKS).map((mark) => drawMark(mark, view, bothPanels)),
    ...labels,
    drawCloseUp(sound, marks[0]),
    '</svg>',
  ].join('');
}
