// Plays a second of a tone through a media element, which it pauses halfway as a lock screen would. It reports by itself,
// because Playwright's evaluate() counts as a gesture.

import { openOutput } from './node_modules/sluice-audio/dist/index.js';
import { sleep, tone } from './signals.js';

const mediaElement = document.querySelector('audio');
const out = await openOutput({ mediaElement, sampleRate: 48000, channels: 1 });
out.addEventListener('waitingforgesture', () => console.log(`${out.state} at ${out.position}`));
out.write(tone(500, 48000, 48000));
const drained = out.drain();
while (out.position < 0.4) {
  await sleep(10);
}

mediaElement.pause();
await sleep(300);
const { position } = out;
await sleep(200);
console.log(`${out.state}, and has moved by ${out.position - position}`);
await mediaElement.play();
await drained;
console.log(`drained at ${out.position}`);

await out.pause();
await sleep(500);
const wasPaused = mediaElement.paused;
await out.resume();
console.log(`the element was paused: ${wasPaused}, and now: ${mediaElement.paused}`);
