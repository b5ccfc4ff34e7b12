// The status update that the worklet sends for a stream: an array of doubles, which holds a `sluice_player_status` of
// src/player/player.h and then a few more fields.

/** SLUICE_TIMELINE_MARKS in src/core/timeline.h. */
const TIMELINE_MARKS = 64;
export const ENGINE_FIELDS = 13 + 3 * TIMELINE_MARKS;
/** At most this many sections, or spans of one format, are on their way to the speakers at once. */
export const MAX_SECTIONS = 32;
export const STATUS_LENGTH = ENGINE_FIELDS + 8 + 3 * MAX_SECTIONS;

export const Field = {
  WRITTEN: 0,
  CONSUMED: 1,
  PLAYED: 2,
  XRUNS: 3,
  IS_PAUSED: 4,
  IS_SOUNDING: 5,
  TRIM: 6,
  DELAY: 7,
  LIMITED_FRAMES: 8,
  /** The volume that has been reached. */
  GAIN: 9,
  /** When the frame at PLAYED is due after startAt(), or 0. */
  DUE: 10,
  LINE_COUNT: 11,
  DEVICE_ORIGIN: 12,
  /** The voice's timeline, newest first: a device position, a stream position and a slope for each mark. */
  LINES: 13,
  /** The number of flushes, truncations and changes of format. Positions count frames from the latest flush. */
  EPOCH: ENGINE_FIELDS,
  /** The position in seconds that the latest flush or the first timestamp set. */
  BASE: ENGINE_FIELDS + 1,
  /** The context frame being heard, for a Worker, which cannot read the context's clock, and for a lost context. */
  HEARD_FRAME: ENGINE_FIELDS + 2,
  VOLUME: ENGINE_FIELDS + 3,
  SPEED: ENGINE_FIELDS + 4,
  FLUSHES: ENGINE_FIELDS + 5,
  /** The latest fade, and the seconds until its end is heard. */
  FADE_ID: ENGINE_FIELDS + 6,
  FADE_LEFT: ENGINE_FIELDS + 7,
  /** The writer's sections, as secondsAt() takes them. */
  SECTIONS: ENGINE_FIELDS + 8,
};

/**
 * @param {ArrayLike<number>} sections Newest first: the position, the time in seconds and the sample rate at which
 *   each begins.
 * @param {number} position
 * @returns {number} The seconds from the latest flush to that position.
 */
export function secondsAt(sections, position) {
  let index = 0;
  while (sections[index] > position && sections[index + 5]) {
    index += 3;
  }
  return position && sections[index + 1] + (position - sections[index]) / sections[index + 2];
}

/**
 * Reads the timeline as sluice_timeline_stream_position() does, which a Worker has no engine to call.
 *
 * @param {Float64Array} status
 * @param {number} contextFrame
 * @returns {number} How far the stream had been played at that frame of the context.
 */
export function playedAt(status, contextFrame) {
  let runEnd = status[Field.PLAYED];
  for (let line = 0; line < status[Field.LINE_COUNT]; line++) {
    const [device, stream, slope] = status.subarray(Field.LINES + 3 * line);
    const elapsed = contextFrame - status[Field.DEVICE_ORIGIN] - device;
    if (elapsed >= 0) {
      return Math.min(runEnd, stream + elapsed * slope);
    }
    runEnd = Math.min(runEnd, stream);
  }
  return runEnd;
}

/** A status in shared memory, behind a seqlock: the version is odd during a write. Readers can wait on the version. */
export class SharedStatus {
  static allocate() {
    return new SharedArrayBuffer(8 + 8 * STATUS_LENGTH);
  }

  /** @param {SharedArrayBuffer} memory */
  constructor(memory) {
    this.version = new Int32Array(memory, 0, 1);
    this.fields = new Float64Array(memory, 8);
  }

  /** @param {Float64Array} status */
  publish(status) {
    Atomics.add(this.version, 0, 1);
    this.fields.set(status);
    Atomics.add(this.version, 0, 1);
    Atomics.notify(this.version, 0);
  }

  /** @returns {Float64Array | null} A copy, or null if a write was in progress. */
  read() {
    const before = Atomics.load(this.version, 0);
    const copy = this.fields.slice();
    return before % 2 === 0 && before === Atomics.load(this.version, 0) ? copy : null;
  }
}
