// The kit's page side, which runs in every frame before the frame's own scripts.

import { COMMANDS } from '../protocol.js';
import { commands } from './commands.js';
import { hearContexts } from './contexts.js';
import { hearElements } from './elements.js';
import { prepareInterruptions } from './faults.js';
import { report } from './link.js';
import { replaceMicrophone } from './media-devices.js';
import { watchSpeech } from './speech.js';

/**
 * Chromium never finishes closing a page that listens for `pagehide`, if the page is navigating just then. A test that
 * ends by following a link would hang. Its `pageswap` does no such harm, though a frame that is removed does not get it.
 */
const LEAVING_EVENT = navigator.vendor === 'Google Inc.' ? 'pageswap' : 'pagehide';

if (!(Symbol.for(COMMANDS) in globalThis)) {
  Object.defineProperty(globalThis, Symbol.for(COMMANDS), { value: commands });
  hearContexts();
  hearElements();
  watchSpeech();
  replaceMicrophone();
  prepareInterruptions();
  addEventListener(LEAVING_EVENT, () => {
    commands.flush();
    report({ type: 'pagehide' });
  });
}
