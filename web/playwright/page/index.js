// The kit's page side, which runs in every frame before the frame's own scripts.

import { COMMANDS } from '../protocol.js';
import { commands } from './commands.js';
import { hearContexts } from './contexts.js';
import { hearElements } from './elements.js';
import { prepareInterruptions } from './faults.js';
import { report } from './link.js';
import { replaceMicrophone } from './media-devices.js';
import { watchSpeech } from './speech.js';

if (!(Symbol.for(COMMANDS) in globalThis)) {
  Object.defineProperty(globalThis, Symbol.for(COMMANDS), { value: commands });
  hearContexts();
  hearElements();
  watchSpeech();
  replaceMicrophone();
  prepareInterruptions();
  addEventListener('pagehide', () => {
    commands.flush();
    report({ type: 'pagehide' });
  });
}
