import { attachOutput } from './node_modules/sluice-audio/dist/index.js';
import { counter } from './signals.js';

self.onmessage = async ({ data }) => {
  const out = attachOutput(data);
  self.postMessage('attached');
  for (let first = 24000; first < 120000; first += 4800) {
    await out.write(counter(first, 4800));
  }
  await out.drain();
  self.postMessage(out.position);
};
