// One file that is being played. Mediabunny and WebCodecs decode it only as fast as the output takes it.

import {
  ADTS,
  AudioBufferSink,
  BlobSource,
  CanvasSink,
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
import { openOutput } from 'sluice-audio';

/** Enough for the page's two-second freeze at the highest speed that it offers. */
export const BUFFER_SECONDS = 8;

/** A decoder's first pieces come unevenly. It is usually far faster than the sound, so little of this is waited for. */
const PREBUFFER_SECONDS = 1;

export class Media {
  /**
   * @param {Blob} file
   * @param {AudioNode} destination
   * @returns {Promise<Media>} It is paused. If it rejects, the message is one for the user.
   */
  static async open(file, destination) {
    const input = new Input({
      source: new BlobSource(file),
      formats: [WAVE, MP3, FLAC, OGG, MP4, QTFF, WEBM, MATROSKA, ADTS],
    });
    try {
      const track = await input.getPrimaryAudioTrack().catch(() => {
        throw new Error('it is not a WAV, MP3, FLAC, Ogg, M4A or WebM file');
      });
      if (!track || !(await track.canDecode())) {
        throw new Error(track ? 'this browser cannot decode its sound' : 'it has no sound');
      }
      // Only the decoder knows the true rate of some codecs.
      const sound = new AudioBufferSink(track);
      const buffers = sound.buffers();
      const { value: first } = await buffers.next();
      await buffers.return();
      if (!first) {
        throw new Error('it has no sound');
      }
      const video = await input.getPrimaryVideoTrack();
      const picture = video && (await video.canDecode()) ? new CanvasSink(video, { poolSize: 3 }) : null;
      const { sampleRate, numberOfChannels: channels } = first.buffer;
      const output = await openOutput({
        sampleRate,
        channels,
        destination,
        bufferDuration: BUFFER_SECONDS,
        prebuffer: PREBUFFER_SECONDS,
      });
      await output.pause();
      return new Media(input, sound, picture, output);
    } catch (error) {
      input.dispose();
      throw error;
    }
  }

  /**
   * @param {Input} input
   * @param {AudioBufferSink} sound
   * @param {CanvasSink | null} picture
   * @param {import('sluice-audio').Output} output
   */
  constructor(input, sound, picture, output) {
    this.input = input;
    this.sound = sound;
    this.picture = picture;
    this.output = output;
    /** 0 until it is known. Some files must be read through for it, so playing does not wait. */
    this.duration = 0;
    /** Counts the seeks. Work that was begun for an earlier one stops. */
    this.run = 0;
    input.computeDuration().then(
      (seconds) => (this.duration = seconds),
      () => {},
    );
  }

  /**
   * @param {number} seconds
   * @param {(canvas: CanvasImageSource) => void} show
   * @returns {Promise<boolean>} True when the end has been heard, and false if a seek or a close came first.
   */
  async playFrom(seconds, show) {
    const run = ++this.run;
    this.output.flush({ position: seconds });
    this.showPictures(seconds, run, show).catch(() => {}); // The sound goes on without them.
    for await (const { buffer, timestamp } of this.sound.buffers(seconds)) {
      if (run !== this.run) {
        return false;
      }
      const early = Math.max(0, Math.round((seconds - timestamp) * buffer.sampleRate));
      const planes = Array.from({ length: buffer.numberOfChannels }, (_, channel) =>
        buffer.getChannelData(channel).subarray(early),
      );
      await this.output.write(planes);
    }
    if (run === this.run) {
      await this.output.drain();
    }
    return run === this.run;
  }

  /**
   * @param {number} seconds
   * @param {number} run
   * @param {(canvas: CanvasImageSource) => void} show
   */
  async showPictures(seconds, run, show) {
    for await (const { canvas, timestamp } of this.picture?.canvases(seconds) ?? []) {
      while (run === this.run && timestamp > this.output.position) {
        await new Promise(requestAnimationFrame);
      }
      if (run !== this.run) {
        return;
      }
      show(canvas);
    }
  }

  close() {
    this.run++;
    this.output.close();
    this.input.dispose();
  }
}
