import { expect, test } from './support/fixtures.js';
import {
  counterAt,
  expectCounter,
  expectWholeCounter,
  FADE_LIMIT,
  followCounter,
  IN_THE_DEVICE,
  isSilent,
  soundsIn,
} from './support/sound.js';

for (const [name, options, onAudioThread, tag] of [
  ['a low-latency callback', { mode: 'low latency' }, 1, '@webkit'],
  ['an ordinary callback', { format: 's24' }, 0, '@alike'],
  ['blocking writes', { by: 'thread', format: 's16' }, 0, '@webkit'],
]) {
  test(`a counter comes out bit for bit from ${name}, while the main thread stalls ${tag}`, async ({
    streams,
    page,
    speakers,
  }) => {
    const frames = 3 * 48000;
    const stream = await streams.start({ ...options, frames });
    await streams.pass(stream, 0); // A new thread needs the main thread once.
    await page.evaluate(async () => {
      for (let second = 0; second < 3; second++) {
        window.program.growHeap();
        window.program.block(500);
        await new Promise((resolve) => setTimeout(resolve, 500));
      }
    });
    await streams.until(stream, { state: 'stopped', rate: 48000, xruns: 0, onAudioThread });
    expectWholeCounter(await speakers.recordUntilSilent(), frames);
  });
}

test('an underrun is counted, and the tuner then grows the buffer @alike', async ({ streams, speakers }) => {
  const stream = await streams.start({ by: 'tuned thread', mode: 'low latency', capacity: 48000 });
  await streams.pass(stream, 24000);
  const { burst } = await streams.call('describe', stream);
  await streams.until(stream, { xruns: 0, size: 24000 });
  speakers.clear();
  await streams.call('stall', stream, 900);
  await streams.until(stream, { xruns: 1, size: 24000 + burst });

  const [before, after] = soundsIn(await speakers.record(1));
  const last = Math.round(before[0].at(-FADE_LIMIT) * 32768) - 1;
  const skipped = Math.round(after[0][FADE_LIMIT] * 32768) - 1 - last;
  expect((skipped + 32749) % 32749).toBeLessThanOrEqual(2 * FADE_LIMIT); // It goes on where it broke off.
  expectCounter(after, { first: last + skipped - FADE_LIMIT, skip: [FADE_LIMIT, 0] });
});

test('on the main thread nothing waits, and a seek and a stop still do their work @alike', async ({
  streams,
  page,
  speakers,
}) => {
  const stream = await streams.start({ by: 'page', capacity: 48000 });
  const { size } = await streams.call('describe', stream);
  const timed = (...calls) =>
    page.evaluate(
      ([handle, list]) => {
        const began = performance.now();
        const results = list.map(([name, argument]) => window.streams[name](handle, argument));
        return { results, isPrompt: performance.now() - began < 500 };
      },
      [stream, calls],
    );
  const first = await timed(['write', 200000]);
  expect(first).toEqual({ results: [size], isPrompt: true });
  await speakers.recordSound(0.05);
  expect(await timed(['request', 'pause'], ['request', 'flush'])).toEqual({
    results: [0, 0],
    isPrompt: true,
  });
  await speakers.recordUntilSilent(0.3);

  const rest = await timed(['write', 40000], ['request', 'start'], ['request', 'stop']);
  expect(rest).toEqual({ results: [40000, 0, 0], isPrompt: true });
  expect(await streams.call('describe', stream)).toMatchObject({ state: 'stopped', read: size + 40000 });
  const [, after] = soundsIn(await speakers.recordUntilSilent());
  expect(after[0].length).toBe(40000);
  expectCounter(after, { first: size, skip: [FADE_LIMIT, 0] });
});

test("a low-latency callback reads the clocks and locks, and its latency is the device's own @alike", async ({
  streams,
  program,
}) => {
  const stream = await streams.start({ mode: 'low latency', action: 'read clocks', frames: 0 });
  await streams.pass(stream, 48000);
  const readings = [];
  for (let count = 0; count < 15; count++) {
    readings.push(await streams.call('describe', stream));
    await streams.page.waitForTimeout(17);
  }
  // The youngest reading is from just after a callback. time() counts whole seconds.
  const youngest = (clock) => Math.min(...readings.map(({ clockAgesMs }) => clockAgesMs[clock]));
  [100, 100, 100, 1100].forEach((most, clock) => {
    expect(youngest(clock)).toBeGreaterThan(-5);
    expect(youngest(clock)).toBeLessThan(most);
  });
  const { latencyMs, burst, ...rest } = readings.sort((a, b) => a.latencyMs - b.latencyMs)[7];
  expect(rest).toMatchObject({ state: 'started', copied: 1 });
  const { latencyFrames } = await program.call('describe', await program.call('open', { playing: false }));
  expect(latencyMs * 48).toBeLessThan(latencyFrames + burst);
  expect(latencyMs * 48).toBeGreaterThan(latencyFrames / 4);
});

