// What SDL's audio calls do over Sluice, in SDL 2 and SDL 3, with threads and without.

import { shareOut } from '../browser/support/fixtures.js';
import {
  counterAt,
  expectSame,
  expectWholeCounter,
  FADE_LIMIT,
  followCounter,
  makeStereo,
  MICROPHONE_ERROR,
  soundsIn,
} from '../browser/support/sound.js';
import { watchGraph } from '../browser/support/spies.js';
import { expect, test, untilMicrophoneIsSteady } from './sdl/fixtures.js';
import { counter, encode, FORMATS } from './sdl/samples.js';

const silence = (bytes) => Buffer.alloc(bytes).toString('base64');

async function expectHeardCounter(speakers, frames) {
  await speakers.recordSound(frames / 48000);
  expectWholeCounter(await speakers.untilSilent(0.1), frames);
}

/** The sound reaches its end and repeats nothing. It may have had `cuts` gaps, each with a fade. */
async function expectCounterWithCuts(speakers, frames, cuts) {
  const follow = () => followCounter(speakers.heard()[0]);
  await expect.poll(() => follow().end, { intervals: [100] }).toBe(frames);
  expect(follow()).toMatchObject({ cuts, repeated: 0 });
  expect(follow().skipped).toBeLessThanOrEqual(2 * cuts * FADE_LIMIT);
}

async function expectRecording(page, soundServer, read) {
  await untilMicrophoneIsSteady(page);
  await soundServer.playInRoom(makeStereo(9600, counterAt));
  let samples = [];
  await expect
    .poll(async () => (samples = fromS16be(Buffer.from(await read(), 'base64')).filter(Boolean)).length)
    .toBe(9600);
  expectSame(
    samples,
    Array.from(samples, (_, frame) => counterAt(frame)),
    MICROPHONE_ERROR,
  );
}

const fromS16be = (bytes) =>
  Array.from({ length: bytes.length / 2 }, (_, index) => bytes.readInt16BE(2 * index) / 32768);

