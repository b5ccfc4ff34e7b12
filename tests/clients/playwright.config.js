// Other people's programs over the ports. `node tests/clients/build.js` builds them first.

import config from '../browser/playwright.config.js';

export default {
  ...config,
  outputDir: '../../build/test-results-clients',
  globalSetup: '../browser/support/build-folder.js',
  projects: config.projects.filter(({ name }) => name !== 'webkit'),
};
