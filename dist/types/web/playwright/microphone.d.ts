export type PlayOptions = {
    /**
     * How long to wait for the page to open the microphone, in milliseconds. By default 5,000, and 0 is for ever.
     */
    timeout?: number;
};
export type ToneOptions = {
    /**
     * By default 1.
     */
    seconds?: number;
    /**
     * In dBFS. By default -12.
     */
    peakDb?: number;
};
/**
 * @typedef {object} PlayOptions
 * @property {number} [timeout] How long to wait for the page to open the microphone, in milliseconds. By default 5,000, and 0 is for ever.
 *
 * @typedef {object} ToneOptions
 * @property {number} [seconds] By default 1.
 * @property {number} [peakDb] In dBFS. By default -12.
 */
export declare class Microphone {
    #private;
    /**
     * @param {import('./frames.js').Page} page
     * @param {Map<import('./frames.js').Frame, number>} openings When each frame last opened the microphone.
     */
    constructor(page: import('./frames.js').Page, openings: Map<import('./frames.js').Frame, number>);
    /**
     * Waits until the page has the microphone open, plays the sound into it, and resolves when the sound is over.
     *
     * @param {import('./files.js').SoundInput} sound
     * @param {PlayOptions} [options]
     * @returns {Promise<void>}
     */
    play(sound: import('./files.js').SoundInput, options?: PlayOptions): Promise<void>;
    /**
     * Plays a sine, as play() does.
     *
     * @param {number} hz
     * @param {ToneOptions & PlayOptions} [options]
     * @returns {Promise<void>}
     */
    playTone(hz: number, options?: ToneOptions & PlayOptions): Promise<void>;
    /** Ends all that is playing. The microphone stays open, and is silent. */
    stop(): Promise<void>;
    /** Makes getUserMedia() reject with a NotAllowedError, and ends the tracks that are open. */
    deny(): Promise<void>;
    /** Undoes deny(). */
    allow(): Promise<void>;
    /** Takes the microphone off the list of devices, and ends its tracks. getUserMedia() rejects with a NotFoundError. */
    unplug(): Promise<void>;
    /** Undoes unplug(). */
    plugIn(): Promise<void>;
}
