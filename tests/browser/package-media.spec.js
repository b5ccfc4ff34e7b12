// What the package shares with the rest of a page: its MediaStreams, its media elements and its main thread.

import { expect, test } from './support/fixtures.js';
import { expectTone } from './support/sound.js';

test.use({ isolated: false });

test("the page's own MediaStream is recorded, is never stopped, and ends the recording @alike", async ({
  site,
}) => {
  const { samples, sizes, stateAfterClose } = await site.evaluate(async () => {
    const context = new AudioContext();
    const sink = context.createMediaStreamDestination();
    const oscillator = new OscillatorNode(context, { frequency: 500 });
    oscillator.connect(new GainNode(context, { gain: 0.25 })).connect(sink);
    oscillator.start();
    const [track] = sink.stream.getTracks();
    const options = { stream: sink.stream, context, sampleRate: 16000, chunkDuration: 0.02 };
    await (await sluice.openInput(options)).close();
    const facts = { stateAfterClose: track.readyState, sizes: [], samples: [] };
    for await (const chunk of await sluice.openInput(options)) {
      if (facts.sizes.push(chunk.length) <= 75) {
        facts.samples.push(...new Float32Array(chunk.buffer));
      } else {
        track.stop();
      }
    }
    return facts;
  });
  expect(stateAfterClose).toBe('live');
  expect(new Set(sizes.slice(0, -1))).toEqual(new Set([1280]));
  expectTone(Float32Array.from(samples), { hz: 500, rate: 16000, cleanDb: 60 });
});
