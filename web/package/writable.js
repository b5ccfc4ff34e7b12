// An output's WritableStream. Aborting it silences the audio that went through it, at once, and no other.

/**
 * @typedef {object} Sink Each owner stands for one run of chunks.
 * @property {(chunk: import('./chunks.js').Chunk, owner: object) => Promise<void>} write
 * @property {(owner: object) => Promise<void>} drain
 * @property {(owner: object) => void} discard Drops what that owner wrote and has not been played.
 * @property {() => void} release The stream takes no more chunks.
 */

/** @type {WeakMap<object, { beginPipe: () => void, silence: () => void }>} For each stream that is made here. */
const hooksOfStreams = new WeakMap();

let isWatchingPipes = false;

/**
 * Has pipeTo() pass an abort signal straight on when its destination is one of these streams. By itself it passes the abort
 * on only after the pending write has found room, which can take as long as that chunk plays, and never once the source
 * has ended. The Streams standard gives a sink no other way to see the signal. Every other pipe is left as it is.
 */
export function watchPipes() {
  if (isWatchingPipes) {
    return;
  }
  isWatchingPipes = true;
  const watched = new Proxy(ReadableStream.prototype.pipeTo, {
    apply(pipeTo, source, args) {
      const [destination, options] = args;
      const hooks = hooksOfStreams.get(destination);
      const wasFree = hooks && !destination.locked;
      if (wasFree) {
        hooks.beginPipe();
      }
      /** @type {Promise<void>} */
      const piping = Reflect.apply(pipeTo, source, args);
      if (!wasFree || !destination.locked) {
        return piping;
      }
      /** @type {AbortSignal | undefined} */
      const signal = options?.preventAbort ? undefined : options?.signal;
      signal?.addEventListener('abort', hooks.silence);
      return piping
        .then(() => signal?.throwIfAborted())
        .finally(() => signal?.removeEventListener('abort', hooks.silence));
    },
  });
  Reflect.set(ReadableStream.prototype, 'pipeTo', watched); // It fails quietly where the page has frozen its prototypes.
}

/**
 * @param {Sink} sink
 * @returns {WritableStream<import('./chunks.js').Chunk>}
 */
export function makeWritable(sink) {
  let owner = {};
  let isSilenced = false;
  const silence = () => {
    if (!isSilenced) {
      isSilenced = true;
      sink.release();
      sink.discard(owner);
    }
  };
  const writable = new WritableStream({
    // The controller's signal comes even during a write or a close. abort() waits for those, and is for browsers that
    // have no such signal.
    start: ({ signal }) => signal?.addEventListener('abort', silence),
    abort: silence,
    async write(chunk) {
      try {
        await (isSilenced || sink.write(chunk, owner));
      } catch (error) {
        sink.release();
        throw error;
      }
    },
    async close() {
      sink.release();
      await (isSilenced || sink.drain(owner));
    },
  });
  // With `preventClose`, one pipe follows another into the same stream, and an abort is meant for the latest alone.
  hooksOfStreams.set(writable, { beginPipe: () => (owner = {}), silence });
  return writable;
}
