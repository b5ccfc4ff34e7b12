export type Sound = import('./analysis/level.js').Sound;
export type Exhibit = {
    sound: Sound;
    title: string;
    marks: import('./picture.js').Mark[];
    /**
     * What it should have sounded like.
     */
    reference?: Sound;
};
export type Evidence = {
    failures: Exhibit[];
    recording?: Sound;
    listener?: import('./listener.js').Listener;
    browser?: import('@playwright/test').Browser | null;
};
export declare function collectEvidence(): void;
/**
 * @param {import('./frames.js').Page} page
 * @param {import('./listener.js').Listener} listener
 */
export declare function notePage(page: import('./frames.js').Page, listener: import('./listener.js').Listener): void;
/** @param {Sound} recording */
export declare function noteRecording(recording: Sound): void;
/** @param {Exhibit} exhibit What a matcher has failed on. */
export declare function noteFailure(exhibit: Exhibit): void;
/** @param {import('@playwright/test').TestInfo} testInfo */
export declare function attachEvidence(testInfo: import('@playwright/test').TestInfo): Promise<void>;
