import { expect, test } from './support/fixtures.js';
import { expectSame, measureTone, MICROPHONE_ERROR, microphoneCleanDb } from './support/sound.js';
import { findDeliveredCounter, playToneUntilUnbroken, trimSilence } from './support/input-monitor.js';

/** Keeps the page's microphone tracks in `window.tracks`. A request is granted only once `window.consent` resolves. */
function watchTracks(page) {
  return page.evaluate(() => {
    const getUserMedia = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    window.tracks = [];
    navigator.mediaDevices.getUserMedia = async (constraints) => {
      await window.consent;
      const stream = await getUserMedia(constraints);
      const [track] = stream.getTracks();
      track.addEventListener = (type, listener) => (track[type] = listener); // Firefox ignores a made-up event.
      window.tracks.push(track);
      return stream;
    };
  });
}

const trackStates = (page) => page.evaluate(() => window.tracks.map((track) => track.readyState));

test('a counter is played, recorded through a loopback microphone, and found intact', async ({
  monitor,
  streams,
  page,
  speakers,
}) => {
  const { id, input } = await streams.findDevice('Loopback');
  expect(input).toBe(true);
  const recorders = [
    await streams.start({ input, deviceId: id, by: 'thread' }),
    await streams.start({ input, deviceId: id, mode: 'low latency' }),
  ];
  await streams.pass(recorders[0], 24000);
  const player = await streams.start({ mode: 'low latency', frames: 60000 });
  await page.evaluate(() => window.program.block(500));
  await streams.until(player, { state: 'stopped' });
  await speakers.recordUntilSilent();
  await streams.pass(recorders[0], 24000);

  const counter = await findDeliveredCounter(monitor, 60000);
  const delivered = await monitor();
  for (const recorder of recorders) {
    await streams.until(recorder, { xruns: 0, error: '' });
    const [left, right] = await streams.recording(recorder);
    expectSame(trimSilence(left), delivered);
    expectSame(left.filter(Boolean), counter, MICROPHONE_ERROR);
    expectSame(
      right.filter(Boolean).map((sample) => -sample),
      counter,
      MICROPHONE_ERROR,
    );
  }
});

test('the default microphone is recorded at another rate, format and channel count @alike @webkit', async ({
  monitor,
  streams,
  soundServer,
  browserName,
}) => {
  const recorder = await streams.start({ input: true, rate: 16000, channels: 1, format: 's16' });
  await streams.pass(recorder, 8000);
  const { start, end } = await playToneUntilUnbroken(1000, { monitor, soundServer, browserName });
  await streams.pass(recorder, 8000);

  const [samples] = await streams.recording(recorder);
  const first = Math.round(start / 3) + 160;
  const wholeCycles = 16 * Math.floor((end / 3 - 160 - first) / 16);
  const tone = measureTone(trimSilence(samples).subarray(first, first + wholeCycles), 1000, 16000);
  expect(tone.amplitude).toBeCloseTo(0.25, 2);
  expect(tone.cleanDb).toBeGreaterThan(microphoneCleanDb(browserName));
});

test('a stop on the main thread returns once the callback has had the whole take @alike', async ({
  streams,
}) => {
  const recorder = await streams.start({ input: true, mode: 'power saving', rate: 16000 });
  await streams.pass(recorder, 1);
  expect(await streams.call('request', recorder, 'stop')).toBe(0);
  const { state, frames, written } = await streams.call('describe', recorder);
  expect({ state, frames }).toEqual({ state: 'stopped', frames: written });
});

test('presets set the processing, and a close releases the microphone @alike', async ({ streams, page }) => {
  await watchTracks(page);
  for (const [preset, isOn] of [
    [7, true],
    [6, false],
  ]) {
    const stream = await streams.start({ input: true, preset });
    await streams.until(stream, { state: 'started' });
    expect(await page.evaluate(() => window.tracks.at(-1).getSettings())).toMatchObject({
      echoCancellation: isOn,
      noiseSuppression: isOn,
      autoGainControl: isOn,
    });
    expect((await trackStates(page)).at(-1)).toBe('live');
    await streams.call('request', stream, 'close');
    expect((await trackStates(page)).at(-1)).toBe('ended');
  }
});

test('a microphone that is granted after the close is released too @alike', async ({ streams, page }) => {
  await watchTracks(page);
  await page.evaluate(() => void (window.consent = new Promise((resolve) => (window.grant = resolve))));
  const stream = await streams.start({ input: true });
  await streams.until(stream, { state: 'starting', frames: 0 });
  await streams.call('request', stream, 'close');
  await page.evaluate(() => window.grant());
  await expect.poll(() => trackStates(page)).toEqual(['ended']);
});

test('a microphone that goes away disconnects its stream @alike', async ({ streams, page }) => {
  await watchTracks(page);
  const stream = await streams.start({ input: true });
  await streams.pass(stream, 1);
  await page.evaluate(() => window.tracks[0].ended());
  await streams.until(stream, {
    code: -899,
    callbackLog: 'EBA',
    error: expect.stringContaining('unplugged'),
  });
  expect(await trackStates(page)).toEqual(['ended']);
});
