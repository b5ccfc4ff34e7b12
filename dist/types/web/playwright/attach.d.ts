import { PageAudio } from './audio.js';
/**
 * Lets a test hear a page, and speak to it. Call it before `page.goto()`. A second call gives the same object.
 *
 * @param {import('./frames.js').Page} page
 * @returns {Promise<PageAudio>}
 */
export declare function attachAudio(page: import('./frames.js').Page): Promise<PageAudio>;
