import { findBrowser } from '../../scripts/lib/browsers.js';

const firefox = findBrowser('firefox');
const isThorough = Boolean(process.env.SLUICE_THOROUGH);
const testIgnore = [...(process.env.SLUICE_SOAK_MINUTES ? [] : ['soak.spec.js']), 'webkit.spec.js'];

/** Chromium reads only the last such list, so this one repeats the part of Playwright's that matters here. */
const DISABLED_FEATURES = [
  // Each test has a new window, and loading these for it would take longer than the page does.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'SpareRendererForSitePerProcess',
  // These use the network.
  'AimEnabled',
  'DialMediaRouteProvider',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'Translate',
  // These get in Playwright's way.
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'GlobalMediaControls',
  'PaintHolding',
];

export default {
  outputDir: '../../build/test-results',
  globalSetup: './support/build-folder.js',
  workers: 1, // Browsers that share the cores drop audio.
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  projects: [
    {
      name: 'chromium',
      testIgnore,
      grepInvert: isThorough ? undefined : /@plain/,
      use: {
        browserName: 'chromium',
        permissions: ['microphone'],
        channel: 'chromium', // Not Playwright's headless shell, where its own build is used.
        launchOptions: {
          executablePath: findBrowser('chromium'),
          ignoreDefaultArgs: ['--mute-audio'],
          args: [
            '--disable-gpu',
            '--disable-quic',
            '--host-resolver-rules=MAP plain.test 127.0.0.1', // An origin that is not a secure context.
            '--autoplay-policy=document-user-activation-required',
            `--disable-features=${DISABLED_FEATURES.join()}`,
          ],
        },
      },
    },
    {
      name: 'firefox',
      testIgnore,
      // What only Chromium can do, and, to save time, what does not depend on the browser.
      grepInvert: isThorough ? /@chromium/ : /@chromium|@alike|@isolated/,
      use: {
        browserName: 'firefox',
        channel: firefox && 'moz-firefox', // Playwright 1.64.1 drives a stock Firefox this way; 1.66.1 fails to.
        launchOptions: {
          executablePath: firefox,
          firefoxUserPrefs: { 'media.autoplay.default': 1 }, // Blocked, as for users.
        },
      },
    },
    // support/webkit.js drives it, for the core cases.
    { name: 'webkit', grep: /@webkit/, use: { browserName: 'webkit' } },
  ],
};
