// Each fault befalls two tabs at once: a C program with a Starboard sink and a stream, and an output of the package.

import { expect, test as base } from './support/fixtures.js';
import {
  FADE_LIMIT,
  followCounter,
  IN_THE_DEVICE,
  isSilent,
  joinRecordings,
  separate,
} from './support/sound.js';
import { Streams } from './support/program.js';
import { allowHiding } from './support/spies.js';

const test = base.extend({
  // A roomier one drops so much that the counter could not be followed.
  audioOptions: { latencyHint: 0.04 },
  async both({ program, page, secondSite }, use) {
    await page.addInitScript(allowHiding);
    await secondSite.addInitScript(allowHiding);
    await program.load();
    const streams = new Streams(page);
    const both = {
      streams,
      do: (action) => Promise.all([page, secondSite].map((each) => each.evaluate(action))),
      async play(seconds, options) {
        both.frames = 48000 * seconds;
        both.stream = await streams.start({ frames: 0 });
        await secondSite.evaluate((args) => playMono(...args), [both.frames, options]);
        both.sink = await program.play({ frames: both.frames });
      },
      async until(sinkState, outputState) {
        await program.until(both.sink, { state: sinkState });
        await expect
          .poll(() => secondSite.evaluate(() => window.out.state), { intervals: [50] })
          .toBe(outputState);
      },
      async finish() {
        expect(await secondSite.evaluate(() => window.ending)).toBe(both.frames / 48000);
        await program.until(both.sink, { consumed: both.frames, underruns: 0 });
      },
      events: () => secondSite.evaluate(() => window.events),
    };
    await use(both);
  },
});

/** The sink's counter and the package's reach their end. Beside fades, each lacks at most `drops` times IN_THE_DEVICE. */
function expectCarriedOn(channels, frames, drops) {
  separate(channels)
    .map((samples, index) =>
      followCounter(samples, drops[index] === 0 ? { mostRepeated: IN_THE_DEVICE } : {}),
    )
    .forEach(({ end, cuts, skipped }, index) => {
      expect(end).toBe(frames);
      expect(skipped).toBeLessThanOrEqual(drops[index] * IN_THE_DEVICE + cuts * 2 * FADE_LIMIT);
    });
}

test('a suspension and a phone call hold the sound, and it goes on after each @alike', async ({
  both,
  page,
  secondSite,
  speakers,
}) => {
  await both.play(2.5);
  await speakers.record(0.5);
  await both.do(() => window.contexts[0].suspend());
  await both.until('suspended', 'suspended');
  await Promise.all([page, secondSite].map((each) => each.getByRole('button').click()));
  await both.until('running', 'playing');
  await speakers.record(0.6);

  await both.do(async () => void (window.hangUp = await window.contexts[0].interrupt()));
  await both.until('suspended', 'suspended');
  await both.do(
    () => window.hangUp() && document.dispatchEvent(new Event('visibilitychange', { bubbles: true })),
  );
  await both.finish();
  await both.streams.until(both.stream, { state: 'started', code: 0 });
  expectCarriedOn(await speakers.recordUntilSilent(), both.frames, [2, 2]);
});

test('a context that is closed from outside, or whose clock freezes, is replaced @alike', async ({
  both,
  program,
  speakers,
}) => {
  await both.play(3);
  await speakers.record(0.3);
  await both.do(() => window.contexts[0].close());
  await both.streams.until(both.stream, { state: 'closed', code: -899, callbackLog: 'EBA' });
  await both.do(async () => {
    while (!(window.contexts[1]?.currentTime > 0.8)) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    await window.contexts[1].freeze();
  });
  await both.finish();
  await program.until(both.sink, { error: 'the audio device has stalled' });
  expect(await both.events()).toEqual([
    'the AudioContext was closed from outside',
    'the audio device has stalled',
  ]);
  // Both play again what the closed one dropped. A sink has given its frames back by the time that a freeze is known.
  expectCarriedOn(await speakers.recordUntilSilent(), both.frames, [1.5, 0.25]);
});