for (const major of [2, 3]) {
  test.describe(`SDL ${major}`, () => {
    test(`a callback plays bit for bit through a stall, and a lock and a pause keep it out ${shareOut(major === 3)}`, async ({
      sdl,
      speakers,
    }) => {
      await sdl.start(major);
      await sdl.open(0);
      await sdl.give(0, encode(counter(48000)));
      expect(await sdl.text('status', 0)).toBe('paused');
      await speakers.record(0.1);
      expect(await sdl.clip(0)).toMatchObject({ calls: 0 });

      await sdl.number('set_paused', 0, 0);
      await speakers.recordSound(0.01);
      await sdl.block(700);
      await expectHeardCounter(speakers, 48000);
      const { calls, passed, mainThreadCalls } = await sdl.clip(0);
      expect({ passed, mainThreadCalls }).toEqual({ passed: 4000 * calls, mainThreadCalls: 0 });

      for (const setter of ['set_locked', 'set_paused']) {
        await sdl.number(setter, 0, 1);
        const before = await sdl.clip(0);
        await speakers.record(0.2);
        expect(await sdl.clip(0)).toEqual(before);
        await sdl.number(setter, 0, 0);
        await sdl.poll('clip', 0).not.toEqual(before);
      }
    });

    test('two devices are mixed, a queue can be cleared, and a close loses no sound @alike', async ({
      sdl,
      speakers,
    }) => {
      await sdl.start(major);
      await sdl.open(0, { queue: true });
      await sdl.queue(0, encode(counter(5000)), 4);
      expect(await sdl.number('queued', 0)).toBe(20000);
      await sdl.number('clear', 0);
      await sdl.queue(
        0,
        encode(counter(24000).map((sample, index) => (index % 2 ? 0 : sample))),
        major === 2 ? 1 : 4,
      );
      await sdl.open(1);
      await sdl.give(1, encode(counter(24000).map((sample, index) => (index % 2 ? -sample : 0))));
      await Promise.all([0, 1].map((slot) => sdl.number('set_paused', slot, 0)));
      await sdl.untilDone(1);
      await sdl.poll('number', 'queued', 0).toBe(0);
      await sdl.number('quit');
      const expected = Array.from({ length: 24000 }, (_, frame) => counterAt(frame));
      await expect
        .poll(() => speakers.heard().map((samples) => samples.includes(expected.at(-1))))
        .toEqual([true, true]);
      // A sound that ends abruptly at a close is followed by a short fade.
      speakers
        .heard()
        .forEach((samples) => expectSame(soundsIn([samples])[0][0].subarray(0, 24000), expected));
    });

    test('it records, and the default devices carry on after a lost context @alike', async ({
      sdl,
      page,
      soundServer,
      speakers,
    }) => {
      await page.addInitScript(watchGraph);
      await sdl.start(major);
      await sdl.run(0, { input: 1, channels: 1, format: FORMATS.s16be, queue: true });
      await sdl.run(1);
      let dequeued = Buffer.alloc(0);
      const read = async () => {
        dequeued = Buffer.concat([dequeued, Buffer.from(await sdl.dequeue(0, 1 << 20), 'base64')]);
        return dequeued.toString('base64');
      };
      await page.waitForFunction(() => window.contexts[0].currentTime > 0.1);
      await page.evaluate(() => window.contexts[0].close());
      await page.waitForFunction(() => window.contexts[1]);
      await expectRecording(page, soundServer, read);
      await sdl.give(1, encode(counter(9600)));
      await expectHeardCounter(speakers, 9600);
      expect((await sdl.events()).filter((event) => event.startsWith('lost'))).toEqual([]);
    });

    test('an output is plugged in, chosen by name, and lost @chromium', async ({
      sdl,
      soundServer,
      headphones,
    }) => {
      const unplug = soundServer.plugIn(`Dock${major}`);
      await sdl.start(major);
      await sdl.poll('events').toContain(`added Dock${major}`);
      await sdl.run(0, { name: `Dock${major}` });
      expect(await sdl.open(1, { name: 'Speakers' })).toContain('as all streams share one');
      await sdl.give(0, encode(counter(9600)));
      await expectHeardCounter(headphones, 9600);
      unplug();
      await sdl.poll('events').toContain('lost 0');
      const { calls } = await sdl.clip(0);
      await expect.poll(async () => (await sdl.clip(0)).calls).toBeGreaterThan(calls);
      await sdl.number('close_device', 0);
      await sdl.poll('names', 0).not.toContain(`Dock${major}`);
    });

    test('callbacks stay on the main thread if the program asks, or if SDL has no mutexes @alike', async ({
      sdl,
      speakers,
    }) => {
      await sdl.start(major, major === 2 ? { SLUICE_MAIN_THREAD: '1' } : { NO_SDL_THREADS: '1' });
      await sdl.run(0);
      await sdl.give(0, encode(counter(24000)));
      await expectHeardCounter(speakers, 24000);
      const { calls, mainThreadCalls } = await sdl.clip(0);
      expect(mainThreadCalls).toBe(calls);
    });

    test.describe('without threads', () => {
      test.use({ isolated: false });

      test(`the delay grows after a stall, so that the next is not heard ${shareOut(major === 2)}`, async ({
        sdl,
        speakers,
      }) => {
        await sdl.start(major);
        await sdl.run(0);
        await sdl.give(0, encode(counter(96000)));
        await speakers.recordSound(0.01);
        await sdl.stall(1, 800, 500);
        await sdl.block(500);
        await expectCounterWithCuts(speakers, 96000, 1);
      });
    });
  });
}

test('while autoplay is blocked it is called in real time, and none of that is heard later @chromium', async ({
  sdl,
  page,
  speakers,
}) => {
  // Playwright's evaluate() counts as a gesture, so the page runs by itself.
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  await page.addInitScript(
    ([name, sound]) =>
      (window.onSdl = async () => {
        await window.sdl.load(name, { env: { SLUICE_MIN_DELAY_MS: '300' } });
        window.sdl.text('init');
        window.sdl.open(0);
        window.sdl.give(0, sound);
        window.sdl.number('set_paused', 0, 0);
        const began = performance.now();
        const timer = setInterval(() => {
          if (window.sdl.clip(0).done >= 4 * 24000) {
            console.log(`on the main thread ${window.sdl.clip(0).mainThreadCalls}`);
            console.log(`took ${performance.now() - began}`);
            clearInterval(timer);
          }
        }, 10);
      }),
    ['program2', encode(makeStereo(3 * 48000, (frame) => (frame < 24000 ? -0.25 : 0.25)))],
  );
  await page.goto(sdl.url);
  const took = () => Number(lines.find((line) => line.startsWith('took'))?.slice(5));
  await expect.poll(took, { intervals: [10] }).toBeGreaterThan(450);
  await page.mouse.click(20, 15);
  const [left] = await speakers.recordSound(0.2);
  expect([Math.min(...left) >= 0, left.at(-1)]).toEqual([true, 0.25]);
  expect(took()).toBeLessThan(2500);
  expect(lines).toContain('on the main thread 0');
});

