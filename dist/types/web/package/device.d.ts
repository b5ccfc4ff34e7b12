import { Host } from '../host.js';
import { Clock } from './clock.js';
export type Microphone = Omit<import('../microphones.js').InputWish, 'serial' | 'deviceId'>;
/** A stream's place on a device. */
export declare class Seat {
    device: Device;
    /** 0 unless it has chosen one. */
    outputId: number;
    /** Its input of the node, or -1. */
    port: number;
    /** @type {import('../microphones.js').InputWish | null} */
    wish: import('../microphones.js').InputWish | null;
    hasMicrophone: boolean;
    onChange: () => void;
    /** @type {(error: Error) => void} */
    onFailure: (error: Error) => void;
    /** @param {Device} device */
    constructor(device: Device);
    /**
     * @param {() => void} onChange
     * @param {(error: Error) => void} onFailure
     */
    listen(onChange: () => void, onFailure: (error: Error) => void): void;
    /** @returns {AudioWorkletNode | null} The node, once the stream can be opened in it. */
    findNode(): AudioWorkletNode | null;
    isRunning(): boolean;
    /** @returns {'waiting-for-gesture' | 'suspended' | undefined} */
    hindrance(): 'waiting-for-gesture' | 'suspended' | undefined;
    heardFrame(): number;
    leave(): void;
}
export declare class Device {
    /** @type {Set<Seat>} */
    seats: Set<Seat>;
    state: number;
    latencyFrames: number;
    serial: number;
    host: Host;
    clock: Clock;
    /**
     * @param {WebAssembly.Module} module
     * @param {AudioNode | undefined} destination
     * @returns {Device}
     */
    static find(module: WebAssembly.Module, destination: AudioNode | undefined): Device;
    /**
     * @param {WebAssembly.Module} module
     * @param {AudioNode | undefined} destination
     */
    constructor(module: WebAssembly.Module, destination: AudioNode | undefined);
    /** @param {import('../host.js').HostStatus} status */
    hear({ state, result, message, latencyFrames }: import('../host.js').HostStatus): void;
    wantedOutput(): number;
    wish(): void;
    /**
     * @param {MediaDeviceKind} kind
     * @param {string | undefined} deviceId
     * @returns {number} 0 for the default.
     */
    idOf(kind: MediaDeviceKind, deviceId: string | undefined): number;
    /**
     * @param {{ deviceId?: string, workletUrl?: string | URL }} options
     * @param {Microphone} [microphone]
     * @returns {Seat}
     */
    makeSeat({ deviceId, workletUrl }: {
        deviceId?: string;
        workletUrl?: string | URL;
    }, microphone?: Microphone): Seat;
    /**
     * It waits for the worklet, and for the user's consent to a microphone, but never for a gesture.
     *
     * @param {Seat} seat
     * @returns {Promise<AudioWorkletNode>}
     */
    admit(seat: Seat): Promise<AudioWorkletNode>;
}
