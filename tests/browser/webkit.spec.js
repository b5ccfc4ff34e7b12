// What only WebKit does. It runs here as it is installed, with no SharedArrayBuffer.

import { expect, test } from './support/fixtures.js';
import { installSite } from './support/outside.js';
import { expectWholeCounter } from './support/sound.js';

test.use({ hasSharedArrayBuffer: false });

test('with no SharedArrayBuffer on an isolated page, the position keeps time and a drain ends @webkit', async ({
  site,
  speakers,
}) => {
  const facts = await site.evaluate(async () => {
    const out = await openWarm();
    out.write(counter(0, 96000));
    const drained = out.drain();
    const [context] = window.contexts;
    const lags = [];
    for (const mark of [0.3, 1.7]) {
      while (out.position < mark) {
        await sleep(10);
      }
      lags.push(context.currentTime - out.position);
    }
    await drained;
    return [window.crossOriginIsolated, out.transport, out.position, Math.abs(lags[1] - lags[0]) < 0.2];
  });
  expect(facts).toEqual([true, 'messages', 2, true]);
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 96000);
});

test.describe(() => {
  test.use({ preset: 'unthreaded' });

  test('a C program with no threads is heard bit for bit, and its clock reaches the end @webkit', async ({
    program,
    speakers,
  }) => {
    await program.load();
    await program.play({ frames: 0 });
    await program.call('block', 700); // It makes the buffer roomy.
    await program.until(await program.play({ frames: 24000 }), { consumed: 24000 });
    expectWholeCounter(await speakers.recordUntilSilent(), 24000);
  });
});

test('a threaded C program names the browser, and not the headers, as the reason why it cannot load @webkit', async ({
  page,
  program,
}) => {
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  page.removeAllListeners('pageerror'); // Emscripten's own code fails next.
  await page.goto(program.url);
  await expect.poll(() => lines[0]).toMatch(/this browser has no SharedArrayBuffer.*SLUICE_THREADS=OFF/);
});

test('an earlier click is not enough for a new context, and the page is told so @webkit', async ({
  site,
  speakers,
}) => {
  const state = await site.evaluate(async () => {
    while (navigator.userActivation.isActive) {
      await sleep(50);
    }
    const out = await sluice.openOutput({ sampleRate: 48000, format: 's16' });
    out.write(counter(0, 24000));
    window.drained = out.drain();
    await new Promise((resolve) => out.addEventListener('waitingforgesture', resolve));
    return out.state;
  });
  expect(state).toBe('waiting-for-gesture');
  await site.getByRole('button').click();
  await site.evaluate(() => window.drained);
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 24000);
});

test('a microphone that the page opens by itself starts the sound, with no click @webkit', async ({
  host,
  page,
  speakers,
}) => {
  await page.goto(await host(installSite(process.env.SLUICE_BUILD_FOLDER)));
  await page.waitForFunction(() => window.sluice);
  await page.evaluate(async () => {
    const out = await sluice.openOutput({ sampleRate: 48000, format: 's16' });
    await new Promise((resolve) => out.addEventListener('waitingforgesture', resolve));
    const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
    out.write(counter(0, 24000));
    await out.drain();
    stream.getTracks()[0].stop();
  });
  expectWholeCounter(await speakers.recordUntilSilent(0.2), 24000);
});
