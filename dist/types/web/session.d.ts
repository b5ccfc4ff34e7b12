/** In the order of `sluice_session_type` in src/device/device.h, and then the type for an open microphone. */
export declare const SESSION_TYPES: string[];
export declare const Need: {
    NONE: number;
    AUTO: number;
    MICROPHONE: number;
};
export type SessionRecord = {
    /**
     * By host.
     */
    needs: Map<object, number>;
    /**
     * The type as Sluice last left it.
     */
    appliedType: string;
    /**
     * The type that the page last set.
     */
    pageType: string;
};
/**
 * @typedef {object} SessionRecord
 * @property {Map<object, number>} needs By host.
 * @property {string} appliedType The type as Sluice last left it.
 * @property {string} pageType The type that the page last set.
 */
/**
 * The greatest need on the page decides. A type that the page has set itself stays, except while a microphone is open.
 *
 * @param {object} host
 * @param {number} need
 */
export declare function setSessionNeed(host: object, need: number): void;
