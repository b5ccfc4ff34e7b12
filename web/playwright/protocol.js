// What the kit's page side and its Node side say to each other.

/** The name of the binding through which a frame sends its reports. */
export const BINDING = '__sluiceAudioReport';

/** A frame keeps its commands under `Symbol.for(COMMANDS)`. */
export const COMMANDS = 'sluice-audio/playwright';

export const MICROPHONE_RATE = 48000;

/**
 * A source is an AudioContext or a track of a media element. One that is `playing` will send more blocks, silent or not.
 *
 * @typedef {'playing' | 'idle' | 'unhearable'} SourceState
 *
 * @typedef {object} EncodedBlock
 * @property {number} time When it was rendered, in seconds since 1970 by the browser's clock.
 * @property {number} gap The seconds for which the source stood still before it. At 0 it joins the block before.
 * @property {number} sampleRate
 * @property {number} frameCount
 * @property {string[]} channels 32-bit floats in base64. Digital silence has no channels.
 *
 * @typedef {object} SourceReport
 * @property {'source'} type
 * @property {number} id It is unique within the document.
 * @property {string} name What an error message calls the source.
 * @property {SourceState} state
 * @property {string} reason Why it is unhearable, and what to do about that.
 * @property {EncodedBlock[]} blocks
 *
 * @typedef {SourceReport | { type: 'microphone-opened' } | { type: 'pagehide' }} ReportBody
 * @typedef {ReportBody & { documentId: string, sentAt: number }} Report
 *
 * @typedef {object} MicrophoneState
 * @property {number} version Playwright may run init scripts in any order, so the highest version holds.
 * @property {boolean} isDenied
 * @property {boolean} isUnplugged
 */
