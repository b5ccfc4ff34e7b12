// The matchers for sound. Each takes a recording, or any `{ sampleRate, channels }`.

import { noteFailure } from './evidence.js';
import { loadSound } from './files.js';
import { checkSound } from './options.js';
import { pagesOfRecordings } from './recording.js';
import { judgeSnapshot } from './snapshots.js';
import * as verdicts from './verdicts.js';

/**
 * @typedef {import('./analysis/level.js').Sound} Sound
 * @typedef {{ pass: boolean, message: () => string }} Result
 * @typedef {{ isNot?: boolean }} State
 *
 * @typedef {object} ThresholdOptions
 * @property {number} [thresholdDb] The peak level in dBFS above which there is sound. By default -60.
 *
 * @typedef {object} SimilarityOptions
 * @property {number} [similarity] The least that any fifth of a second may have, from 0 to 1. By default 0.8.
 * @property {number} [coverage] The least share of the reference that must lie within the recording. By default 0.75.
 */

/**
 * @param {State} state
 * @param {string} name
 * @param {Sound} sound
 * @param {verdicts.Verdict & { reference?: Sound }} verdict
 * @returns {Result}
 */
function conclude({ isNot = false }, name, sound, { pass, expected, found, marks = [], reference }) {
  const call = `${isNot ? 'not.' : ''}${name}`;
  if (pass === isNot) {
    noteFailure({ sound, title: `${call}: ${found}`, marks, reference });
  }
  const message = () =>
    `expect(recording).${call}()\n\nExpected: ${isNot ? 'anything but ' : ''}${expected}\nFound:    ${found}`;
  return { pass, message };
}

export const matchers = {
  /**
   * There is sound somewhere in it.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {ThresholdOptions} [options]
   */
  toBeAudible(sound, options) {
    return conclude(this, 'toBeAudible', sound, verdicts.judgeAudible(checkSound(sound), options));
  },

  /**
   * There is no sound anywhere in it.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {ThresholdOptions} [options]
   */
  toBeSilent(sound, options) {
    return conclude(this, 'toBeSilent', sound, verdicts.judgeSilent(checkSound(sound), options));
  },

  /**
   * A tone of this pitch is held somewhere in it, alone or among other sound.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} hz
   * @param {{ toleranceCents?: number, seconds?: number }} [options] By default within 15 cents, for 0.15 s or most of a shorter sound.
   */
  toHaveTone(sound, hz, options) {
    return conclude(this, 'toHaveTone', sound, verdicts.judgeTone(checkSound(sound), hz, options));
  },

  /**
   * Its loudest channel has this RMS level, from the first sound to the last. A sine at full scale has -3 dBFS.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} db In dBFS.
   * @param {{ toleranceDb?: number }} [options] By default within 1 dB.
   */
  toHaveLevel(sound, db, options) {
    return conclude(this, 'toHaveLevel', sound, verdicts.judgeLevel(checkSound(sound), 'rmsDb', db, options));
  },

  /**
   * Its largest sample has this level.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} db In dBFS.
   * @param {{ toleranceDb?: number }} [options] By default within 1 dB.
   */
  toHavePeak(sound, db, options) {
    return conclude(this, 'toHavePeak', sound, verdicts.judgeLevel(checkSound(sound), 'peakDb', db, options));
  },

  /**
   * It lasts this long from the first sound to the last.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} seconds
   * @param {{ tolerance?: number } & ThresholdOptions} [options] By default within 0.05 s.
   */
  toHaveDuration(sound, seconds, options) {
    return conclude(
      this,
      'toHaveDuration',
      sound,
      verdicts.judgeDuration(checkSound(sound), seconds, options),
    );
  },

  /**
   * It has sound, which never drops out. A pause that the sound dies away into is no gap.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {{ maxPause?: number }} [options] A pause of this many seconds or more is a gap too.
   */
  toHaveNoGaps(sound, options) {
    return conclude(this, 'toHaveNoGaps', sound, verdicts.judgeGaps(checkSound(sound), options));
  },

  /**
   * Its waveform has no breaks, such as lost or repeated frames leave.
   *
   * @this {State}
   * @param {Sound} sound
   */
  toHaveNoClicks(sound) {
    return conclude(this, 'toHaveNoClicks', sound, verdicts.judgeClicks(checkSound(sound)));
  },

  /**
   * It stays within full scale, and none of its crests is cut flat.
   *
   * @this {State}
   * @param {Sound} sound
   */
  toHaveNoClipping(sound) {
    return conclude(this, 'toHaveNoClipping', sound, verdicts.judgeClipping(checkSound(sound)));
  },

  /**
   * It sounds in these channels, and in no other.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {'left' | 'right' | 'both' | number | number[]} channel
   * @param {{ separationDb?: number }} [options] A channel that is this far below the loudest is silent. By default 20.
   */
  toBeOnChannel(sound, channel, options) {
    return conclude(this, 'toBeOnChannel', sound, verdicts.judgeChannel(checkSound(sound), channel, options));
  },

  /**
   * It is the reference and nothing else, whatever the delay, gain, rate or lossy codec. Await this one.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {import('./files.js').SoundInput} reference
   * @param {SimilarityOptions} [options]
   * @returns {Promise<Result>}
   */
  async toSoundLike(sound, reference, options) {
    const wanted = await loadSound(reference, pagesOfRecordings.get(checkSound(sound)));
    const name =
      typeof reference === 'string' || reference instanceof URL ? String(reference) : 'the reference';
    const verdict = verdicts.judgeSimilarity(sound, { sound: wanted, name }, options);
    return conclude(this, 'toSoundLike', sound, { ...verdict, reference: wanted });
  },

  /**
   * It sounds like the test's snapshot, which `--update-snapshots` writes. Await this one.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {string | SimilarityOptions} [name] By default it is made from the test's title. The options may come in its place.
   * @param {SimilarityOptions} [options]
   * @returns {Promise<Result>}
   */
  async toMatchSoundSnapshot(sound, name, options) {
    const request =
      typeof name === 'string' ? { name, options } : { name: undefined, options: name ?? options };
    const verdict = await judgeSnapshot(checkSound(sound), { ...request, isNot: Boolean(this.isNot) });
    return conclude(this, 'toMatchSoundSnapshot', sound, verdict);
  },
};
