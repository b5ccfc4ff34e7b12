// Hears a page's latest microphone just as Sluice's worklet does.
//
// A browser puts silence into a microphone's signal whenever its capture runs late, and Firefox may then drop frames too.
// With this monitor, a test can tell those faults from any that Sluice would make.

import { expect } from '@playwright/test';

import { counterAt, makeRoomSound } from './sound.js';

const PROCESSOR = `registerProcessor('input-monitor', class extends AudioWorkletProcessor {
  process([[samples = new Float32Array(128)]]) {
    this.port.postMessage(samples.slice());
    return true;
  }
});`;

/** Runs in the page. */
function tapMicrophones(processor) {
  const create = AudioContext.prototype.createMediaStreamSource;
  let loading;
  AudioContext.prototype.createMediaStreamSource = function (stream) {
    const source = create.call(this, stream);
    const blocks = (window.monitored = []);
    loading ??= this.audioWorklet.addModule(
      URL.createObjectURL(new Blob([processor], { type: 'text/javascript' })),
    );
    loading.then(() => {
      const node = new AudioWorkletNode(this, 'input-monitor');
      node.port.onmessage = ({ data }) => blocks.push(data);
      source.connect(node).connect(this.destination);
    });
    return source;
  };
}

/** Call it before the page is loaded. Returns a function that gives the first channel's sound, start to end. */
export async function monitorInput(page) {
  await page.addInitScript(tapMicrophones, PROCESSOR);
  return async () => {
    const text = await page.evaluate(() => window.monitored.map((block) => block.join()).join());
    return trimSilence(Float32Array.from(text.split(',')));
  };
}

export const trimSilence = (samples) =>
  samples.subarray(samples.findIndex(Boolean), samples.findLastIndex(Boolean) + 1);

/** What a recording of the counter must hold, apart from silence: all of it, unless the browser has dropped a part. */
export async function findDeliveredCounter(monitor, frames) {
  const delivered = (await monitor()).filter(Boolean);
  expect(delivered.length, 'frames that the browser delivered').toBeGreaterThan(0.75 * frames);
  return delivered.length < frames ? delivered : new Float32Array(frames).map((_, frame) => counterAt(frame));
}

/**
 * Plays a tone at a quarter of full scale to the microphone, a second at a time, until the browser has delivered a quarter of
 * a second with no gap. When its capture runs late, Firefox can put a silent frame into every burst for a second or so.
 * Returns where that stretch lies in what `monitor` gives.
 */
export async function playToneUntilUnbroken(hz, { monitor, soundServer, browserName }) {
  // The offset of half a frame keeps every sample from being 0.
  const sampleAt = (frame) => 0.25 * Math.sin((2 * Math.PI * hz * (frame + 0.5)) / 48000);
  for (;;) {
    await soundServer.playInRoom(makeRoomSound(browserName, 48000, sampleAt));
    const stretch = longestUnbroken(await monitor());
    if (stretch.end - stretch.start >= 12000) {
      return stretch;
    }
  }
}

/** The longest stretch with no gap in a signal that is never 0. */
function longestUnbroken(samples) {
  let best = { start: 0, end: 0 };
  for (let start = 0, end = 0; end <= samples.length; end++) {
    if (!samples[end]) {
      best = end - start > best.end - best.start ? { start, end } : best;
      start = end + 1;
    }
  }
  return best;
}
