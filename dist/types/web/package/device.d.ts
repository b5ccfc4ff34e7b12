import { Clock } from '../host/clock.js';
import { Host } from '../host/host.js';
import { ElementRoute } from './element.js';
import { StreamSlot } from './slot.js';
export type Microphone = Omit<import('../host/microphones.js').InputRequest, 'serial' | 'deviceId'>;
export declare class Device {
    key: AudioNode | HTMLMediaElement | typeof Device;
    element: ElementRoute | undefined;
    isHeld: boolean;
    engine: import("../../worklet/shared/engine.js").Engine;
    /** @type {Set<StreamSlot>} */
    slots: Set<StreamSlot>;
    state: number;
    latencyFrames: number;
    serial: number;
    /**
     * @type {AudioWorkletNode | null} The latest node. It is kept after the host has abandoned it, so that it can be
     *   released.
     */
    node: AudioWorkletNode | null;
    host: Host;
    clock: Clock;
    /**
     * @param {import('./module.js').CompiledEngine} compiled
     * @param {AudioNode | undefined} destination
     * @param {HTMLMediaElement | undefined} element
     * @returns {Device}
     */
    static find(compiled: import('./module.js').CompiledEngine, destination: AudioNode | undefined, element: HTMLMediaElement | undefined): Device;
    /**
     * @param {import('./module.js').CompiledEngine} compiled
     * @param {AudioNode | undefined} destination
     * @param {HTMLMediaElement | undefined} element
     */
    constructor(compiled: import('./module.js').CompiledEngine, destination: AudioNode | undefined, element: HTMLMediaElement | undefined);
    /** @param {import('../host/host.js').HostStatus} status */
    handleStatus({ state, result, message, latencyFrames }: import('../host/host.js').HostStatus): void;
    /** @param {AudioWorkletNode} node */
    handleNode(node: AudioWorkletNode): void;
    /** @param {import('../host/microphones.js').InputStatus} status */
    handleInputStatus({ serial, result, message, name }: import('../host/microphones.js').InputStatus): void;
    /**
     * @param {import('../host/devices.js').Device[]} present An output whose device is not listed moves to the default.
     */
    handleDeviceList(present: import('../host/devices.js').Device[]): void;
    wantedOutput(): number;
    request(): void;
    /**
     * @param {MediaDeviceKind} kind
     * @param {string | undefined} deviceId
     * @returns {number} The device's integer id, or 0 for the default.
     */
    idOf(kind: MediaDeviceKind, deviceId: string | undefined): number;
    /**
     * @param {{ deviceId?: string, workletUrl?: string | URL }} options
     * @param {Microphone} [microphone]
     * @returns {StreamSlot}
     */
    createSlot({ deviceId, workletUrl }: {
        deviceId?: string;
        workletUrl?: string | URL;
    }, microphone?: Microphone): StreamSlot;
    /**
     * Adds a stream. It waits for the worklet to load and for the user's consent to a microphone, but never for a
     * gesture.
     *
     * @param {StreamSlot} slot
     * @returns {Promise<AudioWorkletNode>}
     */
    add(slot: StreamSlot): Promise<AudioWorkletNode>;
}
