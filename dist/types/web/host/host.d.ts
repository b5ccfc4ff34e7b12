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
     * It is an error code in the first report of a failure, and OK in all others.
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
     * The highest type among the streams that are started: see session.js.
     */
    sessionType: number;
    outputId: number;
    /**
     * Changes when the devices should be enumerated again.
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
 * @property {number} result It is an error code in the first report of a failure, and OK in all others.
 * @property {string} message
 */
/**
 * @typedef {object} DeviceRequests
 * @property {boolean} hasStreams Whether any stream is open.
 * @property {number} startCount Changes with each new stream.
 * @property {number} sessionType The highest type among the streams that are started: see session.js.
 * @property {number} outputId
 * @property {number} enumerateCount Changes when the devices should be enumerated again.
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
    /** @type {Route | null} It is created together with the processor, when the context is first woken. */
    route: Route | null;
    /** @type {AudioContext | null} */
    context: AudioContext | null;
    /** @type {AudioWorkletNode | null} */
    node: AudioWorkletNode | null;
    /** @type {Watchdog | null} It is null for a lent context, which Sluice cannot replace. */
    watchdog: Watchdog | null;
    /** @type {Resumer | null} */
    resumer: Resumer | null;
    /** The type of the streams that were last started. It is kept through pauses, until the device sleeps. */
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
    /** Creates a suspended context to learn the device's format. A failure is ignored until the first stream opens. */
    prepare(): void;
    /** @param {DeviceRequests} requests */
    apply(requests: DeviceRequests): void;
    /** @param {number} sessionType */
    updateSession(sessionType: number): void;
    scheduleSleep(): void;
    /** While no stream is open the output is not changed, so that the last stream ends on the device that it chose. */
    routeOutput(): void;
    handleGesture(): void;
    wake(): void;
    sleep(): void;
    /** Removes the listeners from a lent context. The host cannot be used afterwards. */
    release(): void;
    /** Sets up a context and its processor, or reports why that failed. */
    open(): void;
    /**
     * Abandons the context and reports why. A lost context is replaced after a delay. After any other failure, the next
     * attempt waits for a gesture or a new stream.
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
