// What is the same with either transport. These pages are not isolated, as most are not.

import { expect, test } from './support/fixtures.js';
import { playToneUntilUnbroken } from './support/input-monitor.js';
import { installSite } from './support/outside.js';
import {
  expectTone,
  expectWholeCounter,
  isSilent,
  measureTone,
  microphoneCleanDb,
  soundsIn,
} from './support/sound.js';
import { watchGraph } from './support/spies.js';

test.use({ isolated: false });

test('it takes writes before a gesture, says what it waits for, and then plays them all', async ({
  host,
  openUntouched,
  speakers,
}) => {
  const { lines, click } = await openUntouched(
    `${await host(installSite(process.env.SLUICE_BUILD_FOLDER))}#untouched`,
  );
  await expect.poll(() => lines).toContain('waiting-for-gesture at 0');
  expect(isSilent(speakers.heard()[0])).toBe(true);
  await click(300, 300);
  await expect.poll(() => lines).toContain('drained at 0.5');
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 24000);
});

test('24 kHz in small chunks has no whistles, at any speed and volume, and an underrun is an event @alike', async ({
  site,
  speakers,
}) => {
  const facts = await site.evaluate(async () => {
    const out = await openWarm({
      sampleRate: 24000,
      channels: 1,
      format: 'f32',
      volume: 0.5,
      playbackRate: 2,
      bufferDuration: 3,
      prebuffer: 1,
    });
    const samples = tone(10000, 24000, 72000).map((sample) => 2 * sample);
    for (let first = 0; first < samples.length; first += 333) {
      out.write(samples.subarray(first, first + 333));
    }
    await new Promise((resolve) => out.addEventListener('underrun', resolve));
    await out.drain();
    return [out.position, out.stats.underruns];
  });
  expect(facts).toEqual([3, 1]);
  expectTone((await speakers.recordSound(1.2))[0], { hz: 10000 });
});

test('a microphone is heard at 16 kHz, has its processing switches, and is released @webkit', async ({
  monitor,
  site,
  soundServer,
  browserName,
}) => {
  await site.evaluate(watchGraph);
  await site.evaluate(async () => {
    window.input = await sluice.openInput({ sampleRate: 16000 });
    window.recording = new Response(window.input).arrayBuffer();
  });
  await playToneUntilUnbroken(3000, { monitor, soundServer, browserName });
  const { text, tracks } = await site.evaluate(async () => {
    const settings = window.tracks[0].getSettings();
    await window.input.close();
    // This comes last, so that the recording does not begin while another microphone is still closing.
    await (await sluice.openInput({ echoCancellation: true })).cancel();
    return {
      text: new Float32Array(await window.recording).join(),
      tracks: [
        window.tracks[1].getConstraints().echoCancellation,
        settings.echoCancellation,
        ...window.tracks.map((track) => track.readyState),
      ],
    };
  });
  expect(tracks).toEqual([true, false, 'ended', 'ended']);
  // The browser may put silence in, so the cleanest tenth of a second is judged.
  const samples = Float32Array.from(text.split(','));
  const tones = Array.from({ length: samples.length / 1600 }, (_, index) =>
    measureTone(samples.subarray(1600 * index, 1600 * index + 1600), 3000, 16000),
  );
  const isClean = ({ amplitude, cleanDb }) =>
    Math.abs(amplitude - 0.25) < 0.005 && cleanDb > microphoneCleanDb(browserName);
  expect(tones.some(isClean), JSON.stringify(tones)).toBe(true);
});

test.describe('with blocks of 480 frames @chromium', () => {
  test.use({ audioOptions: { latencyHint: 0.1, renderSizeHint: 480 } });

  test('7.1 keeps its centre in stereo', async ({ site, speakers }) => {
    await site.evaluate(async () => {
      const out = await openWarm({ channels: 8 });
      out.write(
        Array.from({ length: 8 }, (_, channel) =>
          channel === 2 ? tone(1000, 48000, 60000) : new Float32Array(60000),
        ),
      );
    });
    for (const samples of await speakers.recordSound(0.5)) {
      const { amplitude, cleanDb } = measureTone(samples.subarray(-19200), 1000, 48000);
      expect([amplitude > 0.05, cleanDb > 120]).toEqual([true, true]);
    }
  });
});

