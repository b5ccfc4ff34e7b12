// A page for the programs that use SDL.

import { expect, test as base } from '../../browser/support/fixtures.js';
import { folderOf } from './programs.js';

/** A busy test machine needs more than the port's own least delay. */
const ROOMY = { SLUICE_MIN_DELAY_MS: '300' };

export const test = base.extend({
  /** Has each function of page.js's `sdl`. A page that is not `isolated` gets the programs without threads. */
  async sdl({ page, host, isolated }, use) {
    const url = await host(folderOf(isolated));
    const call = (name, ...args) =>
      page.evaluate(([method, list]) => window.sdl[method](...list), [name, args]);
    const own = {
      url,
      async load(name, options = {}) {
        await page.goto(url);
        await page.getByRole('button').click();
        await call('load', name, { ...options, env: { ...ROOMY, ...options.env } });
      },
      async start(major, env) {
        await own.load(`program${major}`, { env });
        expect(await call('text', 'init')).toBe('emscripten');
      },
      /** Opens a device and resumes it. */
      async run(slot, options) {
        expect(await call('open', slot, options)).toContain(' Hz');
        await call('number', 'set_paused', slot, 0);
      },
      poll: (...args) => expect.poll(() => call(...args), { intervals: [25] }),
      untilDone: (slot) =>
        page.waitForFunction((at) => window.sdl.clip(at).done === window.sdl.clip(at).size, slot, {
          polling: 10,
        }),
    };
    await use(
      new Proxy(own, {
        get: (_, name) => (name === 'then' ? undefined : (own[name] ?? call.bind(null, name))),
      }),
    );
  },
});

/**
 * SDL gives silence until the microphone is connected, and does not say when that is. Chromium then puts gaps into the first
 * few bursts, until its own buffer has filled. The page must have watchGraph().
 */
export const untilMicrophoneIsSteady = (page) =>
  page.waitForFunction(() => {
    const context = window.contexts.at(-1);
    if ([...window.nodes].some((node) => node.mediaStream && node.context === context)) {
      context.connectedAt ??= context.currentTime;
    }
    return context.currentTime > context.connectedAt + 1;
  });

export { expect };
