export type InputRequest = {
    /**
     * It changes whenever the other fields do. 0 means that the port is unused.
     */
    serial: number;
    deviceId: number;
    channelCount: number;
    echoCancellation: boolean;
    noiseSuppression: boolean;
    autoGainControl: boolean;
    /**
     * The page's own, to record instead of a microphone. It is never stopped.
     */
    lentStream?: MediaStream;
};
export type InputStatus = {
    port: number;
    serial: number;
    latencyFrames: number;
    result: number;
    message: string;
    /**
     * The name of the browser's own error.
     */
    name?: string;
};
export type Input = {
    port: number;
    serial: number;
    stream: MediaStream | null;
    lentStream?: MediaStream;
    source: MediaStreamAudioSourceNode | null;
};
export declare class Microphones {
    devices: import("./devices.js").DeviceList;
    report: (status: InputStatus) => void;
    onGranted: () => void;
    /** @type {Input[]} Indexed by port. */
    inputs: Input[];
    /** @type {AudioWorkletNode | null} */
    node: AudioWorkletNode | null;
    /**
     * @param {import('./devices.js').DeviceList} devices
     * @param {(status: InputStatus) => void} report
     * @param {() => void} onGranted
     */
    constructor(devices: import('./devices.js').DeviceList, report: (status: InputStatus) => void, onGranted: () => void);
    /** @param {InputRequest[]} requests Indexed by port. */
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
