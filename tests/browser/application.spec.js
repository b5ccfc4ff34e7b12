import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from './support/fixtures.js';
import { buildApp } from './support/outside.js';
import { expectTone, expectWholeCounter } from './support/sound.js';

for (const [flags, linkFlags, installed] of [
  ['-O0', '-sSTACK_OVERFLOW_CHECK=2', false],
  ['-O3', '', true],
]) {
  test(`an outside application is heard at ${flags}, by ${installed ? 'find_package' : 'add_subdirectory'}`, async ({
    page,
    host,
    speakers,
  }) => {
    test.slow();
    const app = buildApp({ emscripten: true, installed, flags, linkFlags });
    try {
      expect(existsSync(join(app.output, 'sluice/tests'))).toBe(false);
      await page.goto(await host(app.output));
      await page.getByRole('button').click();
      await speakers.recordSound(1);
      expectWholeCounter(await speakers.recordUntilSilent(), 48000);
    } finally {
      app.remove();
    }
  });
}

test("the README's example plays its tone", async ({ program, page, speakers }) => {
  await page.goto(`${program.url}tone.html`);
  await page.getByRole('button').click();
  const [left, right] = await speakers.recordSound(2);
  expectTone(left, { hz: 440 });
  expectTone(right, { hz: 440 });
});
