/** The name of the binding through which a frame sends its reports. */
export declare const BINDING = "__sluiceAudioReport";
/** A frame keeps its commands under `Symbol.for(COMMANDS)`. */
export declare const COMMANDS = "sluice-audio/playwright";
export declare const MICROPHONE_RATE = 48000;
export type SourceState = 'playing' | 'idle' | 'unhearable';
export type EncodedBlock = {
    /**
     * When it was rendered, in seconds since 1970 by the browser's clock.
     */
    time: number;
    /**
     * The seconds for which the source stood still before it. At 0 it joins the block before.
     */
    gap: number;
    sampleRate: number;
    frameCount: number;
    /**
     * 32-bit floats in base64. Digital silence has no channels.
     */
    channels: string[];
};
export type SourceReport = {
    type: 'source';
    /**
     * It is unique within the document.
     */
    id: number;
    /**
     * What an error message calls the source.
     */
    name: string;
    state: SourceState;
    /**
     * Why it is unhearable, and what to do about that.
     */
    reason: string;
    blocks: EncodedBlock[];
};
export type ReportBody = SourceReport | {
    type: 'microphone-opened';
} | {
    type: 'pagehide';
};
export type Report = ReportBody & {
    documentId: string;
    sentAt: number;
};
export type MicrophoneState = {
    /**
     * Playwright may run init scripts in any order, so the highest version holds.
     */
    version: number;
    isDenied: boolean;
    isUnplugged: boolean;
};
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
