// The stream around a conversion. docs/converter.md is its manual.

import { Framer } from './chunks.js';
import { Conversion } from './conversion.js';
import { compileEngine } from './module.js';
import { checkOptions, checkPlaybackRate, findSpeakers, QUALITIES, tapOptions } from './options.js';

/**
 * @typedef {import('./chunks.js').Chunk} Chunk
 * @typedef {import('../../worklet/shared/formats.js').Bytes} Bytes
 * @typedef {Pick<import('./index.js').StreamOptions, 'sampleRate' | 'channels' | 'layout' | 'format'>} ConverterFormat
 *
 * @typedef {object} ConverterOnlyOptions
 * @property {ConverterFormat} [from] What bare samples and bytes are. By default they have 2 channels of `f32`.
 * @property {ConverterFormat} [to] By default it has the rate and channels of the first chunk, and the format of `from` or of a WAV header.
 * @property {number} [playbackRate] From 0.25 to 4. The pitch is kept.
 * @property {import('./index.js').StreamOptions['quality']} [quality] Of the resampler. By default `medium`.
 *
 * @typedef {ConverterOnlyOptions & import('./index.js').DitherOptions} ConverterOptions
 */

/** @type {FinalizationRegistry<Conversion> | undefined} Frees the conversions of streams that are dropped unfinished. */
let registry;

/** @param {ConverterOptions} options */
function checkConverterOptions(options) {
  const { sampleRate, channels, layout, format, quality, dither, ditherSeed } = tapOptions();
  /** @type {import('./options.js').Check} */
  const checkFormat = (name, value) => {
    try {
      checkOptions(value, { sampleRate, channels, layout, format });
      findSpeakers(value, name === 'to');
    } catch (error) {
      /** @type {Error} */ (error).message = `in ${name}, ${/** @type {Error} */ (error).message}`;
      throw error;
    }
  };
  const playbackRate = checkPlaybackRate;
  checkOptions(options, { from: checkFormat, to: checkFormat, playbackRate, quality, dither, ditherSeed });
}

class ConvertingTransformer {
  /** @type {Conversion | undefined} It is made for the first frames, since they may bring their own format. */
  #conversion;
  #isClosed = false;
  #engine;
  #options;
  #framer;

  /**
   * @param {import('../../worklet/shared/engine.js').Engine} engine
   * @param {ConverterOptions} options
   */
  constructor(engine, { from = {}, to = {}, ...settings }) {
    const { sampleRate = 0, format = 'f32' } = from;
    const { channels = 2, speakerMask } = findSpeakers(from, false);
    this.#engine = engine;
    this.#options = { ...settings, to };
    this.#framer = new Framer({ layout: { sampleRate, channels, speakerMask, format } });
  }

  /**
   * @param {Chunk} chunk
   * @param {TransformStreamDefaultController<Bytes>} controller
   */
  async transform(chunk, controller) {
    try {
      if (chunk instanceof Blob) {
        await chunk.stream().pipeTo(new WritableStream({ write: (part) => this.#write(part, controller) }));
      } else {
        this.#write(chunk, controller);
      }
    } catch (error) {
      this.free();
      throw error;
    }
  }

  /** @param {TransformStreamDefaultController<Bytes>} controller */
  flush(controller) {
    try {
      this.#framer.release().forEach((frames) => this.#convert(frames, controller));
      this.#conversion?.finish((bytes) => controller.enqueue(bytes));
    } finally {
      this.free();
    }
  }

  free() {
    this.#isClosed = true;
    this.#conversion?.close();
  }

  /**
   * @param {unknown} chunk
   * @param {TransformStreamDefaultController<Bytes>} controller
   */
  #write(chunk, controller) {
    this.#framer.take(chunk).forEach((frames) => this.#convert(frames, controller));
  }

  /**
   * @param {import('./chunks.js').Frames} frames
   * @param {TransformStreamDefaultController<Bytes>} controller
   */
  #convert(frames, controller) {
    if (frames.bytes.length === 0 || this.#isClosed) {
      return;
    }
    if (!frames.sampleRate) {
      throw new TypeError('the chunk has no sample rate of its own, so give from.sampleRate');
    }
    this.#conversion ??= this.#begin(frames);
    this.#conversion.write(frames, (bytes) => controller.enqueue(bytes));
  }

  /** @param {import('./chunks.js').Layout} first */
  #begin(first) {
    const { to, playbackRate = 1, quality = 'medium', dither = false, ditherSeed = 0 } = this.#options;
    const { channels = first.channels, speakerMask } = findSpeakers(to, true);
    const conversion = new Conversion(
      this.#engine,
      {
        sampleRate: to.sampleRate ?? first.sampleRate,
        channels,
        speakerMask: speakerMask || (channels === first.channels ? first.speakerMask : 0),
        format: to.format ?? this.#framer.layout.format,
      },
      { playbackRate, quality: QUALITIES.indexOf(quality) + 1, dither: Number(dither), ditherSeed },
    );
    registry ??= new FinalizationRegistry((dropped) => dropped.close());
    registry.register(this, conversion);
    return conversion;
  }
}

/**
 * Browsers do not tell a transformer that its stream has been aborted or cancelled, but they do tell the stream's writer.
 * So this keeps the writer, and puts a stream that forwards to it in the place of `writable`.
 *
 * @param {TransformStream<Chunk, Bytes>} stream
 * @param {() => void} onError
 */
function watchForErrors(stream, onError) {
  const writer = stream.writable.getWriter();
  const writable = new WritableStream({
    start(controller) {
      writer.closed.catch((reason) => {
        onError();
        controller.error(reason);
      });
    },
    write: (chunk) => writer.write(chunk),
    close: () => writer.close(),
    abort: (reason) => writer.abort(reason),
  });
  return Object.defineProperty(stream, 'writable', { value: writable });
}

/**
 * Converts rate, channels, format and speed with no device: on a page, in a Worker or in Node.js.
 *
 * @param {ConverterOptions} [options]
 * @returns {Promise<TransformStream<Chunk, Bytes>>} It takes what an output takes, and gives whole interleaved frames.
 */
export async function createConverter(options = {}) {
  checkConverterOptions(options);
  const transformer = new ConvertingTransformer((await compileEngine()).engine, options);
  return watchForErrors(new TransformStream(transformer), () => transformer.free());
}
