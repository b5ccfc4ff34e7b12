export type Device = {
    id: number;
    direction: number;
    name: string;
    browserId: string;
};
/**
 * @typedef {object} Device
 * @property {number} id
 * @property {number} direction
 * @property {string} name
 * @property {string} browserId
 */
/** @returns {MediaDevices | undefined} Nothing outside a secure page. */
export declare function findMediaDevices(): MediaDevices | undefined;
/** @returns {boolean} */
export declare function canMoveOutput(): boolean;
export declare class DeviceList {
    report: (devices: Device[]) => void;
    /** @type {Device[]} Every one that was ever seen, so that each keeps its id. */
    known: Device[];
    /** @type {Device[]} */
    present: Device[];
    checkedAt: number;
    hadOutput: boolean;
    /** Chromium would now give a context a clock and no device, and so play into nothing. */
    hasLostOutputs: boolean;
    isEnumerating: boolean;
    isOutdated: boolean;
    onChange: () => void;
    /** @param {(devices: Device[]) => void} report */
    constructor(report: (devices: Device[]) => void);
    /** Not every removal comes with an event: Chromium on Linux hears only of hardware. */
    enumeratePeriodically(): void;
    enumerate(): void;
    /** The listener would otherwise keep the list, and so its host, for as long as the page lasts. */
    stopWatching(): void;
    /**
     * @param {Pick<MediaDeviceInfo, 'kind' | 'deviceId' | 'label'>} info
     * @returns {Device}
     */
    register(info: Pick<MediaDeviceInfo, 'kind' | 'deviceId' | 'label'>): Device;
    /** @param {Device[]} devices */
    publish(devices: Device[]): void;
    /** @param {number} id A device that is listed and does not work. Its streams end. */
    remove(id: number): void;
    /**
     * @param {number} id
     * @returns {string} Empty for a default.
     */
    browserId(id: number): string;
}
/**
 * @param {MediaDeviceInfo} info
 * @returns {boolean}
 */
export declare function canChoose(info: MediaDeviceInfo): boolean;
