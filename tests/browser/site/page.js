import * as sluice from './node_modules/sluice-audio/dist/index.js';
import * as signals from './signals.js';

/** Opens stereo s16 at 48 kHz, once the device has run long enough to know its latency. */
async function openWarm(options) {
  const out = await window.sluice.openOutput({ sampleRate: 48000, format: 's16', ...options });
  while (window.contexts.at(-1).currentTime < 0.4) {
    await signals.sleep(20);
  }
  return out;
}

const FIRST_SOUND_PROCESSOR = `registerProcessor('first-sound', class extends AudioWorkletProcessor {
  process([input], [output]) {
    input.forEach((samples, channel) => output[channel].set(samples));
    this.frame = Math.max(currentFrame, (this.frame ?? -Infinity) + 128); // See worklet/frame-clock.js.
    if (!this.hasHeard && input[0]?.some(Boolean)) {
      this.hasHeard = true;
      this.port.postMessage((this.frame + input[0].findIndex(Boolean)) / sampleRate);
    }
    return true;
  }
});`;

/** A node that passes sound on to the speakers, and notes the context's time of the first as `startTime`. */
async function noteFirstSound(context) {
  await context.audioWorklet.addModule(
    URL.createObjectURL(new Blob([FIRST_SOUND_PROCESSOR], { type: 'text/javascript' })),
  );
  const node = new AudioWorkletNode(context, 'first-sound', { outputChannelCount: [2] });
  node.port.onmessage = ({ data }) => (node.startTime = data);
  node.connect(context.destination);
  return node;
}

/** Plays the counter, the same in both channels, and notes its events. `ending` resolves when it has all been heard. */
async function playMono(frames, options) {
  const out = (window.out = await openWarm({ channels: 1, ...options }));
  window.events = [];
  out.addEventListener('devicelost', ({ message }) => window.events.push(message));
  out.write(signals.counter(0, frames).filter((_, index) => index % 2 === 0));
  window.ending = out.drain().then(() => out.position);
}

const failureOf = (promise) =>
  promise.then(
    () => 'none',
    (error) => `${error.name}: ${error.message}`,
  );

Object.assign(window, signals, { sluice, openWarm, noteFirstSound, playMono, failureOf });

// Playwright's evaluate() counts as a gesture, so this page can also act and report by itself.
if (location.hash === '#untouched') {
  const out = await sluice.openOutput({ sampleRate: 48000, format: 's16' });
  out.addEventListener('waitingforgesture', () => console.log(`${out.state} at ${out.position}`));
  await out.write(signals.counter(0, 24000));
  await out.drain();
  console.log(`drained at ${out.position}`);
}
