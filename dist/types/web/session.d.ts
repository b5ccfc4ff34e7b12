/** In the order of `sluice_need` in src/device/device.h. */
export declare const SESSION_TYPES: string[];
export declare const Need: {
    NONE: number;
    AMBIENT: number;
    PLAY_AND_RECORD: number;
};
/** @param {number} need It is ignored while the page has set a type of its own. */
export declare function setSessionType(need: number): void;
