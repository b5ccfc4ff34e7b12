export type GraphOptions = {
    /**
     * The worklet's modules, as one text.
     */
    processorSource: string;
    processorName: string;
    /**
     * The same as a file, for a page that allows no blob: script.
     */
    processorUrl?: string;
    /**
     * Otherwise it is tried only if the text is refused.
     */
    prefersUrl?: boolean;
    /**
     * In a context that is lent, and so is never suspended or closed.
     */
    destination?: AudioNode;
    processorOptions: () => object;
    maxChannels: number;
    inputCount: number;
};
/**
 * @typedef {object} GraphOptions
 * @property {string} processorSource The worklet's modules, as one text.
 * @property {string} processorName
 * @property {string} [processorUrl] The same as a file, for a page that allows no blob: script.
 * @property {boolean} [prefersUrl] Otherwise it is tried only if the text is refused.
 * @property {AudioNode} [destination] In a context that is lent, and so is never suspended or closed.
 * @property {() => object} processorOptions
 * @property {number} maxChannels
 * @property {number} inputCount
 */
/**
 * Opens a context that reaches every speaker. It may be suspended.
 *
 * @param {number} maxChannels
 * @returns {AudioContext}
 */
export declare function createContext(maxChannels: number): AudioContext;
/**
 * Loads the processor and connects it to the speakers.
 *
 * @param {AudioContext} context
 * @param {GraphOptions} options
 * @param {(reason: string) => void} onFailure Called if the processor stops working later.
 * @returns {Promise<AudioWorkletNode>}
 */
export declare function connectProcessor(context: AudioContext, options: GraphOptions, onFailure: (reason: string) => void): Promise<AudioWorkletNode>;
