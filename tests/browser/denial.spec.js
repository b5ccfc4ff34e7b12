import { expect, test } from './support/fixtures.js';
import { expectWholeCounter } from './support/sound.js';

test.use({ permissions: [], deniesMicrophone: true });

test("the package's openInput rejects @alike", async ({ site }) => {
  expect(await site.evaluate(() => window.failureOf(window.sluice.openInput()))).toMatch(
    /^NotAllowedError: .* was denied/,
  );
});

test('a denial is an error, and the output plays on @alike', async ({ streams, speakers }) => {
  const withCallback = await streams.call('open', { input: true });
  const denied = { code: -889, error: expect.stringContaining('was denied') };
  await streams.until(withCallback, { ...denied, state: 'closed', callbackLog: 'EBA' });
  await streams.until(await streams.call('open', { input: true, by: 'page' }), {
    ...denied,
    state: 'disconnected',
  });

  await streams.until(await streams.start({ frames: 9000 }), { state: 'stopped' });
  expectWholeCounter(await speakers.recordUntilSilent(), 9000);
});
