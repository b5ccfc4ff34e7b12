import { DeviceList } from './devices.js';
import { LatencyMeter } from './latency.js';
import { Microphones } from './microphones.js';
import { Resumer } from './resumer.js';
import { Route } from './route.js';
import { Watchdog } from './watchdog.js';
export type HostStatus = {
    state: number;
    sampleRate: number;
    channelCount: number;
    burstFrames: number;
    latencyFrames: number;
    outputId: number;
    /**
     * Other than OK only in the first report of a failure.
     */
    result: number;
    message: string;
};
export type DeviceRequests = {
    /**
     * Whether any stream is open.
     */
    hasStreams: boolean;
    /**
     * Changes with each new stream.
     */
    startCount: number;
    /**
     * The greatest of the streams that are moving: see session.js.
     */
    sessionType: number;
    outputId: number;
    /**
     * Changes when the list of devices should be renewed.
     */
    enumerateCount: number;
    inputs: import('./microphones.js').InputRequest[];
};
export type Reports = {
    status: (status: HostStatus) => void;
    input: (status: import('./microphones.js').InputStatus) => void;
    devices: (devices: import('./devices.js').Device[]) => void;
    /**
     * A new processor has been connected.
     */
    node: (node: AudioWorkletNode, host: Host) => void;
};
/**
 * @typedef {object} HostStatus
 * @property {number} state
 * @property {number} sampleRate
 * @property {number} channelCount
 * @property {number} burstFrames
 * @property {number} latencyFrames
 * @property {number} outputId
 * @property {number} result Other than OK only in the first report of a failure.
 * @property {string} message
 */
/**
 * @typedef {object} DeviceRequests
 * @property {boolean} hasStreams Whether any stream is open.
 * @property {number} startCount Changes with each new stream.
 * @property {number} sessionType The greatest of the streams that are moving: see session.js.
 * @property {number} outputId
 * @property {number} enumerateCount Changes when the list of devices should be renewed.
 * @property {import('./microphones.js').InputRequest[]} inputs
 */
/**
 * @typedef {object} Reports
 * @property {(status: HostStatus) => void} status
 * @property {(status: import('./microphones.js').InputStatus) => void} input
 * @property {(devices: import('./devices.js').Device[]) => void} devices
 * @property {(node: AudioWorkletNode, host: Host) => void} node A new processor has been connected.
 */
export declare class Host {
    options: import("./graph.js").GraphOptions;
    reports: Reports;
    /** @type {DeviceRequests} */
    requests: DeviceRequests;
    format: {
        sampleRate: number;
        channelCount: number;
        burstFrames: number;
        latencyFrames: number;
    };
    devices: DeviceList;
    microphones: Microphones;
    /** @type {Route | null} Made when the context is first woken. */
    route: Route | null;
    /** @type {AudioContext | null} */
    context: AudioContext | null;
    /** @type {AudioWorkletNode | null} */
    node: AudioWorkletNode | null;
    /** @type {Watchdog | null} A context that is lent has none. */
    watchdog: Watchdog | null;
    /** @type {Resumer | null} */
    resumer: Resumer | null;
    /** The need of the streams that last moved. It is kept through pauses, until the device sleeps. */
    sessionType: number;
    latency: LatencyMeter;
    awake: boolean;
    /** @type {number | undefined} */
    refreshTimer: number | undefined;
    /** @type {number | undefined} */
    sleepTimer: number | undefined;
    retriedAt: number;
    listeners: AbortController;
    lostAt: number;
    retryMs: number;
    retryAt: number;
    onGesture: () => void;
    /**
     * @param {import('./graph.js').GraphOptions} options
     * @param {Reports} reports
     */
    constructor(options: import('./graph.js').GraphOptions, reports: Reports);
    /** Learns the device's format and makes no sound. Any trouble is left for the first stream to meet. */
    prepare(): void;
    /** @param {DeviceRequests} requests */
    apply(requests: DeviceRequests): void;
    /** @param {number} sessionType */
    updateSession(sessionType: number): void;
    scheduleSleep(): void;
    /** With no stream open the sound stays where it is, so that the last one's end is heard there. */
    routeOutput(): void;
    handleGesture(): void;
    wake(): void;
    sleep(): void;
    /** Lets go of a lent context for good. */
    release(): void;
    /** Sets up a context and its processor, or reports why there is none to be had. */
    open(): void;
    /**
     * Gives the context up. One that was lost is soon replaced. After any other failure, that takes a gesture or a stream.
     *
     * @param {number} result
     * @param {unknown} reason
     */
    fail(result: number, reason: unknown): void;
    scheduleRetry(): void;
    poll(): void;
    /** @param {AudioContext} context */
    measure(context: AudioContext): void;
    refresh(): void;
    /**
     * @param {number} state
     * @param {number} [result]
     * @param {string} [message]
     */
    publish(state: number, result?: number, message?: string): void;
}
