import { openOutput } from 'sluice-audio';

import { counter } from '../signals.js';

const out = await openOutput({ sampleRate: 48000, format: 's16' });
out.write(new Int16Array(2 * 24000));
out.write(counter(0, 24000));
out.drain();