test('what a low-latency callback prints reaches the console, even while stdio is locked @alike', async ({
  streams,
  page,
  speakers,
}) => {
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  const stream = await streams.call('open', { mode: 'low latency', action: 'print', frames: 9000 });
  await streams.warmUp();
  await streams.call('lockStdio');
  lines.length = 0;
  await streams.call('request', stream, 'start');
  await streams.until(stream, { state: 'stopped', code: 0 });
  await speakers.recordSound(0.1); // The sound is shorter than the device's latency, so it begins after the stop.
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 9000);
  await expect
    .poll(() => lines.join('|'))
    .toMatch(
      'plain|integer 1|float 2.5|long 3.5|pieces é|error 4|reason: Invalid argument|descriptor|log|warning|after the flood',
    );
  await expect.poll(() => lines.join()).toContain('Sluice dropped 40000 bytes');
});

test('a callback that does what the audio thread cannot ends only its own stream, and says why', async ({
  streams,
  page,
  speakers,
  browserName,
}) => {
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  const actions = {
    trap: /unreachable/,
    'write a file': /wrote to a file/,
    ...(browserName === 'chromium' && { sleep: /wait/i }), // Firefox lets it sleep.
    'grow heap': /heap to grow/,
    'call JavaScript': /a call of .* cannot work/,
  };
  // One bystander is served before the culprits and one after.
  const early = await streams.call('open', { mode: 'low latency', frames: 0 });
  const culprits = [];
  for (const action of Object.keys(actions)) {
    culprits.push(await streams.call('open', { mode: 'low latency', action }));
  }
  const late = await streams.start({ mode: 'low latency' });
  await streams.call('request', early, 'start');
  for (const [index, reason] of Object.values(actions).entries()) {
    await streams.call('request', culprits[index], 'start');
    await streams.until(culprits[index], {
      state: 'closed',
      code: -896,
      callbackLog: 'EBA',
      error: expect.stringMatching(reason),
    });
  }
  await streams.until(early, { state: 'started' });
  await streams.until(late, { state: 'started' });
  const sounds = soundsIn(await speakers.record(0.3));
  expect(sounds.length).toBe(1);
  expectCounter(sounds[0]);
  expect(lines.filter((line) => line.startsWith('Sluice ended a stream')).length).toBe(culprits.length);
});

test('a lost device disconnects a stream, and a new one is heard @alike', async ({
  streams,
  page,
  speakers,
}) => {
  const withCallback = await streams.start({ frames: 0 });
  const plain = await streams.start({ by: 'page' });
  await page.evaluate(() => window.contexts[0].close());
  await streams.until(withCallback, { state: 'closed', code: -899, callbackLog: 'EBA' });
  await streams.until(plain, { state: 'disconnected', callbackLog: 'E' });
  expect(await streams.call('write', plain, 1)).toBe(-899);

  await streams.until(await streams.start({ frames: 9000 }), { state: 'stopped' });
  expectWholeCounter(await speakers.recordUntilSilent(), 9000);
});

test('a stream that survives a lost device plays on to its end @alike', async ({
  streams,
  page,
  speakers,
}) => {
  const stream = await streams.start({ frames: 60000, survivesDeviceLoss: true });
  await speakers.recordSound(0.1);
  await page.evaluate(() => window.contexts[0].close());
  await streams.until(stream, { state: 'stopped', callbackLog: '' });
  const { end, skipped, repeated } = followCounter((await speakers.recordUntilSilent())[0]);
  expect({ end, repeated }).toEqual({ end: 60000, repeated: 0 });
  expect(skipped, 'frames that the old context had taken').toBeLessThan(1.5 * IN_THE_DEVICE);
});

test('the sound moves to a second output as the device wakes, and back as it runs @chromium', async ({
  streams,
  page,
  headphones,
  speakers,
}) => {
  const { id } = await streams.findDevice('Headphones');
  await page.evaluate(() => window.contexts[0].suspend());
  const stream = await streams.start({ deviceId: id, mode: 'low latency' });
  const [left, right] = await headphones.recordSound(0.5);
  expect(left[0]).toBe(counterAt(0));
  expectCounter([left, right]);
  await streams.call('request', stream, 'close');
  await headphones.recordUntilSilent(0.2);
  expect(isSilent(speakers.heard()[0])).toBe(true);

  await streams.until(await streams.start({ frames: 9000 }), { state: 'stopped' });
  expectWholeCounter(await speakers.recordUntilSilent(), 9000);
});

test('an output that the browser refuses ends the stream that chose it @chromium', async ({
  streams,
  page,
  speakers,
}) => {
  const { id } = await streams.findDevice('Headphones');
  await page.evaluate(() => (window.contexts[0].setSinkId = () => Promise.reject(new Error('no'))));
  const refused = await streams.call('open', { deviceId: id });
  await streams.until(refused, { code: -899, callbackLog: 'EBA' });
  await streams.until(await streams.start({ frames: 9000 }), { state: 'stopped' });
  expectWholeCounter(await speakers.recordUntilSilent(), 9000);
});
