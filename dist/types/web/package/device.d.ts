import { Clock } from '../clock.js';
import { Host } from '../host.js';
import { Seat } from './seat.js';
export type Microphone = Omit<import('../microphones.js').InputWish, 'serial' | 'deviceId'>;
export declare class Device {
    /** @type {Set<Seat>} */
    seats: Set<Seat>;
    state: number;
    latencyFrames: number;
    serial: number;
    /** @type {AudioWorkletNode | null} The latest, even after the host has given it up. */
    node: AudioWorkletNode | null;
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
    /** @param {AudioWorkletNode} node */
    moveIn(node: AudioWorkletNode): void;
    /** @param {import('../microphones.js').InputStatus} status */
    hearOfInput({ serial, result, message, name }: import('../microphones.js').InputStatus): void;
    /** @param {import('../devices.js').Device[]} present An output whose own is not among them goes to the default. */
    hearOfDevices(present: import('../devices.js').Device[]): void;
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
