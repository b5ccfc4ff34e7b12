// The frame's clock, and its way to the test.
//
// Playwright gives a page user activation whenever it answers a binding. So a frame says nothing until it may play anyway,
// and the autoplay policy holds as it would without the kit.

import { BINDING } from '../protocol.js';

export const documentId = crypto.getRandomValues(new Uint32Array(2)).join('-');

/**
 * `page.clock` replaces Date, performance and the timers. The page side uses none of them.
 *
 * @returns {number} Seconds on the real performance clock.
 */
export const now = () => new PerformanceMark('').startTime / 1000;

/**
 * When the performance clock began, in seconds since 1970. If the thread is held up between the two clocks, a reading
 * comes out too early, and so would all of this frame's sound. So the latest of several readings is taken.
 */
export const TIME_ORIGIN = Math.max(
  ...Array.from({ length: 4 }, () => new File([], '').lastModified / 1000 - now()),
);

let hasReported = false;

/**
 * @param {import('../protocol.js').ReportBody} body
 * @returns {Promise<void>} Resolves when the test has it.
 */
export async function report(body) {
  if (body.type === 'pagehide' && !hasReported) {
    return;
  }
  hasReported = true;
  try {
    await /** @type {any} */ (globalThis)[BINDING]({ ...body, documentId, sentAt: TIME_ORIGIN + now() });
  } catch {
    // The page is closing. It must not see a rejection that is not its own.
  }
}
