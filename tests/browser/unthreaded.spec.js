// A C program that is built with SLUICE_THREADS off, on pages that are not isolated.

import { join } from 'node:path';

import { ROOT } from '../../scripts/lib/shell.js';
import { expect, test } from './support/fixtures.js';
import { findDeliveredCounter } from './support/input-monitor.js';
import { installSite } from './support/outside.js';
import { Program } from './support/program.js';
import {
  counterAt,
  expectSame,
  expectWholeCounter,
  FADE_LIMIT,
  followCounter,
  makeStereo,
  measureTone,
  MICROPHONE_ERROR,
} from './support/sound.js';
import { allowHiding } from './support/spies.js';

test.use({ isolated: false, preset: 'unthreaded' });

test("in another origin's frame, a sink loses nothing to a stall, and then rides out the like @alike", async ({
  page,
  host,
  program: { url },
  speakers,
}) => {
  await page.goto(await host(installSite(process.env.SLUICE_BUILD_FOLDER)));
  await page.setContent('<iframe allow="autoplay *"></iframe>');
  const frame = page.frames()[1];
  const program = new Program(frame, url);
  await program.load();
  expect(await frame.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');

  const frames = 3 * 48000;
  const source = await program.play({ frames });
  await speakers.recordSound(0.1);
  const shallow = await frame.evaluate((handle) => {
    const facts = window.program.describe(handle);
    window.program.block(1200);
    return facts;
  }, source);
  await expect
    .poll(async () => (await program.call('describe', source)).latencyFrames)
    .toBeGreaterThan(48000);
  await program.call('growHeap');
  await program.call('block', 500);
  await program.until(source, { consumed: frames, underruns: shallow.underruns + 1 });
  const { end, cuts, skipped, repeated } = followCounter((await speakers.recordUntilSilent(1.5))[0]);
  expect({ end, cuts, repeated }).toEqual({ end: frames, cuts: shallow.underruns + 1, repeated: 0 });
  expect(skipped).toBeLessThanOrEqual(cuts * FADE_LIMIT);
});

test('callbacks, writes and reads all work, with no timers, and through a trap and a lost context', async ({
  monitor,
  page,
  program,
  streams,
  speakers,
  soundServer,
}) => {
  await page.addInitScript(allowHiding);
  await program.load();
  const input = await streams.start({ input: true, by: 'page', channels: 1, capacity: 240000 });
  await streams.until(input, { state: 'started' });
  await program.call('block', 700); // It makes the buffer roomy.
  const doomed = await streams.start({ mode: 'low latency', action: 'trap' });
  await streams.until(doomed, { state: 'closed', code: -896, error: expect.stringContaining('unreachable') });

  page.removeAllListeners('pageerror'); // An ordinary callback's trap is the page's own uncaught error.
  await streams.until(await streams.start({ action: 'trap' }), { state: 'closed', code: -896 });

  const playing = soundServer.playInRoom(makeStereo(24000, counterAt));
  const writer = await streams.start({ by: 'page', capacity: 9600 });
  await page.evaluate(async (stream) => {
    for (let left = 30000; left > 0; await new Promise((resolve) => setTimeout(resolve, 10))) {
      left -= window.streams.write(stream, left);
    }
    window.streams.request(stream, 'stop');
  }, writer);
  await playing;
  await speakers.recordSound(0.6);
  expectWholeCounter(await speakers.recordUntilSilent(), 30000);
  while ((await streams.call('read', input)) === 48000) {
    // There is more.
  }
  const expected = await findDeliveredCounter(monitor, 24000);
  expectSame((await streams.recording(input))[0].filter(Boolean), expected, MICROPHONE_ERROR);
  await streams.call('request', input, 'close');

  speakers.clear();
  const source = await program.call('open', { frames: 24000 });
  await page.evaluate(
    () => new Promise((resolve) => setTimeout(() => resolve(window.contexts[0].close()), 200)),
  );
  await program.until(source, { consumed: 24000 });
  expect(followCounter((await speakers.recordUntilSilent())[0])).toMatchObject({ end: 24000, repeated: 0 });

  await page.evaluate(() => window.hide());
  for (const mode of ['low latency', 'none']) {
    speakers.clear();
    await streams.call('request', await streams.call('open', { mode, frames: 9000 }), 'start');
    await speakers.recordSound(0.2);
    expectWholeCounter(await speakers.recordUntilSilent(0.1), 9000);
  }
});

test("a blocking stop makes a recording's last callback itself @alike", async ({ streams }) => {
  const recorder = await streams.start({ input: true, mode: 'power saving', rate: 16000 });
  await streams.pass(recorder, 1);
  expect(await streams.call('request', recorder, 'stop')).toBe(0);
  const { state, frames, written } = await streams.call('describe', recorder);
  expect({ state, frames }).toEqual({ state: 'stopped', frames: written });
});

test('a trap leaks no stack, whether the worklet or the timer has led to it @alike', async ({
  page,
  streams,
  program,
}) => {
  page.removeAllListeners('pageerror');
  await page.evaluate(() => {
    window.AudioWorkletNode = class extends AudioWorkletNode {
      constructor(...args) {
        super(...args);
        this.port.addEventListener('message', (event) => window.isDeaf && event.stopImmediatePropagation());
      }
    };
  });
  const stackFree = await program.call('stackFree');
  await streams.until(await streams.start({ mode: 'low latency', action: 'trap' }), { state: 'closed' });
  expect(await program.call('stackFree')).toBe(stackFree);

  await page.evaluate(() => (window.isDeaf = true)); // Now only the timer makes callbacks.
  await streams.until(await streams.start({ action: 'trap' }), { state: 'closed' });
  expect(await program.call('stackFree')).toBe(stackFree);
});

test('a threaded build names the headers that its page lacks @alike', async ({ context, host }) => {
  const page = await context.newPage();
  const message = page.waitForEvent('console', (line) => line.text().startsWith('Sluice'));
  await page.goto(await host(join(ROOT, 'build/wasm/tests/browser/program')));
  expect((await message).text()).toMatch(
    /Opener-Policy: same-origin.*Embedder-Policy: require-corp.*SLUICE_THREADS=OFF/,
  );
});

test('on plain http, a program asks for https @chromium', async ({ page }) => {
  const folder = join(ROOT, 'build/unthreaded/tests/browser/program');
  await page.route('**', (route) =>
    route.fulfill({ path: join(folder, new URL(route.request().url()).pathname) }),
  );
  const program = new Program(page, 'http://plain.invalid/index.html');
  await program.load();
  await program.until(await program.call('open', {}), {
    state: 'failed',
    error: expect.stringContaining('over https'),
  });
});

test('twelve sinks that overload the mix are turned down alike @chromium', async ({ program, speakers }) => {
  const pitches = Array.from({ length: 12 }, (_, index) => 100 * (index + 1));
  await program.load();
  await program.play({ channels: 1, hz: pitches[0] });
  for (const hz of pitches.slice(1)) {
    await program.call('open', { channels: 1, hz });
  }
  const left = (await speakers.record(1.5))[0].subarray(-9600);
  expect(left.every((sample) => Math.abs(sample) <= 1)).toBe(true);
  const levels = pitches.map((hz) => measureTone(left, hz, 48000).amplitude);
  expect(levels[0]).toBeLessThan(0.24);
  levels.forEach((level) => expect(level / levels[0]).toBeCloseTo(1, 2));
});
