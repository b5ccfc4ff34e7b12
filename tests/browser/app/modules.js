// Two instances of one program. Each plays on one side.

import createApp from './app.js';

for (const side of ['left', 'right']) {
  createApp({ arguments: [side], sluiceWorkletUrl: 'sluice/sluice-worklet.js' });
}
