// Stands in for AudioWorklet on a page that has none, as on plain http. The worklet's own script is run on the page, and
// a ScriptProcessorNode calls its processor.

import { burstFrames, isFirefox } from '../host/latency.js';

/** The page may be busy for about this long without a break in the sound. It must be a power of two. */
const BUFFER_FRAMES = 4096;
const MAX_BUFFER_FRAMES = 16384;

/**
 * @param {import('../../worklet/shared/engine.js').Engine} engine The page's own, which then plays too.
 * @returns {import('../host/graph.js').Fallback}
 */
export const createFallback = (engine) => ({
  addModule: (src) =>
    new Promise((onload, reject) => {
      const script = document.createElement('script');
      const onerror = () => reject('the script was refused');
      document.head.append(Object.assign(script, { type: 'module', src, onload, onerror }));
      script.remove(); // It runs all the same.
    }),

  createNode(context, name, options) {
    // The node has two buffers, so the browser must not ask for more than one of them in a burst.
    let size = BUFFER_FRAMES;
    while (size < 2 * burstFrames(context) && size < MAX_BUFFER_FRAMES) {
      size *= 2;
    }
    const { sampleRate } = context;
    const { port1, port2 } = new MessageChannel();
    const scope = { sampleRate, currentFrame: 0, nodePort: port2, engine, bufferedFrames: 2 * size };
    const processor = new /** @type {any} */ (globalThis)[Symbol.for(name)](options, scope);
    const node = context.createScriptProcessor(size, 0, options.outputChannelCount[0]);
    scope.currentFrame = Math.round(context.currentTime * sampleRate);
    node.onaudioprocess = ({ outputBuffer, playbackTime }) => {
      // Except in Firefox, playbackTime is late by as much as the event is. The buffers follow one another from the
      // time when the node is connected, so it is rounded down to the start of one.
      const lateness = Math.round(playbackTime * sampleRate) - scope.currentFrame;
      scope.currentFrame += lateness > 0 && !isFirefox(context) ? lateness - (lateness % size) : lateness;
      const output = Array.from({ length: outputBuffer.numberOfChannels }, (_, channel) =>
        outputBuffer.getChannelData(channel),
      );
      processor.guard(() => processor.process([], [output]))({});
      scope.currentFrame += size;
    };
    return /** @type {any} */ (Object.assign(node, { port: port1 }));
  },
});