test('a live output skips what a stall has left behind @chromium', async ({ site, speakers }) => {
  const buffered = await site.evaluate(async () => {
    const out = await openWarm({ channels: 1, format: 'f32', liveDelay: 0.3 });
    const samples = tone(1000, 48000, 240000);
    for (let sent = 0, began = performance.now() - 1300; sent < 150000; await sleep(20)) {
      const due = 48 * Math.floor(performance.now() - began);
      out.write(samples.subarray(sent, (sent = due)));
    }
    return out.stats.buffered;
  });
  expect(Math.abs(buffered - 0.3)).toBeLessThan(0.15);
  const [[left]] = soundsIn(await speakers.recordUntilSilent(0.2));
  expect(left.length).toBeLessThan(120000);
  expect(measureTone(left.subarray(-5760, -4800), 1000, 48000).amplitude).toBeCloseTo(0.25, 2);
});

test('outputs are listed, and one can be chosen @chromium', async ({ site, headphones }) => {
  const failure = await site.evaluate(async () => {
    const { deviceId } = (await sluice.listDevices()).find(({ label }) => label === 'Headphones');
    const out = await openWarm({ deviceId });
    out.write(counter(0, 9000));
    await out.drain();
    await out.close();
    return failureOf(sluice.openOutput({ deviceId: 'nothing' }));
  });
  expectWholeCounter(await headphones.recordUntilSilent(0.2), 9000);
  expect(failure).toMatch(/^NotFoundError: .*deviceId/);
});

test('an output that is chosen while a busy page wakes its context is heard @chromium', async ({
  site,
  headphones,
}) => {
  await site.evaluate(async () => {
    const { deviceId } = (await sluice.listDevices()).find(({ label }) => label === 'Headphones');
    await (await openWarm()).close();
    const [context] = window.contexts;
    await context.suspend();
    context.setSinkId = (id) => {
      queueMicrotask(() => block(400));
      return AudioContext.prototype.setSinkId.call(context, id);
    };
    const out = await openWarm({ deviceId });
    out.write(counter(0, 9000));
    await out.drain();
  });
  expectWholeCounter(await headphones.recordUntilSilent(0.2), 9000);
  expect(await site.evaluate(() => window.contexts.length), 'contexts that it took').toBe(1);
});

test('misuse is named, and the loss of a lent context is an error @chromium', async ({ site }) => {
  const failures = await site.evaluate(async () => {
    const context = new AudioContext();
    const [lost, out] = [await openWarm({ context }), await sluice.openOutput()];
    await (await sluice.openOutput({ context })).close();
    const wrong = [
      { sampleRate: 100 },
      { channels: 1.5 },
      { format: 'mp3' },
      { channelCount: 1 },
      { volume: '1' },
      { prebuffer: 9, bufferDuration: 1 },
    ];
    const found = await Promise.all(
      [
        ...wrong.map((options) => sluice.openOutput(options)),
        out.write('text'),
        out.write([new Float32Array(1)]),
        (async () => out.setFormat({ sampleRate: 100 }))(),
        (async () => (out.playbackRate = 5))(),
        out.close().then(() => out.write(new Float32Array(2))),
      ].map(failureOf),
    );
    const event = new Promise((resolve) => lost.addEventListener('error', resolve));
    const blocked = failureOf(lost.write(new Int16Array(4e6)));
    context.close();
    return [...found, (await event).message, await blocked];
  });
  expect(failures).toEqual(
    [
      /^RangeError: sampleRate .* 3000 to 768000, not 100/,
      /^RangeError: channels must be a whole/,
      /^TypeError: format must be one of u8/,
      /^TypeError: channelCount is not an option/,
      /^TypeError: volume must be a number/,
      /^RangeError: prebuffer/,
      /^TypeError: a chunk cannot be a string/,
      /^RangeError: the chunk has 1 channels/,
      /^RangeError: sampleRate .* not 100/,
      /^RangeError: playbackRate/,
      /^InvalidStateError: the output is closed/,
      /closed from outside/,
      /closed from outside/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test('under a policy with no blob: or data:, the shipped worklet file is used', async ({
  page,
  host,
  speakers,
}) => {
  const policy = {
    'Content-Security-Policy': "default-src 'self'; img-src data:; script-src 'self' 'wasm-unsafe-eval'",
  };
  await page.goto(await host(installSite(process.env.SLUICE_BUILD_FOLDER), policy));
  await page.getByRole('button').click();
  const failure = await page.evaluate(async () => {
    const out = await openWarm();
    out.write(counter(0, 9000));
    await out.drain();
    const [context, other] = [new AudioContext(), new AudioContext()];
    await sluice.openOutput({ context, workletUrl: 'node_modules/sluice-audio/dist/worklet.js' });
    return failureOf(sluice.openOutput({ context: other, workletUrl: 'missing.js' }));
  });
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 9000);
  expect(failure).toMatch(/missing.js must be there .* Content-Security-Policy/);
});
