// One file that is being played. Mediabunny and WebCodecs decode it only as fast as the output takes it.
//
// The output's position is the clock for the picture too, so silence is written wherever the file has no sound.

import { openOutput } from 'sluice-audio';

import { GAP_SECONDS, Segment } from './segment.js';

/** The output's buffer must outlast the page's two-second freeze at the highest speed that the page offers. */
export const BUFFER_SECONDS = 8;

/**
 * A decoder's first buffers come unevenly, so the output prebuffers this much. Decoding is fast, so the wait is
 * short.
 */
const PREBUFFER_SECONDS = 1;

/**
 * @typedef {object} Sinks
 * @property {AudioNode} destination
 * @property {(canvas: CanvasImageSource) => void} showPicture
 * @property {(message: string) => void} showError
 *
 * @typedef {object} Link One of a list of the file's segments, which is filled in while the first plays.
 * @property {Segment} segment
 * @property {number} start
 * @property {Promise<number>} end
 * @property {Promise<Link | null>} next
 */

/**
 * @param {AudioBuffer} buffer
 * @param {Sinks} sinks
 * @param {number} [layout]
 * @returns {Promise<import('sluice-audio').Output>} An output with the buffer's format.
 */
async function openOutputFor({ sampleRate, numberOfChannels: channels }, { destination, showError }, layout) {
  const output = await openOutput({
    sampleRate,
    channels,
    layout,
    destination,
    bufferDuration: BUFFER_SECONDS,
    prebuffer: PREBUFFER_SECONDS,
  });
  output.addEventListener('error', (event) => showError(/** @type {ErrorEvent} */ (event).message));
  return output;
}

export class Media {
  /**
   * @param {Blob} file
   * @param {Sinks} sinks
   * @returns {Promise<Media>} It is paused. If it rejects, the message is one for the user.
   */
  static async open(file, sinks) {
    const segment = await Segment.open(file, 0);
    try {
      // Only the decoder knows the true rate of some codecs.
      for await (const { buffer } of segment.sounds(0)) {
        const output = await openOutputFor(buffer, sinks, segment.layout);
        await output.pause();
        return new Media(segment, output, sinks);
      }
      throw new Error('it has no sound');
    } catch (error) {
      segment.close();
      throw error;
    }
  }

  /**
   * @param {Segment} segment The first.
   * @param {import('sluice-audio').Output} output
   * @param {Sinks} sinks
   */
  constructor(segment, output, sinks) {
    /** It is replaced where the file changes its format. */
    this.output = output;
    this.sinks = sinks;
    /** It is 0 at first, and grows as each segment is measured. Playback does not wait for that. */
    this.duration = 0;
    /** Counts the seeks. Work that was begun for an earlier one stops. */
    this.run = 0;
    this.isClosed = false;
    /** @type {Segment[]} */
    this.segments = [];
    this.first = this.link(segment, 0);
  }

  /**
   * @param {Segment} segment
   * @param {number} start
   * @returns {Link}
   */
  link(segment, start) {
    this.segments.push(segment);
    if (this.isClosed) {
      segment.close();
    }
    const end = segment.findEnd();
    const next = end.then(async (seconds) => {
      this.duration = seconds;
      const rest = await segment.findRest();
      return rest && this.link(await Segment.open(rest, seconds), seconds);
    });
    next.catch(() => {}); // playFrom() reports a failure when playback reaches that segment.
    return { segment, start, end, next };
  }

  /**
   * @param {number} seconds
   * @returns {Promise<boolean>} True when the end has been heard, and false if a seek or a close came first.
   */
  async playFrom(seconds) {
    const run = ++this.run;
    this.output.flush({ position: seconds });
    this.showPictures(seconds, run).catch(() => {}); // The sound goes on without them.
    let written = seconds;
    for (
      let link = /** @type {Link | null} */ (this.first);
      link && run === this.run;
      link = await link.next
    ) {
      if (seconds <= link.start || seconds < (await link.end)) {
        written = await this.writeSegment(link, written, run);
      }
    }
    if (run === this.run) {
      await this.output.drain();
    }
    return run === this.run;
  }

  /**
   * @param {Link} link
   * @param {number} from
   * @param {number} run
   * @returns {Promise<number>} The time up to which it has written.
   */
  async writeSegment({ segment, end }, from, run) {
    let written = from;
    for await (const { buffer, time } of segment.sounds(from)) {
      await this.matchFormat(buffer, run);
      if (time - written > (written === from ? 0 : GAP_SECONDS)) {
        await this.writeSilence(time - written, run);
        written = time;
      }
      if (run !== this.run) {
        break;
      }
      const early = Math.max(0, Math.round((from - time) * buffer.sampleRate));
      const planes = Array.from({ length: buffer.numberOfChannels }, (_, channel) =>
        buffer.getChannelData(channel).subarray(early),
      );
      written += planes[0].length / buffer.sampleRate;
      await this.output.write(planes);
    }
    if (segment.video) {
      await this.writeSilence((await end) - written, run);
    }
    return written;
  }

  /**
   * @param {number} seconds
   * @param {number} run
   */
  async writeSilence(seconds, run) {
    const { sampleRate, channels } = this.output;
    for (let left = Math.round(seconds * sampleRate); left > 0 && run === this.run; left -= sampleRate) {
      await this.output.write(new Float32Array(channels * Math.min(left, sampleRate)));
    }
  }

  /**
   * An output has one format, so a buffer with another gets a new output once the old has played out.
   *
   * @param {AudioBuffer} buffer
   * @param {number} run
   */
  async matchFormat(buffer, run) {
    const old = this.output;
    if (
      run !== this.run ||
      (buffer.sampleRate === old.sampleRate && buffer.numberOfChannels === old.channels)
    ) {
      return;
    }
    await old.drain();
    const output = await openOutputFor(buffer, this.sinks);
    if (run !== this.run) {
      output.close();
      return;
    }
    this.output = Object.assign(output, { volume: old.volume, playbackRate: old.playbackRate });
    output.flush({ position: old.position });
    if (old.state === 'paused') {
      output.pause();
    }
    old.close();
  }

  /**
   * @param {number} seconds
   * @param {number} run
   */
  async showPictures(seconds, run) {
    for await (const { canvas, time } of this.first.segment.pictures(seconds)) {
      while (run === this.run && time > this.output.position) {
        await new Promise(requestAnimationFrame);
      }
      if (run !== this.run) {
        return;
      }
      this.sinks.showPicture(canvas);
    }
  }

  close() {
    this.run++;
    this.isClosed = true;
    this.output.close();
    this.segments.forEach((segment) => segment.close());
  }
}
