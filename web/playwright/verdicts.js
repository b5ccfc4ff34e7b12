// What each matcher asks of a sound, and the words for what it finds.

import { findClicks } from './analysis/clicks.js';
import { findClipping } from './analysis/clipping.js';
import { findGaps } from './analysis/gaps.js';
import {
  durationOf,
  findExtent,
  findSounds,
  fromDb,
  largestOf,
  measureLevel,
  mergeSpans,
  peakOf,
  THRESHOLD_DB,
  toDb,
} from './analysis/level.js';
import { compareSounds, DEFAULT_SIMILARITY } from './analysis/similarity.js';
import { findTone } from './analysis/tone.js';
import { checkNumber, checkOptions, show } from './options.js';
import { sayChannel, sayLength, sayLevel, sayList, saySpan, sayTime } from './wording.js';

/**
 * @typedef {import('./analysis/level.js').Sound} Sound
 * @typedef {import('./analysis/level.js').Span} Span
 *
 * @typedef {object} Verdict
 * @property {boolean} pass
 * @property {string} expected
 * @property {string} found
 * @property {import('./picture.js').Mark[]} [marks]
 */

/** @type {import('./options.js').Range} */
const THRESHOLD = [-Infinity, 0, THRESHOLD_DB];

/** @type {(spans: Span[], describe: (span: Span) => string) => import('./picture.js').Mark[]} */
const mark = (spans, describe) => spans.map((span) => ({ ...span, label: describe(span) }));

/** @param {Sound} sound */
const levelOf = (sound) => toDb(Math.max(...sound.channels.map(peakOf)));

/** @param {Sound} sound */
function describeSilence(sound) {
  const [length, db] = [sayTime(durationOf(sound)), levelOf(sound)];
  return db === -Infinity
    ? `only silence, for all of ${length}`
    : `nothing above ${sayLevel(db)} in ${length}`;
}

/**
 * @param {Sound} sound
 * @param {string} expected
 * @param {import('./picture.js').Mark[]} marks
 * @returns {Verdict}
 */
const expectNone = (sound, expected, marks) => ({
  pass: marks.length === 0,
  expected,
  found: sayList(marks.map(({ label }) => label)) || `none in ${sayTime(durationOf(sound))}`,
  marks,
});

/** @type {(sound: Sound, options: unknown) => Verdict} */
export function judgeAudible(sound, options) {
  const { thresholdDb } = checkOptions(options, { thresholdDb: THRESHOLD });
  const expected = `sound above ${thresholdDb} dBFS`;
  if (!sound.channels.some((samples) => peakOf(samples) > fromDb(thresholdDb))) {
    return { pass: false, expected, found: describeSilence(sound) };
  }
  const marks = mark(findSounds(sound, { thresholdDb, silence: 0.25 }), (span) => `sound ${saySpan(span)}`);
  const found = `${sayList(marks.map(({ label }) => label))}, with a peak of ${sayLevel(levelOf(sound))}`;
  return { pass: true, expected, found, marks };
}

/** @type {(sound: Sound, options: unknown) => Verdict} */
export function judgeSilent(sound, options) {
  const audible = judgeAudible(sound, options);
  return { ...audible, pass: !audible.pass, expected: `silence, with no ${audible.expected}` };
}

/** @type {(sound: Sound, hz: unknown, options: unknown) => Verdict} */
export function judgeTone(sound, pitch, options) {
  const hz = checkNumber('hz', pitch, [10, sound.sampleRate / 2]);
  const extent = findExtent(sound) ?? { start: 0, end: 0 };
  const { toleranceCents, seconds } = checkOptions(options, {
    toleranceCents: [0, 1200, 15],
    seconds: [0, Infinity, Math.min(0.15, 0.75 * (extent.end - extent.start))],
  });
  const { spans, strongest } = findTone(sound, hz, toleranceCents);
  const expected = `a tone of ${hz} Hz, within ${toleranceCents} cents, for ${sayLength(seconds)} or more`;
  const [longest] = spans.sort((a, b) => b.end - b.start - (a.end - a.start));
  const pass = Boolean(longest) && longest.end - longest.start >= seconds;
  const other =
    strongest && `the strongest tone is ${strongest.hz.toFixed(1)} Hz, at ${sayTime(strongest.time)}`;
  if (longest) {
    const label = `a tone of ${longest.hz.toFixed(1)} Hz for ${sayLength(longest.end - longest.start)} at ${sayTime(longest.start)}`;
    return { pass, expected, found: pass ? label : `${label}, and ${other}`, marks: [{ ...longest, label }] };
  }
  return {
    pass,
    expected,
    found:
      other ?? (extent.end > 0 ? `no steady tone in the sound ${saySpan(extent)}` : describeSilence(sound)),
  };
}

/** @type {(sound: Sound, measure: 'rmsDb' | 'peakDb', db: unknown, options: unknown) => Verdict} */
export function judgeLevel(sound, measure, level, options) {
  const db = checkNumber('The level in dBFS', level, [-200, 60]);
  const { toleranceDb } = checkOptions(options, { toleranceDb: [0, Infinity, 1] });
  const name = measure === 'rmsDb' ? 'an RMS level' : 'a peak';
  const foundDb = Math.max(...measureLevel(sound).map((levels) => levels[measure]));
  const extent = findExtent(sound);
  const found = `${name} of ${sayLevel(foundDb)}${extent ? ` ${saySpan(extent)}` : ''}`;
  return {
    pass: Math.abs(foundDb - db) <= toleranceDb,
    expected: `${name} within ${toleranceDb} dB of ${db} dBFS`,
    found: foundDb === -Infinity ? describeSilence(sound) : found,
  };
}

