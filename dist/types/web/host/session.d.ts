/** In the order of `sluice_session_type` in src/device/device.h, and then the type for an open microphone. */
export declare const SESSION_NAMES: string[];
export declare const SessionType: {
    NONE: number;
    AUTO: number;
    MICROPHONE: number;
};
export type SessionRecord = {
    /**
     * The session type that each host requests.
     */
    requests: Map<object, number>;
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
 * @property {Map<object, number>} requests The session type that each host requests.
 * @property {string} appliedType The type as Sluice last left it.
 * @property {string} pageType The type that the page last set.
 */
/**
 * The highest type that any host requests is applied. A type that the page has set itself stays, except while a
 * microphone is open.
 *
 * @param {object} host
 * @param {number} sessionType
 */
export declare function requestSessionType(host: object, sessionType: number): void;
