import { attachAudio } from './attach.js';
import { matchers } from './matchers.js';
export { attachAudio, matchers };
export { findClicks } from './analysis/clicks.js';
export { findClipping } from './analysis/clipping.js';
export { findGaps } from './analysis/gaps.js';
export { findSounds, measureLevel } from './analysis/level.js';
export { compareSounds } from './analysis/similarity.js';
export { measureTone } from './analysis/tone.js';
export type PageAudio = import('./audio.js').PageAudio;
export type Microphone = import('./microphone.js').Microphone;
export type Recording = import('./recording.js').Recording;
export type Sound = import('./analysis/level.js').Sound;
export type Span = import('./analysis/level.js').Span;
export type SoundInput = import('./files.js').SoundInput;
export type TestArgs = import('@playwright/test').PlaywrightTestArgs & import('@playwright/test').PlaywrightTestOptions;
export type WorkerArgs = import('@playwright/test').PlaywrightWorkerArgs & import('@playwright/test').PlaywrightWorkerOptions;
export type Fixtures = import('@playwright/test').Fixtures<{
    audio: PageAudio;
    _audioEvidence: void;
}, {
    _soundDevice: void;
}, TestArgs, WorkerArgs>;
/**
 * Playwright's `test`, with an `audio` fixture that hears `page`.
 *
 * @type {import('@playwright/test').TestType<TestArgs & { audio: PageAudio }, WorkerArgs>}
 */
export declare const test: import('@playwright/test').TestType<TestArgs & {
    audio: PageAudio;
}, WorkerArgs>;
/**
 * Playwright's `expect`, with the matchers for sound.
 *
 * @type {import('@playwright/test').Expect<typeof matchers>}
 */
export declare const expect: import('@playwright/test').Expect<typeof matchers>;
