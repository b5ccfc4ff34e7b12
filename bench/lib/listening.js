// Listens to Chromium through the browser tests' sound server.

import assert from 'node:assert/strict';

import { chromium } from '@playwright/test';

import { findBrowser } from '../../scripts/lib/browsers.js';

export const RATE = 48000;
export const LOW_HZ = 440;

/** @type {(path: string) => Promise<any>} The tests have no types. */
export const fromTests = (path) => import(`../../tests/${path}.js`);

/**
 * @param {Float32Array} samples Of the low tone.
 * @returns {number} The times that it jumps or falls silent. Those within 50 ms are one.
 */
export function countBreaks(samples) {
  const turn = 2 * Math.cos((2 * Math.PI * LOW_HZ) / RATE);
  let breaks = 0;
  for (let frame = 2, latest = -Infinity; frame < samples.length; frame++) {
    const [now, last, older] = [samples[frame], samples[frame - 1], samples[frame - 2]];
    if (Math.abs(now - turn * last + older) > 0.1 || Math.abs(now) + Math.abs(older) < 1e-4) {
      breaks += Number(frame - latest > RATE / 20);
      latest = frame;
    }
  }
  return breaks;
}

/**
 * @param {() => Promise<number[]>} beep Writes some beeps, and returns the time of each.
 * @param {any} speakers
 * @param {string} name
 * @returns {Promise<number[]>} For each beep, the milliseconds from its write until the sound server has it.
 */
export async function timeBeeps(beep, speakers, name) {
  /** @type {{ time: number, frames: number }[]} */
  const looks = [];
  const look = () =>
    looks.push({ time: performance.timeOrigin + performance.now(), frames: speakers.frameCount });
  const watch = setInterval(look, 1);
  const writes = await beep();
  clearInterval(watch);

  // Frames come late and in lumps. The promptest lump ties the recording to the clock.
  const began = Math.min(
    ...looks.filter(({ time }) => time > writes[0]).map(({ time, frames }) => time - (1000 * frames) / RATE),
  );
  /** @type {Float32Array[]} */
  const [samples] = speakers.heard();
  return writes.map((time) => {
    const written = Math.round(((time - began) * RATE) / 1000);
    const delay = samples.subarray(written).findIndex((sample) => Math.abs(sample) > 0.01);
    assert.ok(delay > 0, `${name} was not silent before a beep, or never played it`);
    return (1000 * delay) / RATE;
  });
}

/** @returns {Promise<{ browser: import('@playwright/test').Browser, sound: any, close: () => Promise<void> }>} */
export async function openBrowser() {
  const sound = new (await fromTests('browser/support/sound-server')).SoundServer({
    rate: RATE,
    channels: 2,
  });
  await sound.start();
  const browser = await chromium.launch({
    channel: 'chromium',
    executablePath: findBrowser('chromium'),
    ignoreDefaultArgs: ['--mute-audio'],
    args: ['--autoplay-policy=no-user-gesture-required'],
    env: { ...process.env, ...sound.env },
  });
  return { browser, sound, close: () => browser.close().then(() => sound.stop()) };
}
