import { openOutput } from 'sluice-audio';

/** @typedef {{ config: any, chunks: AsyncIterable<any> }} Track A decoder's config, and its encoded chunks. */

/**
 * Decodes only as fast as the results are taken, and closes each after its use.
 *
 * @param {new (init: AudioDecoderInit & VideoDecoderInit) => any} Decoder AudioDecoder or VideoDecoder.
 * @param {Track} track
 */
async function* decode(Decoder, { config, chunks }) {
  /** @type {any[]} */
  const results = [];
  const decoder = new Decoder({ output: (result) => results.push(result), error: console.error });
  function* takeResults() {
    for (; results.length > 0; results.shift().close()) {
      yield results[0];
    }
  }
  try {
    decoder.configure(config);
    let previous = Infinity;
    for await (const chunk of chunks) {
      // Chromium counts on from the first timestamp, and would close a gap in the sound. So start afresh after one.
      if (Decoder === AudioDecoder && chunk.timestamp - previous > 150_000) {
        await decoder.flush();
        decoder.configure(config);
      }
      previous = chunk.timestamp;
      decoder.decode(chunk); // After a decoding error, this or the flush throws.
      yield* takeResults();
      while (decoder.decodeQueueSize > 8) {
        await new Promise((resolve) => setTimeout(resolve));
        yield* takeResults();
      }
    }
    await decoder.flush();
    yield* takeResults();
  } finally {
    results.forEach((result) => result.close());
    if (decoder.state !== 'closed') {
      decoder.close();
    }
  }
}

/**
 * Plays a film of `duration` seconds. Each picture is drawn when the sound has reached its timestamp.
 *
 * @param {{ audio: Track, video: Track, duration: number }} film
 * @param {(picture: VideoFrame) => void} draw
 */
export async function playFilm({ audio, video, duration }, draw) {
  const out = await openOutput({ useTimestamps: true, sessionType: 'playback' });
  await out.flush({ position: 0 }); // If the sound begins after the picture, silence comes first.

  async function playSound() {
    for await (const data of decode(AudioDecoder, audio)) {
      await out.write(data);
    }
    // If the sound ends before the picture, silence keeps the position moving.
    await out.write(new Float32Array(out.channels), { timestamp: duration });
    await out.drain();
  }

  async function showPictures() {
    for await (const picture of decode(VideoDecoder, video)) {
      while (out.state !== 'closed' && out.position < picture.timestamp / 1e6) {
        await new Promise(requestAnimationFrame);
      }
      if (out.state === 'closed') {
        return;
      }
      draw(picture);
    }
  }

  await Promise.all([playSound(), showPictures()]).finally(() => out.close());
}