/** @type {(sound: Sound, seconds: unknown, options: unknown) => Verdict} */
export function judgeDuration(sound, duration, options) {
  const seconds = checkNumber('The duration in seconds', duration, [0, Infinity]);
  const { tolerance, thresholdDb } = checkOptions(options, {
    tolerance: [0, Infinity, 0.05],
    thresholdDb: THRESHOLD,
  });
  const expected = `sound that lasts ${sayLength(seconds)}, within ${sayLength(tolerance)}`;
  const extent = findExtent(sound, thresholdDb);
  if (!extent) {
    return { pass: seconds === 0, expected, found: describeSilence(sound) };
  }
  const label = `sound that lasts ${sayLength(extent.end - extent.start)}, ${saySpan(extent)}`;
  const isCut = extent.start < 0.001 || extent.end > durationOf(sound) - 0.001;
  return {
    pass: Math.abs(extent.end - extent.start - seconds) <= tolerance,
    expected,
    found: isCut ? `${label}. It reaches an end of the recording, and may go on outside it` : label,
    marks: [{ ...extent, label }],
  };
}

/** @type {(sound: Sound, options: unknown) => Verdict} */
export function judgeGaps(sound, options) {
  const { maxPause } = checkOptions(options, { maxPause: [0.001, Infinity, Infinity] });
  const sounds = findSounds(sound, { silence: maxPause });
  if (sounds.length === 0) {
    return { pass: false, expected: 'sound with no gaps', found: describeSilence(sound) };
  }
  const pauses = sounds.slice(1).map(({ start }, index) => ({ start: sounds[index].end, end: start }));
  const gaps = mergeSpans([...findGaps(sound), ...pauses], 0);
  const describe = (/** @type {Span} */ { start, end }) =>
    `a gap of ${sayLength(end - start)} at ${sayTime(start)}`;
  return expectNone(sound, 'sound with no gaps', mark(gaps, describe));
}

/** @type {(sound: Sound) => Verdict} */
export const judgeClicks = (sound) =>
  expectNone(
    sound,
    'no clicks',
    mark(findClicks(sound), ({ start }) => `a click at ${sayTime(start)}`),
  );

/** @type {(sound: Sound) => Verdict} */
export function judgeClipping(sound) {
  const describe = (/** @type {Span} */ { start, end }) => {
    const [first, last] = [start, end].map((time) => Math.round(time * sound.sampleRate));
    const peak = Math.max(...sound.channels.map((samples) => largestOf(samples.subarray(first, last))));
    return `clipping for ${sayLength(end - start)} at ${sayTime(start)} (peak ${sayLevel(toDb(peak))})`;
  };
  return expectNone(sound, 'no clipping', mark(findClipping(sound), describe));
}

/** @type {(sound: Sound, which: unknown, options: unknown) => Verdict} */
export function judgeChannel(sound, which, options) {
  const { separationDb } = checkOptions(options, { separationDb: [0, Infinity, 20] });
  const count = sound.channels.length;
  const named = new Map(Object.entries({ left: [0], right: [1], both: [0, 1] }));
  const wanted = named.get(/** @type {string} */ (which)) ?? /** @type {number[]} */ ([which].flat());
  if (
    wanted.length === 0 ||
    !wanted.every((channel) => Number.isInteger(channel) && sound.channels[channel])
  ) {
    throw new RangeError(
      `The channel must be 'left', 'right', 'both', or indexes from 0 to ${count - 1} in this recording, not ${show(which)}.`,
    );
  }
  const expected = `sound only in ${wanted.map((channel) => sayChannel(channel, count)).join(' and ')}`;
  const extent = findExtent(sound);
  if (!extent) {
    return { pass: false, expected, found: describeSilence(sound) };
  }
  const levels = measureLevel(sound).map(({ rmsDb }) => rmsDb);
  const least = Math.max(...levels) - separationDb;
  return {
    pass: levels.every((db, channel) => db >= least === wanted.includes(channel)),
    expected,
    found: `${levels.map((db, channel) => `${sayChannel(channel, count)} at ${sayLevel(db)}`).join(', ')}, ${saySpan(extent)}`,
  };
}

/**
 * @param {Sound} sound
 * @param {{ sound: Sound, name: string, isExcerpt?: boolean }} reference
 * @param {unknown} options
 * @returns {Verdict}
 */
export function judgeSimilarity(sound, { sound: reference, name, isExcerpt }, options) {
  const least = checkOptions(options, { similarity: [0, 1, DEFAULT_SIMILARITY], coverage: [0, 1, 0.75] });
  const expected = `sound like ${name}, with a similarity of ${least.similarity} or more throughout`;
  const [extent, wantedExtent] = [findExtent(sound), findExtent(reference)];
  if (!extent || !wantedExtent) {
    const found = extent ? `sound ${saySpan(extent)}, and the reference is silent` : describeSilence(sound);
    return { pass: !extent && !wantedExtent, expected, found };
  }
  const { similarity, time, differences, delay, gainDb, coverage } = compareSounds(sound, reference, {
    similarity: least.similarity,
    isExcerpt,
  });
  const marks = mark(differences, (span) => `a difference ${saySpan(span)}`);
  const facts = [
    sayList(marks.map(({ label }) => label)),
    coverage < least.coverage &&
      `only ${Math.floor(100 * coverage)}% of the reference lies within the recording`,
    `the similarity is at its lowest, ${similarity.toFixed(2)}, at ${sayTime(time)}`,
    `the reference fits best at ${sayTime(delay)}, with a gain of ${gainDb.toFixed(1)} dB`,
  ];
  const pass = similarity >= least.similarity && coverage >= least.coverage;
  return { pass, expected, found: facts.filter(Boolean).join('; '), marks };
}
