// What the package shares with the rest of a page: its MediaStreams, its media elements and its main thread.

import { expect, test } from './support/fixtures.js';
import { installSite } from './support/outside.js';
import { expectTone, expectWholeCounter, followCounter, isSilent, soundsIn } from './support/sound.js';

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

async function openOnPlainHttp(page, host) {
  const policy = { 'Content-Security-Policy': "script-src 'self' 'wasm-unsafe-eval'" };
  const url = new URL(await host(installSite(process.env.SLUICE_BUILD_FOLDER), policy));
  url.hostname = 'plain.test';
  await page.goto(url.href);
  await page.getByRole('button').click();
}

test('on plain http the main thread plays, with no blob: script, and knows what is heard @chromium', async ({
  page,
  host,
  speakers,
}) => {
  await openOnPlainHttp(page, host);
  const { timing, ...facts } = await page.evaluate(async () => {
    const context = new AudioContext();
    const [destination, left] = [new GainNode(context), new AnalyserNode(context, { fftSize: 32 })];
    destination.connect(context.destination);
    destination.connect(context.createChannelSplitter()).connect(left);
    const heardTime = () => {
      const { contextTime, performanceTime } = context.getOutputTimestamp();
      return contextTime + (performance.now() - performanceTime) / 1000;
    };
    const out = await openWarm({ destination });
    out.write(counter(0, 48000));
    const drained = out.drain().then(heardTime);
    const [starts, errors, samples] = [[], [], new Float32Array(32)];
    for (; out.position < 0.25; await sleep(10)) {
      if (out.position > 0.02) {
        // The counter's latest sample tells when, on the context's clock, it began.
        left.getFloatTimeDomainData(samples);
        starts.push(context.currentTime - (samples.at(-1) * 32768) / 48000);
        errors.push(out.position - (heardTime() - starts.at(-1)));
      }
    }
    const drainDelay = (await drained) - (starts.sort()[starts.length >> 1] + 1);
    const { transport, position, stats } = out;
    const recording = await failureOf(sluice.openInput());
    return {
      timing: { errors, drainDelay },
      isSecureContext,
      transport,
      position,
      underruns: stats.underruns,
      recording,
    };
  });
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 48000);
  expect(facts).toEqual({
    isSecureContext: false,
    transport: 'main-thread',
    position: 1,
    underruns: 0,
    recording: expect.stringContaining('https'),
  });
  const medianError = timing.errors.sort((a, b) => a - b)[timing.errors.length >> 1];
  expect(Math.abs(medianError), 'seconds that the position is off').toBeLessThan(0.02);
  expect(timing.drainDelay).toBeGreaterThan(-0.02);
  expect(timing.drainDelay).toBeLessThan(0.3);
});

test('on plain http a page that is busy for too long breaks the sound, and loses none of it @chromium', async ({
  page,
  host,
  speakers,
}) => {
  await openOnPlainHttp(page, host);
  await page.evaluate(async () => {
    const out = await openWarm();
    out.write(counter(0, 48000));
    while (out.position === 0) {
      await sleep(10);
    }
    block(900);
    await out.drain();
  });
  const [left] = await speakers.recordUntilSilent(0.2);
  expect(followCounter(left)).toEqual({ end: 48000, cuts: 1, skipped: 0, repeated: 0 });
});

test.describe('with the usual latency', () => {
  // Chromium drops long bursts on their way to an element.
  test.use({ audioOptions: {} });

  test('a media element waits for a gesture, is heard, and pauses together with its output @alike', async ({
    host,
    openUntouched,
    speakers,
  }) => {
    const url = await host(installSite(process.env.SLUICE_BUILD_FOLDER));
    const { lines, click } = await openUntouched(`${url}element.html`);
    await expect.poll(() => lines).toContain('waiting-for-gesture at 0');
    expect(isSilent(speakers.heard()[0])).toBe(true);
    await click(300, 300);
    await expect.poll(() => lines).toContain('the element was paused: true, and now: false');
    expect(lines).toEqual(expect.arrayContaining(['paused, and has moved by 0', 'drained at 1']));
    const sounds = soundsIn(await speakers.recordUntilSilent(0.2), 14400);
    const seconds = sounds.map(([left]) => left.filter(Boolean).length / 48000);
    expect(seconds).toHaveLength(2);
    expect(seconds[0] + seconds[1], 'all but what the element held at the pause').toBeGreaterThan(0.8);
    expect(Math.max(...sounds[1][0])).toBeCloseTo(0.25, 1);
  });
});