test.describe(() => {
  test.use({ audioOptions: { latencyHint: 0.1 } });

  test('a hidden tab plays on with no timers @alike', async ({ both, secondSite, speakers }) => {
    await secondSite.reload();
    await secondSite.getByRole('button').click();
    await both.play(1.5, { bufferDuration: 0.6 });
    await both.do(() => window.hide());
    await both.finish();
    const whole = { end: both.frames, cuts: 0, skipped: 0, repeated: 0 };
    expect(separate(await speakers.recordUntilSilent()).map(followCounter)).toEqual([whole, whole]);
  });
});

test('paused streams let the device sleep and give up the audio session, and it wakes for them @alike', async ({
  both,
  program,
  secondSite,
  speakers,
}) => {
  await both.do(() => (navigator.audioSession = { type: 'auto' }));
  const sessions = () => both.do(() => navigator.audioSession.type);
  const alarm = await both.streams.start({ frames: 0, usage: 4 });
  await expect.poll(sessions).toEqual(['playback', 'auto']);
  await both.streams.call('request', alarm, 'close');
  await both.play(1.5, { sessionType: 'transient' });
  expect(await sessions()).toEqual(['auto', 'transient']);

  await both.do(() => {
    const schedule = window.setTimeout; // Ten seconds are too long to wait.
    window.setTimeout = (callback, delay) => schedule(callback, delay === 10000 ? 700 : delay);
  });
  await both.streams.call('request', both.stream, 'pause');
  await Promise.all([
    program.call('setPlaying', both.sink, false),
    secondSite.evaluate(() => window.out.pause()),
  ]);
  await expect.poll(() => both.do(() => window.contexts[0].state)).toEqual(['suspended', 'suspended']);
  await both.until('idle', 'paused');
  expect(await sessions()).toEqual(['auto', 'auto']);

  await Promise.all([
    program.call('setPlaying', both.sink, true),
    secondSite.evaluate(() => window.out.resume()),
  ]);
  await both.finish();
  expectCarriedOn(await speakers.recordUntilSilent(), both.frames, [0, 0]);
});

test('the output in use is unplugged, and the sound goes on at the default @chromium', async ({
  both,
  secondSite,
  soundServer,
  headphones,
  speakers,
}) => {
  const unplug = soundServer.plugIn('Dock');
  const { id } = await both.streams.findDevice('Dock');
  const docked = await both.streams.start({ frames: 0, deviceId: id });
  await both.streams.until(docked, { state: 'started' });
  const devices = await secondSite.evaluate(async () =>
    (await sluice.listDevices()).map((info) => info.toJSON()),
  );
  await both.play(3, { deviceId: devices.find(({ label }) => label === 'Dock').deviceId });
  await headphones.recordSound(0.5);
  expect(isSilent(speakers.heard()[0])).toBe(true);

  unplug();
  await both.streams.until(docked, { state: 'closed', code: -899, callbackLog: 'EBA' });
  await both.finish();
  expect(await both.events()).toContain('the output that deviceId names is not available');
  const heard = joinRecordings(headphones.heard(), await speakers.recordUntilSilent());
  // The sound server moves the sound, and then the browser does.
  expectCarriedOn(heard, both.frames, [2, 2]);
});

test('the sound server is killed and started again', async ({
  both,
  browser,
  browserName,
  soundServer,
  speakers,
}) => {
  await both.play(4.5);
  await speakers.record(0.6);
  await soundServer.kill();
  await both.streams.until(both.stream, { state: 'closed', code: -899, callbackLog: 'EBA' });
  await both.until('suspended', 'suspended');
  expect(await both.events()).toEqual([expect.stringContaining('the audio device has')]);

  await soundServer.start();
  if (browserName === 'chromium') {
    // Its audio process connects to PulseAudio only once. A new one is started when that one has gone.
    const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
    process.kill(processInfo.find(({ type }) => type.includes('audio')).id);
  }
  await both.finish();
  const ends = separate(await soundServer.speakers.recordUntilSilent()).map((samples) =>
    samples.filter(Boolean),
  );
  const before = separate(speakers.heard()).map((samples) => samples.filter(Boolean).length);
  // Firefox renders on into nothing until it is found out.
  const mostLost = 48000 * (browserName === 'firefox' ? 3.25 : 0.75);
  ends.forEach((samples, index) => {
    expect(both.frames - before[index] - samples.length).toBeLessThan(mostLost);
    expect(samples.at(-1) * 32768).toBe(1 + ((both.frames - 1) % 32749));
  });
});
