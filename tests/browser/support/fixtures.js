// A browser that plays into recorded speakers, and the pages to open in it.

import { join } from 'node:path';

import { test as base, expect } from '@playwright/test';

import { serve } from '../../../scripts/lib/server.js';
import { ROOT } from '../../../scripts/lib/shell.js';
import { BareFirefox } from './bare-firefox.js';
import { Speakers } from './speakers.js';

/** Runs in the page: adds options to every AudioContext, and keeps them all in `window.contexts`. */
function watchContexts(extraOptions) {
  window.contexts = [];
  window.AudioContext = class extends AudioContext {
    constructor(options) {
      super({ ...options, ...extraOptions });
      window.contexts.push(this);
    }
  };
}

/** program/driver.js, from outside the page. */
class Program {
  constructor(page, url) {
    this.page = page;
    this.url = url;
  }

  async load() {
    await this.page.goto(this.url);
    await this.page.waitForFunction(() => window.program);
    await this.page.getByRole('button').click();
  }

  call(name, ...args) {
    return this.page.evaluate((call) => window.program[call.name](...call.args), { name, args });
  }

  /** Waits until a source's description has these values. */
  async until(source, facts) {
    await expect.poll(() => this.call('describe', source), { intervals: [100] }).toMatchObject(facts);
  }

  /** Opens a source, and plays it once the device has run long enough to know its latency. */
  async play(options) {
    const source = await this.call('open', { ...options, playing: false });
    await this.until(source, { open: 1, state: 'running' });
    await this.page.waitForFunction(() => window.contexts.at(-1).currentTime > 0.5);
    await this.call('setPlaying', source, true);
    return source;
  }
}

export const test = base.extend({
  device: [
    { rate: 48000, channels: 2 },
    { option: true, scope: 'worker' },
  ],

  // The browser's own buffer is made roomy, so that a busy test machine does not drop its blocks.
  audioOptions: [{ latencyHint: 0.1 }, { option: true }],

  soundServer: [
    async ({ device }, use) => {
      const speakers = new Speakers(device);
      try {
        await speakers.start();
        await use(speakers);
      } finally {
        await speakers.stop();
      }
    },
    { scope: 'worker' },
  ],

  browser: [
    async ({ playwright, browserName, channel, launchOptions, soundServer }, use) => {
      const env = { ...process.env, ...soundServer.env };
      const browser = await playwright[browserName].launch({ ...launchOptions, channel, env });
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],

  async speakers({ soundServer }, use) {
    await soundServer.recordUntilSilent(0.2);
    soundServer.clear();
    await use(soundServer);
    soundServer.clear();
  },

  async page({ page, audioOptions }, use) {
    const errors = [];
    // Firefox lists what a Content-Security-Policy blocks among them.
    page.on('pageerror', ({ message }) => message.includes('script-src') || errors.push(message));
    await page.addInitScript(watchContexts, audioOptions);
    await use(page);
    expect(errors, 'uncaught errors in the page').toEqual([]);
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
  async host({ page }, use) {
    const servers = [];
    await use(async (folder) => {
      servers.push(await serve(folder, 0));
      return servers.at(-1).url;
    });
    await page.close();
    servers.forEach((server) => server.close());
  },

  async program({ page, host }, use) {
    await use(new Program(page, await host(join(ROOT, 'build/wasm/tests/browser/program'))));
  },
});

export { expect };