test('SDL 2 plays each of its formats exactly, also through SDL_OpenAudio() and SDL_MixAudio() @alike', async ({
  sdl,
  speakers,
}) => {
  const ramp = Array.from({ length: 2400 }, (_, frame) => (2 * (frame % 100) - 99) / 128);
  const formats = Object.values(FORMATS);
  await sdl.start(2);
  for (const [slot, format] of formats.entries()) {
    await sdl.run(slot, { format, name: format === FORMATS.s16be ? 'legacy' : 0 });
  }
  // SDL_MixAudio() is exact in 16 bits. The devices' sounds are set apart by the silence before each.
  await sdl.poll('clip', formats.length - 1).not.toMatchObject({ calls: 0 });
  for (const [slot, format] of formats.entries()) {
    const lead = 7200 * slot;
    await sdl.give(
      slot,
      encode(
        makeStereo(lead + 3600, (frame) => ramp[frame - lead] ?? 0),
        format,
      ),
      1,
    );
  }
  await expect.poll(() => soundsIn(speakers.heard(), 1).length).toBe(formats.length);
  soundsIn(await speakers.untilSilent(0.1), 1).forEach((sound) =>
    sound.forEach((samples) => expectSame(samples, ramp)),
  );
  expect(await sdl.text('status', 0), 'a callback has closed it').toBe('stopped');
});

test('SDL 2 grants what its own driver would, refuses with a reason, and leaves other drivers alone @alike', async ({
  sdl,
}) => {
  await sdl.start(2);
  expect(await sdl.open(0, { rate: 0, format: 0, channels: 0, period: 0 })).toBe(
    '22050 Hz, format 8010, 2 channels, 1024 frames, 4096 bytes',
  );
  expect(await sdl.open(1, { rate: 8000, channels: 5, allow: 15 })).toBe(
    '48000 Hz, format 8120, 5 channels, 1000 frames, 20000 bytes',
  );
  expect(await sdl.open(2, { rate: 900000 })).toContain('sample rate 900000 is outside');
  expect(await sdl.open(2, { channels: 9 })).toContain('9 is outside 1..8');
  expect(await sdl.open(2, { format: 0x8018 })).toContain('0x8018');
  expect(await sdl.open(2, { name: 'Nowhere' })).toBe('No such device: Nowhere');
  expect(await sdl.number('queue', 0, 0, 0), 'it has a callback').toBe(0);

  // SDL's own driver has no lock, so programs get away with these.
  await sdl.number('set_paused', 0, 0);
  await sdl.poll('clip', 0).not.toMatchObject({ calls: 0 });
  await sdl.number('set_locked', 0, 0);
  await sdl.number('set_locked', 0, 1);
  await sdl.block(150);
  await sdl.number('quit');

  await sdl.load('program2', { env: { SDL_AUDIODRIVER: 'dummy' } });
  expect(await sdl.text('init')).toBe('dummy');
  expect(await sdl.names(0)).toHaveLength(1);
});

test('a release of SDL 3 that the port does not know is refused @alike', async ({ sdl }) => {
  for (const [number, name] of [
    [3002008, '3.2.8'],
    [3006000, '3.6.0'],
  ]) {
    await sdl.load('program3', { env: { SDL_VERSION: `${number}` } });
    expect(await sdl.text('init')).toContain(`serves SDL 3.2.10 to 3.4, and this is SDL ${name}.`);
  }
});

test.describe('without threads', () => {
  test.use({ isolated: false });

  test('a callback records @alike', async ({ sdl, page, soundServer }) => {
    await page.addInitScript(watchGraph);
    await sdl.start(2);
    await sdl.open(0, { input: 1, channels: 1, format: FORMATS.s16be });
    await sdl.give(0, silence(20 * 96000));
    await sdl.number('set_paused', 0, 0);
    await expectRecording(page, soundServer, () => sdl.recorded(0));
  });

  test("on plain http, which has no AudioWorklet, SDL's own driver plays @chromium", async ({
    sdl,
    page,
    speakers,
  }) => {
    await page.goto(sdl.url.replace('127.0.0.1', 'plain.test'));
    await page.getByRole('button').click();
    await page.evaluate(() => window.sdl.load('program2', {}));
    await sdl.text('init');
    await sdl.run(0, { period: 8192 });
    await sdl.give(0, encode(counter(4800)));
    expect(followCounter((await speakers.recordSound(0.1))[0]).end).toBe(4800);
  });
});
