import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from './support/fixtures.js';
import { buildApp } from './support/outside.js';
import { expectWholeCounter } from './support/sound.js';

for (const [flags, linkFlags, installed] of [
  ['-O0', '-sSTACK_OVERFLOW_CHECK=2', false],
  ['-O3', '', true],
]) {
  test(`outside applications, one of them Oboe under PROXY_TO_PTHREAD, are heard at ${flags}, by ${installed ? 'find_package' : 'add_subdirectory'}`, async ({
    page,
    host,
    speakers,
  }) => {
    test.slow();
    const app = buildApp(process.env.SLUICE_WORKSHOP, { emscripten: true, installed, flags, linkFlags });
    expect(existsSync(join(app, 'sluice/tests'))).toBe(false);
    const url = await host(app);
    const lines = [];
    page.on('console', (message) => lines.push(message.text()));
    for (const name of ['index.html', 'oboe.html']) {
      await page.goto(url + name);
      await page.getByRole('button').click();
      await speakers.recordSound(1);
      expectWholeCounter(await speakers.recordUntilSilent(), 48000);
      speakers.clear();
    }
    await expect
      .poll(() => lines)
      .toEqual(expect.arrayContaining(['the chatterbox ended with ErrorInternal', 'close gave OK']));
  });
}
