// The kit's own tests run as its users' do: with Playwright's usual flags and buffers, and no sound server.

import { findBrowser } from '../../scripts/lib/browsers.js';

const firefox = findBrowser('firefox');

export default {
  outputDir: '../../build/test-results-kit',
  testIgnore: 'project/**',
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  reporter: 'list',
  projects: [
    {
      name: 'chromium',
      use: { browserName: 'chromium', launchOptions: { executablePath: findBrowser('chromium') } },
    },
    {
      name: 'firefox',
      grepInvert: process.env.SLUICE_THOROUGH ? /@chromium/ : /@chromium|@alike/,
      use: {
        browserName: 'firefox',
        channel: firefox && 'moz-firefox',
        launchOptions: { executablePath: firefox },
      },
    },
  ],
};
