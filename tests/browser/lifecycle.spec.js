import { expect, test } from './support/fixtures.js';
import { expectCounter, expectWholeCounter, isSilent, soundsIn } from './support/sound.js';

/** Destroys a sink on the main thread, and returns the milliseconds that it took. */
function timeDestroy(page, source) {
  return page.evaluate((handle) => {
    const start = performance.now();
    window.program.close(handle);
    return performance.now() - start;
  }, source);
}

test('nothing is consumed before the first gesture, which starts the sound @alike @webkit', async ({
  program,
  openUntouched,
  speakers,
}) => {
  const { lines, click } = await openUntouched(`${program.url}#untouched`);
  const facts = () => JSON.parse(lines.findLast((line) => line.startsWith('{')) ?? '{ "polls": 0 }');
  await expect.poll(() => facts().polls).toBeGreaterThan(150);
  expect(facts()).toMatchObject({ state: 'waiting for a gesture', consumed: 0 });
  expect(isSilent(speakers.heard()[0])).toBe(true);

  await click(300, 300);
  await expect.poll(facts).toMatchObject({ state: 'running', consumed: 48000 });
  expectWholeCounter(await speakers.recordUntilSilent(), 48000);
});

test.describe('after a gesture', () => {
  test.beforeEach(({ program }) => program.load());

  test('Destroy returns promptly while the context is suspended', async ({ program, page, speakers }) => {
    const source = await program.play({});
    await speakers.recordSound(0.1);
    await page.evaluate(() => window.contexts[0].suspend());
    await program.until(source, { state: 'suspended' });
    expect(await timeDestroy(page, source)).toBeLessThan(250);
    const { polls } = await program.call('describe', source);
    await speakers.recordUntilSilent();
    await program.until(source, { open: 0, polls });
  });

  test('Destroy returns before the thread and the worklet have started @alike', async ({
    program,
    page,
    speakers,
  }) => {
    const early = await page.evaluate(() => {
      const source = window.program.open({ hz: 440 });
      window.program.close(source);
      return source;
    });
    await program.until(await program.play({ frames: 9000 }), { consumed: 9000 });
    await program.until(early, { polls: 0 });
    expectWholeCounter(await speakers.recordUntilSilent(), 9000);
  });

  test('a second sink plays though the main thread is too busy to start its thread @alike', async ({
    program,
    page,
    speakers,
  }) => {
    await program.play({ frames: 0 });
    const consumed = await page.evaluate(() => {
      const source = window.program.open({ frames: 24000 });
      window.program.block(2000);
      return window.program.describe(source).consumed;
    });
    expect(consumed).toBe(24000);
    expectWholeCounter(await speakers.recordUntilSilent(), 24000);
  });

  test('a pthread creates and destroys sinks without the main thread @alike', async ({ program, page }) => {
    await program.until(await program.call('open', { playing: false }), { state: 'running' });
    await program.call('startChurn', 300);
    await page.waitForFunction(() => window.program.churned() === 0);
    const rounds = await page.evaluate(() => {
      window.program.releaseChurn();
      for (let waits = 0; waits < 100 && window.program.churned() < 300; waits++) {
        window.program.block(100);
      }
      return window.program.churned();
    });
    expect(rounds).toBe(300);
  });

  test('Destroy outlasts a callback that is waiting for the main thread @alike', async ({
    program,
    page,
  }) => {
    const source = await program.call('open', { chatty: true, playing: false });
    await expect.poll(async () => (await program.call('describe', source)).polls).toBeGreaterThan(1);
    expect(await timeDestroy(page, source)).toBeLessThan(2000);
  });

  test('the device sleeps after the last sink, and wakes for the next @alike', async ({
    program,
    page,
    speakers,
  }) => {
    const first = await program.play({ frames: 0 });
    await program.call('close', first);
    await program.until(first, { state: 'idle' });
    await page.waitForFunction(() => window.contexts[0].state === 'suspended');
    await program.until(await program.call('open', { frames: 24000 }), { consumed: 24000 });
    expectWholeCounter(await speakers.recordUntilSilent(), 24000);
    expect(await page.evaluate(() => window.contexts.length)).toBe(1);
  });

  test('a ring outside memory is reported, and hangs nothing @alike', async ({ program, page, speakers }) => {
    const wild = await program.play({ wildPointer: true });
    await program.until(wild, { state: 'failed', error: expect.stringContaining('out of bounds') });
    expect(await timeDestroy(page, wild)).toBeLessThan(250);
    const next = await program.play({});
    expectCounter(soundsIn(await speakers.recordSound(0.3))[0]);
    await program.until(next, { error: '' }); // The old failure is not this sink's.
  });

  test('the latency is followed, but never asked of Firefox on Linux, which can freeze', async ({
    program,
    page,
    browserName,
  }) => {
    await page.evaluate(() => {
      window.asked = 0;
      const ask = (answer) => () => (window.asked++, answer);
      Object.defineProperties(AudioContext.prototype, {
        outputLatency: { get: ask(0.25) },
        getOutputTimestamp: { value: ask({}) },
      });
    });
    const source = await program.play({ frames: 0 });
    const latency = async () => (await program.call('describe', source)).latencyFrames;
    if (browserName === 'firefox') {
      await page.waitForFunction(() => window.contexts[0].currentTime > 0.8);
      expect([await page.evaluate(() => window.asked), await latency()]).toEqual([0, 2160]);
      await page.evaluate(() => Object.defineProperty(navigator, 'userAgent', { value: 'Windows' }));
    }
    await expect.poll(latency).toBeGreaterThanOrEqual(12000);
  });

  test('a policy that forbids the worklet is named @alike', async ({ program, page }) => {
    await page.evaluate(() => {
      const policy = {
        httpEquiv: 'Content-Security-Policy',
        content: "script-src 'self' 'wasm-unsafe-eval'",
      };
      document.head.append(Object.assign(document.createElement('meta'), policy));
    });
    const source = await program.call('open', {});
    await program.until(source, {
      state: 'failed',
      consumed: 0,
      error: expect.stringContaining('Content-Security-Policy'),
    });
  });
});
