// Stands in for AudioWorklet on a page that has none, as on plain http. The worklet's own script is run on the page, and
// each buffer that its processor renders is scheduled to start on the frame after the one before.
//
// A ScriptProcessorNode would be simpler, but Chromium's plays a block of silence whenever the audio thread finds the main
// thread copying its buffer.

import { burstFrames } from '../host/latency.js';

/** The page may be busy for about this long without a break in the sound. */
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
    // Two buffers are scheduled at a time, so the browser must not render more than one of them in a burst.
    const length = Math.min(Math.max(BUFFER_FRAMES, 3 * burstFrames(context)), MAX_BUFFER_FRAMES);
    const { sampleRate } = context;
    const { port1, port2 } = new MessageChannel();
    const scope = { sampleRate, currentFrame: 0, nodePort: port2, engine, bufferedFrames: 2 * length };
    const processor = new /** @type {any} */ (globalThis)[Symbol.for(name)](options, scope);
    const node = context.createGain();
    const scheduleBuffer = processor.guard(() => {
      const now = Math.round(context.currentTime * sampleRate);
      if (scope.currentFrame <= now) {
        scope.currentFrame = now + length; // This is the start, or the page was busy for too long.
      }
      const buffer = context.createBuffer(options.outputChannelCount[0], length, sampleRate);
      const output = Array.from({ length: buffer.numberOfChannels }, (_, channel) =>
        buffer.getChannelData(channel),
      );
      if (processor.process([], [output])) {
        const source = new AudioBufferSourceNode(context, { buffer });
        source.onended = scheduleBuffer;
        source.connect(node);
        // A time that rounded to just before its frame would make the browser interpolate the samples.
        source.start((scope.currentFrame + 1e-5) / sampleRate);
        scope.currentFrame += length;
      }
    });
    scheduleBuffer({});
    scheduleBuffer({});
    return /** @type {any} */ (Object.assign(node, { port: port1 }));
  },
});
