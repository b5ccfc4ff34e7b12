// The link matrix. Memory growth and a program with no thread pool are what all the other tests use.

import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from './support/fixtures.js';
import { buildApp } from './support/outside.js';
import { expectCounter, expectTone, expectWholeCounter, followCounter } from './support/sound.js';

test.slow();

for (const [name, tag] of [
  ['O0', '@alike'],
  ['O3', ''],
]) {
  test(`outside applications, one of them Oboe under PROXY_TO_PTHREAD, are heard at -${name} ${tag}`, async ({
    page,
    host,
    speakers,
  }) => {
    const app = buildApp(process.env.SLUICE_BUILD_FOLDER, name);
    expect(existsSync(join(app, 'sluice/tests'))).toBe(false);
    const url = await host(app);
    const lines = [];
    page.on('console', (message) => lines.push(message.text()));
    for (const file of ['index.html', 'oboe_app.html']) {
      await page.goto(url + file);
      await page.getByRole('button').click();
      await speakers.recordSound(1);
      expectWholeCounter(await speakers.recordUntilSilent(), 48000);
      speakers.clear();
    }
    await expect
      .poll(() => lines)
      .toEqual(expect.arrayContaining(['call 3 on the audio thread', 'close gave OK']));
  });
}

test('two ES modules, at -Oz with LTO, are heard at once under a strict policy', async ({
  page,
  host,
  speakers,
}) => {
  const policy = {
    'Content-Security-Policy': "default-src 'self'; img-src data:; script-src 'self' 'wasm-unsafe-eval'",
  };
  await page.goto(`${await host(buildApp(process.env.SLUICE_BUILD_FOLDER, 'Oz'), policy)}modules.html`);
  await page.getByRole('button').click();
  await speakers.recordSound(1.5);
  const whole = { end: 48000, cuts: 0, skipped: 0, repeated: 0 };
  const [left] = await speakers.recordUntilSilent();
  await expect
    .poll(() => [left, speakers.heard()[1].map((sample) => -sample)].map(followCounter))
    .toEqual([whole, whole]);
});

test("the README's program plays on after main() has returned, under EXIT_RUNTIME @alike", async ({
  page,
  host,
  speakers,
}) => {
  await page.goto(`${await host(buildApp(process.env.SLUICE_BUILD_FOLDER, 'O0'))}first_sound.html`);
  await page.getByRole('button').click();
  expectTone((await speakers.recordSound(1.1))[0], { hz: 440 });
});

for (const name of ['threaded', 'unthreaded']) {
  test(`a program that is ${name} is heard with no flags but pkg-config's @alike`, async ({
    page,
    host,
    speakers,
  }) => {
    await page.goto(`${await host(buildApp(process.env.SLUICE_BUILD_FOLDER, name))}first_sound.html`);
    await page.getByRole('button').click();
    // Without threads, the worklet fades in its first block, and the tone may begin in that one.
    expectTone((await speakers.recordSound(0.4))[0].subarray(4800), { hz: 440 });
  });

  test(`a program that is ${name} is heard with Closure, exceptions and stack checks, and then exits @alike`, async ({
    page,
    host,
    speakers,
  }) => {
    const url = await host(buildApp(process.env.SLUICE_BUILD_FOLDER, name));
    const lines = [];
    page.on('console', (message) => lines.push(message.text()));
    await page.addInitScript(() => (window.Module = { onExit: (status) => console.log(`exit ${status}`) }));
    const play = async () => {
      lines.length = 0;
      speakers.clear();
      await page.goto(`${url}runtime_app.html`);
      await page.getByRole('button').click();
      expectCounter(await speakers.recordSound(0.3));
      expect(lines.join()).not.toContain('exit');
    };

    await play();
    await page.evaluate(() => window.Module._close_stream());
    await expect.poll(() => lines).toContain('exit 7'); // What main() returned.
    await speakers.untilSilent(0.2);

    await play();
    await page.evaluate(() => {
      try {
        window.Module._force_exit();
      } catch {
        // An exit unwinds the stack by throwing.
      }
    });
    await speakers.untilSilent(0.2);
    expect(lines.join()).toMatch(/the program exited with a stream open.*exit 1/);
  });
}
