import { Recording } from './recording.js';
export type FormatOptions = {
    /**
     * By default 48,000.
     */
    sampleRate?: number;
    /**
     * From 1 to 8. By default 2.
     */
    channels?: number;
};
export type WaitOptions = {
    /**
     * In milliseconds. By default 10,000, and 0 is for ever.
     */
    timeout?: number;
    /**
     * The peak level in dBFS above which there is sound. By default -60.
     */
    thresholdDb?: number;
};
export type SilenceOptions = {
    /**
     * How many seconds of silence end the sound. By default 0.5.
     */
    silence?: number;
};
export type RecordingInProgress = {
    /**
     * Resolves with all that the page has played since the start.
     */
    stop: () => Promise<Recording>;
};
export declare class PageAudio {
    #private;
    /** @readonly */
    readonly microphone: import("./microphone.js").Microphone;
    /**
     * @param {import('./frames.js').Page} page
     * @param {import('./listener.js').Listener} listener
     * @param {import('./microphone.js').Microphone} microphone
     * @param {(recording: Recording) => void} onRecording
     */
    constructor(page: import('./frames.js').Page, listener: import('./listener.js').Listener, microphone: import('./microphone.js').Microphone, onRecording: (recording: Recording) => void);
    /**
     * Records from the moment of the call.
     *
     * @param {{ seconds: number } & FormatOptions} options
     * @returns {Promise<Recording>}
     */
    record(options: {
        seconds: number;
    } & FormatOptions): Promise<Recording>;
    /**
     * @param {FormatOptions} [options]
     * @returns {Promise<RecordingInProgress>}
     */
    startRecording(options?: FormatOptions): Promise<RecordingInProgress>;
    /**
     * Records from the moment of the call until there has been sound, and then silence.
     *
     * @param {SilenceOptions & WaitOptions & FormatOptions} [options]
     * @returns {Promise<Recording>}
     */
    recordUntilSilence(options?: SilenceOptions & WaitOptions & FormatOptions): Promise<Recording>;
    /**
     * Resolves once the page has made a sound since the call.
     *
     * @param {WaitOptions} [options]
     * @returns {Promise<void>}
     */
    waitForSound(options?: WaitOptions): Promise<void>;
    /**
     * Resolves once the page has been silent for a while since the call.
     *
     * @param {SilenceOptions & WaitOptions} [options]
     * @returns {Promise<void>}
     */
    waitForSilence(options?: SilenceOptions & WaitOptions): Promise<void>;
    /**
     * Decodes a file, so that a matcher or the microphone can take a part of it.
     *
     * @param {import('./files.js').SoundInput} file
     * @returns {Promise<Recording>}
     */
    load(file: import('./files.js').SoundInput): Promise<Recording>;
    /**
     * Keeps the top frame's main thread busy, and resolves when it is free again.
     *
     * @param {{ seconds: number }} options
     * @returns {Promise<void>}
     */
    blockMainThread(options: {
        seconds: number;
    }): Promise<void>;
    /**
     * Suspends every running AudioContext behind the page's back. The page may resume them itself.
     *
     * @param {{ seconds?: number }} [options] With `seconds`, it waits for that long and then calls resume().
     * @returns {Promise<void>}
     */
    suspend(options?: {
        seconds?: number;
    }): Promise<void>;
    /**
     * Interrupts every running AudioContext, as a telephone call does. The page cannot resume them.
     *
     * @param {{ seconds?: number }} [options] With `seconds`, it waits for that long and then calls resume().
     * @returns {Promise<void>}
     */
    interrupt(options?: {
        seconds?: number;
    }): Promise<void>;
    /** Ends suspend() and interrupt(). */
    resume(): Promise<void>;
}
