// A project of someone who has installed the package. It has no "type": "module", so its tests become CommonJS.

import { defineConfig } from '@playwright/test';

export default defineConfig({
  fullyParallel: true,
  workers: 2,
  reporter: [['json', { outputFile: 'report.json' }]],
  snapshotPathTemplate: 'snapshots/{arg}{ext}',
  use: { baseURL: process.env.SITE_URL, launchOptions: { executablePath: process.env.BROWSER_PATH } },
});
