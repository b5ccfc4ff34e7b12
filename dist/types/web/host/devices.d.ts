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
/** @returns {MediaDevices | undefined} It is undefined outside a secure context. */
export declare function findMediaDevices(): MediaDevices | undefined;
/** @returns {boolean} */
export declare function canMoveOutput(): boolean;
export declare class DeviceList {
    report: (devices: Device[]) => void;
    /** @type {Device[]} Every device that was ever listed, so that one which comes back has the same id. */
    known: Device[];
    /** @type {Device[]} */
    present: Device[];
    checkedAt: number;
    hadOutput: boolean;
    /** All outputs have gone. A new context in Chromium would then run on a fake clock and be inaudible. */
    hasLostOutputs: boolean;
    isEnumerating: boolean;
    isOutdated: boolean;
    onChange: () => void;
    /** @param {(devices: Device[]) => void} report */
    constructor(report: (devices: Device[]) => void);
    /** Some removals fire no event: Chromium on Linux reports only changes of hardware. */
    enumeratePeriodically(): void;
    enumerate(): void;
    /** The event listener would otherwise keep this list, and its host, from being garbage collected. */
    stopWatching(): void;
    /**
     * @param {Pick<MediaDeviceInfo, 'kind' | 'deviceId' | 'label'>} info
     * @returns {Device}
     */
    register(info: Pick<MediaDeviceInfo, 'kind' | 'deviceId' | 'label'>): Device;
    /** @param {Device[]} devices */
    publish(devices: Device[]): void;
    /** @param {number} id A device that is listed but does not work. Removing it disconnects its streams. */
    remove(id: number): void;
    /**
     * @param {number} id
     * @returns {string} The browser's `deviceId`, or an empty string for a default device.
     */
    browserId(id: number): string;
}
/**
 * @param {MediaDeviceInfo} info
 * @returns {boolean}
 */
export declare function canChoose(info: MediaDeviceInfo): boolean;
