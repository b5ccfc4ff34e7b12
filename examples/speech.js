import { openOutput } from 'sluice-audio';

// The file holds 16-bit mono samples at 24 kHz with no header, as speech services send them.
const out = await openOutput({ sampleRate: 24000, channels: 1, format: 's16' });

// Browsers allow sound only after a click or a tap, so the page shows its button while one is needed.
out.addEventListener('statechange', () => {
  document.querySelector('button')?.toggleAttribute('hidden', out.state !== 'waiting-for-gesture');
});

// The sound starts while the download goes on. The pipe resolves when the end has been heard.
const response = await fetch('speech.pcm');
await response.body?.pipeTo(out.writable);
await out.close();
