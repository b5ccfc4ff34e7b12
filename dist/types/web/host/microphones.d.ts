export type InputRequest = {
    /**
     * Changes with the rest. 0 for no input.
     */
    serial: number;
    deviceId: number;
    channelCount: number;
    echoCancellation: boolean;
    noiseSuppression: boolean;
    autoGainControl: boolean;
};
export type InputStatus = {
    port: number;
    serial: number;
    latencyFrames: number;
    result: number;
    message: string;
    /**
     * That of the browser's own error.
     */
    name?: string;
};
export type Input = {
    port: number;
    serial: number;
    stream: MediaStream | null;
    source: MediaStreamAudioSourceNode | null;
};
export declare class Microphones {
    devices: import("./devices.js").DeviceList;
    report: (status: InputStatus) => void;
    onGranted: () => void;
    /** @type {Input[]} By port. */
    inputs: Input[];
    /** @type {AudioWorkletNode | null} */
    node: AudioWorkletNode | null;
    /**
     * @param {import('./devices.js').DeviceList} devices
     * @param {(status: InputStatus) => void} report
     * @param {() => void} onGranted
     */
    constructor(devices: import('./devices.js').DeviceList, report: (status: InputStatus) => void, onGranted: () => void);
    /** @param {InputRequest[]} requests By port. */
    apply(requests: InputRequest[]): void;
    /** @param {AudioWorkletNode | null} node */
    feed(node: AudioWorkletNode | null): void;
    /**
     * @param {Input} input
     * @param {InputRequest} request
     * @returns {Promise<void>}
     */
    open(input: Input, request: InputRequest): Promise<void>;
    /** @param {Input} input */
    connect(input: Input): void;
    /**
     * @param {Input} input
     * @param {number} result
     * @param {string} message
     * @param {string} [name]
     */
    fail(input: Input, result: number, message: string, name?: string): void;
}
