export type Fallback = {
    addModule: (url: string) => Promise<unknown>;
    createNode: (context: AudioContext, name: string, options: {
        outputChannelCount: number[];
    }) => AudioWorkletNode;
};
export type GraphOptions = {
    /**
     * The source text of the worklet's modules, joined together.
     */
    processorSource: string;
    processorName: string;
    /**
     * The URL of the same text, for a page that forbids blob: scripts.
     */
    processorUrl?: string;
    /**
     * Load only that URL. Otherwise it is the fallback for the embedded text.
     */
    prefersUrl?: boolean;
    /**
     * A node of a lent context, which is the page's own. Sluice never suspends or
     * closes such a context.
     */
    destination?: AudioNode;
    processorOptions: () => object;
    maxChannels: number;
    inputCount: number;
    fallback?: Fallback;
};
/**
 * @typedef {object} Fallback What takes the place of AudioWorklet on a page that has none.
 * @property {(url: string) => Promise<unknown>} addModule
 * @property {(context: AudioContext, name: string, options: { outputChannelCount: number[] }) => AudioWorkletNode} createNode
 */
/**
 * @typedef {object} GraphOptions
 * @property {string} processorSource The source text of the worklet's modules, joined together.
 * @property {string} processorName
 * @property {string} [processorUrl] The URL of the same text, for a page that forbids blob: scripts.
 * @property {boolean} [prefersUrl] Load only that URL. Otherwise it is the fallback for the embedded text.
 * @property {AudioNode} [destination] A node of a lent context, which is the page's own. Sluice never suspends or
 *   closes such a context.
 * @property {() => object} processorOptions
 * @property {number} maxChannels
 * @property {number} inputCount
 * @property {Fallback} [fallback]
 */
/**
 * Creates a context with as many channels as the device has speakers. It may start out suspended.
 *
 * @param {GraphOptions} options
 * @returns {AudioContext}
 */
export declare function createContext({ maxChannels, fallback }: GraphOptions): AudioContext;
/**
 * Loads the processor and connects it to the speakers.
 *
 * @param {AudioContext} context
 * @param {GraphOptions} options
 * @param {(reason: string) => void} onFailure Called if the processor stops working later.
 * @returns {Promise<AudioWorkletNode>}
 */
export declare function connectProcessor(context: AudioContext, options: GraphOptions, onFailure: (reason: string) => void): Promise<AudioWorkletNode>;
