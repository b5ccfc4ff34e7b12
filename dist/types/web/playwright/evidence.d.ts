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
export declare function collectEvidence(): void;
/** @param {import('./listener.js').Listener} listener */
export declare function noteListener(listener: import('./listener.js').Listener): void;
/** @param {Sound} recording */
export declare function noteRecording(recording: Sound): void;
/** @param {Exhibit} exhibit What a matcher has failed on. */
export declare function noteFailure(exhibit: Exhibit): void;
/**
 * @param {import('@playwright/test').TestInfo} testInfo
 * @param {import('@playwright/test').Browser} browser
 */
export declare function attachEvidence(testInfo: import('@playwright/test').TestInfo, browser: import('@playwright/test').Browser): Promise<void>;
