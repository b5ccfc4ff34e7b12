// Puts the kit into a page.

import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

import { PageAudio } from './audio.js';
import { notePage, noteRecording } from './evidence.js';
import { command } from './frames.js';
import { Listener, now } from './listener.js';
import { Microphone } from './microphone.js';
import { show } from './options.js';
import { BINDING } from './protocol.js';

/** A sound server that has been idle can take a few seconds to start a stream. */
const DEVICE_TIMEOUT_MS = 8000;

const NO_DEVICE =
  'Firefox has no sound device here, and plays nothing without one. On Debian or Ubuntu, run ' +
  '`sudo apt-get install pulseaudio`. The `test` of sluice-audio/playwright then starts a silent sound server by itself. ' +
  'With attachAudio() alone, also run `pulseaudio --start --exit-idle-time=-1` before you launch Firefox. ' +
  'On macOS install a virtual device such as BlackHole, and on Windows one such as Scream.';

/** @type {WeakMap<import('./frames.js').Page, Promise<PageAudio>>} */
const attached = new WeakMap();

/** @type {WeakSet<object>} The browsers that are known to be able to play. */
const checkedBrowsers = new WeakSet();

/** @param {import('./frames.js').Page} page */
async function checkDevice(page) {
  const browser = page.context().browser() ?? page.context();
  if (!checkedBrowsers.has(browser)) {
    const timeout = sleep(DEVICE_TIMEOUT_MS, 'timeout', { ref: false });
    if ((await Promise.race([command(page.mainFrame(), 'findDevice'), timeout])) === 'timeout') {
      throw new Error(NO_DEVICE);
    }
    checkedBrowsers.add(browser);
  }
}

/** @param {import('./frames.js').Page} page */
async function attach(page) {
  if (page.url() !== 'about:blank') {
    throw new Error(
      `The page is already at ${page.url()}, and what it has begun to play could not be heard. ` +
        'Call attachAudio(page) before page.goto().',
    );
  }
  const listener = new Listener(page);
  /** @type {Map<import('./frames.js').Frame, number>} */
  const openings = new Map();
  await page.exposeBinding(BINDING, ({ frame }, /** @type {import('./protocol.js').Report} */ report) => {
    listener.receive(frame, report);
    if (report.type === 'microphone-opened') {
      openings.set(frame, now());
    }
  });
  const script = await readFile(new URL('page.js', import.meta.url), 'utf8');
  await page.addInitScript(script);
  await page.evaluate(script); // The blank page is there already, and page.setContent() would use it.
  listener.synchronize(await command(page.mainFrame(), 'getTime'));
  await checkDevice(page);
  notePage(page, listener);
  return new PageAudio(page, listener, new Microphone(page, openings), noteRecording);
}

/**
 * Lets a test hear a page, and speak to it. Call it before `page.goto()`. A second call gives the same object.
 *
 * @param {import('./frames.js').Page} page
 * @returns {Promise<PageAudio>}
 */
export async function attachAudio(page) {
  if (typeof page?.mainFrame !== 'function') {
    throw new TypeError(`attachAudio() takes a Playwright Page, not ${show(page)}.`);
  }
  const audio = attached.get(page) ?? attach(page);
  attached.set(page, audio);
  return audio;
}
