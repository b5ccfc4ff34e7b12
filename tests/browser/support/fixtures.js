// A browser that plays into recorded speakers, and the pages to open in it.

import { join } from 'node:path';

import { test as base, expect } from '@playwright/test';

import { ISOLATION, serve } from '../../../scripts/lib/server.js';
import { ROOT } from '../../../scripts/lib/shell.js';
import { BareFirefox } from './bare-firefox.js';
import { installSite } from './outside.js';
import { Program, Streams } from './program.js';
import { SoundServer } from './sound-server.js';
import { watchContexts } from './spies.js';
import { WebKit } from './webkit.js';
import { monitorInput } from './input-monitor.js';

/** Only Chromium takes a latency hint. The others are made to queue as much at the sound server as it then does. */
const QUEUE_SECONDS = 0.35;

/** Returns a function that fails the test if the page has had an uncaught error. */
async function watch(page, audioOptions) {
  const errors = [];
  // Firefox also reports each load that a Content-Security-Policy blocks as an uncaught error.
  page.on('pageerror', ({ message }) => message.includes('script-src') || errors.push(message));
  await page.addInitScript(watchContexts, audioOptions);
  return () => expect(errors, 'uncaught errors in the page').toEqual([]);
}

async function openSite(page, host) {
  await page.goto(await host(installSite(process.env.SLUICE_BUILD_FOLDER)));
  await page.waitForFunction(() => window.sluice);
  await page.getByRole('button').click();
  return page;
}

/** Waits for silence first, so that no test hears the end of the one before. */
async function listenAfresh(output, use) {
  await output.untilSilent(0.2);
  output.clear();
  await use(output);
}

export const test = base.extend({
  device: [
    { rate: 48000, channels: 2 },
    { option: true, scope: 'worker' },
  ],

  // The browser's own buffer is made roomy, so that a busy test machine does not drop its blocks.
  audioOptions: [{ latencyHint: 0.1 }, { option: true }],

  deniesMicrophone: [false, { option: true, scope: 'worker' }],

  // Only WebKit can lack SharedArrayBuffer on an isolated page.
  hasSharedArrayBuffer: [true, { option: true, scope: 'worker' }],

  isolated: [true, { option: true }],

  preset: ['wasm', { option: true }],

  soundServer: [
    async ({ device, browserName }, use) => {
      const server = new SoundServer(device, browserName === 'chromium' ? 0 : QUEUE_SECONDS);
      try {
        await server.start();
        await use(server);
      } finally {
        await server.stop();
      }
    },
    { scope: 'worker' },
  ],

  browser: [
    async (
      {
        playwright,
        browserName,
        channel,
        launchOptions,
        soundServer,
        deniesMicrophone,
        hasSharedArrayBuffer,
      },
      use,
    ) => {
      const env = { ...process.env, ...soundServer.env };
      if (browserName === 'webkit') {
        const webkit = new WebKit();
        await webkit
          .launch(env, hasSharedArrayBuffer)
          .then(() => use(webkit))
          .finally(() => webkit.close());
        return;
      }
      const firefoxUserPrefs = {
        ...launchOptions.firefoxUserPrefs,
        'permissions.default.microphone': deniesMicrophone ? 2 : 1,
        'media.navigator.permission.disabled': !deniesMicrophone,
      };
      const browser = await playwright[browserName].launch({
        ...launchOptions,
        channel,
        env,
        firefoxUserPrefs,
      });
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],

  speakers: ({ soundServer }, use) => listenAfresh(soundServer.speakers, use),

  headphones: ({ soundServer }, use) => listenAfresh(soundServer.headphones, use),

  async context({ browser }, use) {
    const context = await browser.newContext();
    await use(context);
    await context.close();
  },

  async page({ context, audioOptions, browserName, device }, use) {
    const page = await context.newPage();
    // WebKit runs at 44.1 kHz whatever the device's rate is, and the sound server would then resample.
    const check = await watch(page, {
      ...audioOptions,
      ...(browserName === 'webkit' && { sampleRate: device.rate }),
    });
    await use(page);
    check();
  },

  /** Opens a URL with no gesture. Returns its console's lines, and a function that clicks on it. */
  async openUntouched({ page, browserName, launchOptions, soundServer }, use) {
    if (browserName === 'firefox' && launchOptions.executablePath) {
      const firefox = new BareFirefox(launchOptions, soundServer.env);
      await use((url) => firefox.open(url));
      await firefox.close();
      return;
    }
    await use(async (url) => {
      const lines = [];
      page.on('console', (message) => lines.push(message.text()));
      await page.goto(url);
      return { lines, click: (x, y) => page.mouse.click(x, y) };
    });
  },

  /** Serves a folder for the length of a test, and returns its URL. */
  async host({ page, isolated }, use) {
    const servers = [];
    await use(async (folder, headers) => {
      servers.push(await serve(folder, 0, { ...(isolated && ISOLATION), ...headers }));
      return servers.at(-1).url;
    });
    await page.close();
    servers.forEach((server) => server.close());
  },

  async program({ page, host, preset }, use) {
    await use(new Program(page, await host(join(ROOT, 'build', preset, 'tests/browser/program'))));
  },

  /** A page that has been clicked, with the installed package as `window.sluice` and the helpers of site/page.js. */
  async site({ page, host }, use) {
    await use(await openSite(page, host));
  },

  /** The same in a second tab, so that one fault can be tried on the package and on a C program at once. */
  async secondSite({ context, host, audioOptions }, use) {
    const page = await context.newPage();
    const check = await watch(page, audioOptions);
    await use(await openSite(page, host));
    await page.close();
    check();
  },

  async openExample({ page, host }, use) {
    const url = await host(join(ROOT, 'build/wasm/examples'));
    await use(async (name) => {
      await page.goto(`${url}${name}.html`);
      await page.getByRole('button').click();
    });
  },

  /** A test must list this before any fixture that loads the page. */
  async monitor({ page }, use) {
    await use(await monitorInput(page));
  },

  async streams({ program, page }, use) {
    await program.load();
    await use(new Streams(page));
  },
});

/** The tag of a test that runs with isolation and without. To save time, each browser takes one of the two. */
export const shareOut = (isolated) => (isolated ? '@isolated' : '@plain');

export { expect };
