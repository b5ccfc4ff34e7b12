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
export declare class DeviceList {
    report: (devices: Device[]) => void;
    /** @type {Device[]} Every one that was ever seen, so that each keeps its id. */
    known: Device[];
    /** @type {Device[]} */
    present: Device[];
    isLooking: boolean;
    mustLookAgain: boolean;
    onChange: () => void;
    /** @param {(devices: Device[]) => void} report */
    constructor(report: (devices: Device[]) => void);
    look(): void;
    /**
     * @param {Pick<MediaDeviceInfo, 'kind' | 'deviceId' | 'label'>} info
     * @returns {Device}
     */
    describe(info: Pick<MediaDeviceInfo, 'kind' | 'deviceId' | 'label'>): Device;
    /** @param {Device[]} devices */
    publish(devices: Device[]): void;
    /** @param {number} id A device that is listed and does not work. Its streams end. */
    strikeOff(id: number): void;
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
