// A stretch of a file that Mediabunny reads as a whole. Most files are one segment. MP3, AAC, Ogg and FLAC files can be
// joined end to end, and Mediabunny stops where the format changes or a new stream begins, so the rest is another.

import {
  ADTS,
  AudioBufferSink,
  BlobSource,
  CanvasSink,
  EncodedPacketSink,
  FLAC,
  Input,
  MATROSKA,
  MP3,
  MP4,
  OGG,
  QTFF,
  WAVE,
  WEBM,
} from 'mediabunny';

import { messageOf } from './dom.js';
import { findWavLayout } from './wav-layout.js';

const FORMATS = [WAVE, MP3, FLAC, OGG, MP4, QTFF, WEBM, MATROSKA, ADTS];

/** @type {Map<import('mediabunny').InputFormat, string>} The bytes with which a stream of each format begins. */
const SIGNATURES = new Map().set(OGG, 'OggS\0\x02').set(FLAC, 'fLaC');

const SEARCH_BYTES = 1 << 18;

/** Counting all the packets of a long file in one task would freeze the page. */
const PACKETS_PER_TASK = 2000;

/** A shorter gap between two packets is only the rounding of their timestamps. */
export const GAP_SECONDS = 0.05;

const METADATA_ONLY = { metadataOnly: true };

/** @param {Blob} file */
const makeInput = (file) => new Input({ source: new BlobSource(file), formats: FORMATS });

/**
 * @param {Blob} file
 * @param {Uint8Array} pattern
 * @param {number} from
 * @returns {Promise<number>} The offset of its next occurrence, or the file's size.
 */
async function findBytes(file, pattern, from) {
  for (let offset = from; offset < file.size; offset += SEARCH_BYTES) {
    const bytes = new Uint8Array(
      await file.slice(offset, offset + SEARCH_BYTES + pattern.length).arrayBuffer(),
    );
    const index = bytes.findIndex((_, first) => pattern.every((byte, step) => bytes[first + step] === byte));
    if (index >= 0) {
      return offset + index;
    }
  }
  return file.size;
}

export class Segment {
  /**
   * @param {Blob} file
   * @param {number} start The seconds in the segments before it.
   * @returns {Promise<Segment>} If it rejects, the message is one for the user.
   */
  static async open(file, start) {
    const input = makeInput(file);
    try {
      if (!(await input.canRead())) {
        throw new Error('it is not a WAV, MP3, AAC, FLAC, Ogg, MP4 or WebM file');
      }
      const { name } = await input.getFormat();
      const track = await input.getPrimaryAudioTrack().catch((error) => {
        throw new Error(`this kind of ${name} file cannot be read (${messageOf(error).replace(/\.$/, '')})`);
      });
      if (!track || !(await track.canDecode())) {
        throw new Error(track ? 'this browser cannot decode its sound' : 'it has no sound');
      }
      const video = await input.getPrimaryVideoTrack();
      const tracks = video && (await video.canDecode()) ? [track, video] : [track];
      // A recording of a broadcast may keep the broadcast's timestamps.
      const origin = Math.max(0, await input.getFirstTimestamp(tracks));
      const segment = new Segment(file, track, tracks.length > 1 ? video : null, start - origin);
      segment.layout = await findWavLayout(file);
      return segment;
    } catch (error) {
      input.dispose();
      throw error;
    }
  }

  /**
   * @param {Blob} file
   * @param {import('mediabunny').InputAudioTrack} audio
   * @param {import('mediabunny').InputVideoTrack | null} video
   * @param {number} offset Added to the segment's timestamps, it gives seconds from the start of the whole file.
   */
  constructor(file, audio, video, offset) {
    this.file = file;
    this.input = audio.input;
    this.audio = audio;
    this.video = video;
    this.offset = offset;
    /** @type {number | undefined} The speaker mask of a WAV file that has one. */
    this.layout = undefined;
    this.packets = new EncodedPacketSink(audio);
  }

  /** @returns {Promise<number>} When the later of its sound and its picture ends. Some files must be read through for it. */
  async findEnd() {
    return (
      this.offset + (await this.input.computeDuration(this.video ? [this.audio, this.video] : [this.audio]))
    );
  }

  /** @returns {Promise<Blob | null>} The rest of the file, if that is more than a tag. */
  async findRest() {
    const format = await this.input.getFormat();
    const signature = SIGNATURES.get(format);
    if (!signature && format !== MP3 && format !== ADTS) {
      return null;
    }
    // Mediabunny does not tell where a packet lies, so the search begins where the packets' sizes say that they end.
    const first = await this.packets.getFirstPacket();
    let size = 0;
    let count = 0;
    for await (const { byteLength } of this.packets.packets(undefined, undefined, METADATA_ONLY)) {
      size += byteLength;
      if (++count % PACKETS_PER_TASK === 0) {
        await new Promise((resolve) => setTimeout(resolve));
      }
    }
    const last = await this.packets.getPacket(Infinity);
    if (!first || !last) {
      return null;
    }
    const end = signature
      ? await findBytes(this.file, new TextEncoder().encode(signature), size)
      : last.byteLength +
        (await findBytes(
          this.file,
          last.data,
          (await findBytes(this.file, first.data, 0)) + size - last.byteLength,
        ));
    const rest = this.file.slice(end);
    const input = makeInput(rest);
    return (await input.canRead().finally(() => input.dispose())) ? rest : null;
  }

  /**
   * @param {number} seconds
   * @returns {AsyncGenerator<{ buffer: AudioBuffer, time: number }>} The first may begin before `seconds`, or long after.
   */
  async *sounds(seconds) {
    let end = -Infinity;
    for await (const { buffer, timestamp } of new AudioBufferSink(this.audio).buffers(
      seconds - this.offset,
    )) {
      const start = this.video ? await this.skipGap(Math.max(timestamp, end), buffer.duration) : timestamp;
      end = start + buffer.duration;
      yield { buffer, time: this.offset + start };
    }
  }

  /**
   * Chromium's decoder stamps its output as if a track had no gaps, which would put the sound ahead of the picture.
   *
   * @param {number} timestamp The timestamp of a decoded buffer.
   * @param {number} duration
   * @returns {Promise<number>} That timestamp, or the end of the gap in the track that it falls in.
   */
  async skipGap(timestamp, duration) {
    const middle = timestamp + duration / 2;
    const packet = await this.packets.getPacket(middle, METADATA_ONLY);
    if (!packet || middle < packet.timestamp + duration) {
      return timestamp;
    }
    const next = await this.packets.getNextPacket(packet, METADATA_ONLY);
    return next && next.timestamp > middle + GAP_SECONDS ? next.timestamp : timestamp;
  }

  /**
   * @param {number} seconds
   * @returns {AsyncGenerator<{ canvas: CanvasImageSource, time: number }>}
   */
  async *pictures(seconds) {
    const canvases =
      this.video && new CanvasSink(this.video, { poolSize: 3 }).canvases(seconds - this.offset);
    for await (const { canvas, timestamp } of canvases ?? []) {
      yield { canvas, time: this.offset + timestamp };
    }
  }

  close() {
    this.input.dispose();
  }
}
