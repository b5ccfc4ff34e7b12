import { openOutput } from 'sluice-audio';

import { counter } from '../signals.js';

// It has no top-level await, which a classic script's bundle cannot hold.
openOutput({ sampleRate: 48000, format: 's16' }).then((out) => {
  out.write(new Int16Array(2 * 24000));
  out.write(counter(0, 24000));
  out.drain();
});
