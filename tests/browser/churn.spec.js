// A thousand opens and closes at random moments, of which the first 300 come before any gesture.

import { expect, test } from './support/fixtures.js';
import { installSite } from './support/outside.js';
import { expectWholeCounter } from './support/sound.js';
import { watchGraph } from './support/spies.js';

/** Runs in the page. `open` takes a random number, and gives a function that closes. */
function offerChurn() {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  window.churn = async (open, rounds) => {
    const closers = [];
    for (let round = 0; round < rounds; round++) {
      closers.push(open(random()));
      while (closers.length > 6 * random()) {
        Promise.resolve(closers.splice(Math.floor(random() * closers.length), 1)[0]).then((close) => close());
      }
      await (random() < 0.2 ? new Promise((resolve) => setTimeout(resolve, 8 * random())) : null);
    }
    await Promise.all(closers.map(async (close) => (await close)()));
    console.log(`churned, ${navigator.userActivation.hasBeenActive ? 'touched' : 'untouched'}`);
  };
}

async function churn(page, url, isReady, open) {
  await page.addInitScript(watchGraph);
  await page.addInitScript(offerChurn);
  await page.addInitScript(
    `const timer = setInterval(() => (${isReady})() && (clearInterval(timer), churn(${open}, 300)), 20);`,
  );
  const message = page.waitForEvent('console', (line) => line.text().startsWith('churned'));
  await page.goto(url);
  expect((await message).text()).toBe('churned, untouched');
  await page.getByRole('button').click();
  return () => page.evaluate(`churn(${open}, 700)`);
}

async function expectTidy(page) {
  const count = () => ({
    contexts: window.contexts.length,
    nodes: window.nodes.size,
    microphones: window.asking + window.tracks.filter((track) => track.readyState !== 'ended').length,
    hasRecorded: window.tracks.length > 5,
  });
  await expect
    .poll(() => page.evaluate(count))
    .toEqual({ contexts: 1, nodes: 1, microphones: 0, hasRecorded: true });
}

test('a C program is left with the heap, threads, nodes and tracks that it had @chromium', async ({
  page,
  program,
  speakers,
}) => {
  const goOn = await churn(
    page,
    program.url,
    () => window.program,
    (choice) => {
      const rate = [8000, 44100, 48000][Math.floor(100 * choice) % 3];
      if (choice < 0.4) {
        const source = window.program.open({ rate, frames: 0 });
        return () => window.program.free(source);
      }
      const stream = window.streams.open({
        rate,
        frames: 0,
        input: choice > 0.98,
        mode: choice < 0.7 ? 'none' : 'low latency',
      });
      window.streams.request(stream, 'start');
      return () => window.streams.free(stream);
    },
  );
  const heapAtRest = async () => {
    await page.waitForFunction(() => Object.keys(window.PThread.pthreads).length === 0);
    return program.call('heapInUse');
  };
  await heapAtRest();
  // Emscripten keeps a queue for good once any pthread has called on the main thread. This one asks it for a poller.
  await program.call('startChurn', 1);
  await page.waitForFunction(() => window.program.churned() === 0);
  await program.call('releaseChurn');
  const before = await heapAtRest();
  expect(before).toBeLessThan(4096);
  await goOn();
  expect(await heapAtRest()).toBe(before);
  await expectTidy(page);
  await program.until(await program.play({ frames: 9000 }), { consumed: 9000 });
  expectWholeCounter(await speakers.recordUntilSilent(), 9000);
});

test('the package is left with one node and no tracks, and plays its 128th stream but refuses the next @chromium', async ({
  page,
  host,
  speakers,
}) => {
  const goOn = await churn(
    page,
    await host(installSite(process.env.SLUICE_BUILD_FOLDER)),
    () => window.sluice,
    async (choice) => {
      const options = { sampleRate: [8000, 44100, 48000][Math.floor(100 * choice) % 3], bufferDuration: 0.1 };
      const stream = await (choice > 0.98 ? sluice.openInput(options) : sluice.openOutput(options)).catch(
        () => null,
      );
      stream?.write?.(new Float32Array(20000));
      return () => stream?.close();
    },
  );
  await goOn();
  await expectTidy(page);
  const refusal = await page.evaluate(async () => {
    await Promise.all(Array.from({ length: 127 }, () => sluice.openOutput({ bufferDuration: 0.1 })));
    const last = await openWarm();
    last.write(counter(0, 9000));
    await last.drain();
    return failureOf(sluice.openOutput());
  });
  expect(refusal).toMatch(/^QuotaExceededError: 128 streams are open/);
  expectWholeCounter(await speakers.recordUntilSilent(), 9000);
});
