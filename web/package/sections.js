// A section is a span of an output's frames that have one rate and one set of speakers. The engine plays each through
// a ring of its own: see src/core/join.h. Positions count frames, so this is also what turns them into seconds.

import { compileEngine } from './module.js';
import { MAX_SECTIONS, secondsAt } from '../../worklet/shared/status.js';

/**
 * @typedef {import('./chunks.js').Layout} Layout
 *
 * @typedef {object} SectionsState
 * @property {number[]} starts As secondsAt() takes them.
 * @property {string} latest The format of the engine's last section, or '' if that is not known.
 * @property {boolean} hasChanged
 * @property {number} isScheduled 1 while sections need a rate that can be trimmed, for a start time.
 */

/**
 * @param {Layout} layout
 * @param {number} isScheduled
 */
const keyOf = ({ sampleRate, channels, speakerMask }, isScheduled) =>
  [sampleRate, channels, speakerMask, isScheduled].join();

export class Sections {
  /**
   * @param {Layout} layout What the stream was opened with.
   * @param {SectionsState | undefined} state That of the thread which has handed the output off.
   * @param {() => void} onReady Called once begin() no longer has to wait for the means to design a filter.
   */
  constructor(layout, state, onReady) {
    this.state = state ?? {
      starts: [0, 0, layout.sampleRate],
      latest: keyOf(layout, 0),
      hasChanged: false,
      isScheduled: 0,
    };
    this.onReady = onReady;
    /**
     * @type {import('../../worklet/shared/engine.js').Engine | null | undefined} A Worker compiles one when it first
     *   needs it. It is null if that has failed, and the worklet then designs the filters.
     */
    this.engine = undefined;
    /** @type {Promise<void> | undefined} */
    this.compiling = undefined;
  }

  get starts() {
    return this.state.starts;
  }

  /** @param {number} position */
  secondsAt(position) {
    return secondsAt(this.starts, position);
  }

  /** @param {Layout} layout */
  isLatest(layout) {
    return keyOf(layout, this.state.isScheduled) === this.state.latest;
  }

  /**
   * @param {Layout} layout
   * @param {Record<string, number>} opened The stream's config, with the new section's capacity.
   * @param {number} position Where the section begins.
   * @param {number} heard The sections that end before this position are forgotten.
   * @returns {object | null} The command for the engine, or null if the section must wait.
   */
  begin(layout, opened, position, heard) {
    const { starts, engine } = this;
    this.compiling ??= compileEngine()
      .catch(() => ({ engine: null }))
      .then((compiled) => {
        this.engine = compiled.engine;
        this.onReady();
      });
    while (starts[starts.length - 6] <= heard) {
      starts.length -= 3;
    }
    if (engine === undefined || starts.length === 3 * MAX_SECTIONS) {
      return null;
    }
    const { sampleRate, channels, speakerMask } = layout;
    const { isScheduled } = this.state;
    starts.unshift(position, this.secondsAt(position), sampleRate);
    Object.assign(this.state, { latest: keyOf(layout, isScheduled), hasChanged: true });
    const config = { ...opened, sampleRate, channels, speakerMask, isScheduled };
    return { config, filter: engine?.designFilter(config) };
  }

  /**
   * Call this when the frames from `position` on are dropped. The engine's format then depends on how far it had
   * played, so it will be told again.
   *
   * @param {number} position
   */
  cut(position) {
    const { starts, state } = this;
    while (starts.length > 3 && starts[0] >= position) {
      starts.splice(0, 3);
    }
    if (position === 0) {
      starts.fill(0, 0, 2);
    }
    state.latest = state.hasChanged ? '' : state.latest;
  }
}
