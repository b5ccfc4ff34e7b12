/**
 * Starts a private PulseAudio, if it is needed and installed, and points the browsers that this process launches at it.
 * If it cannot, attachAudio() says what to install.
 *
 * @returns {Promise<() => Promise<void>>} Stops it.
 */
export declare function supplySoundDevice(): Promise<() => Promise<void>>;
