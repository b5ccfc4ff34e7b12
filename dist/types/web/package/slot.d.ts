export type SlotListener = {
    change?: () => void;
    /**
     * The device has gone, and the stream will carry on with another.
     */
    loss?: (error: Error) => void;
    /**
     * The stream has been opened in a new context.
     */
    handle?: (handle: import('./channel.js').ChannelHandle) => void;
    /**
     * The stream must end.
     */
    failure?: (error: Error) => void;
};
/** @type {WeakMap<object, StreamSlot>} The slot of each Output and Input, for meters. */
export declare const slotsByStream: WeakMap<object, StreamSlot>;
export declare class StreamSlot {
    device: import("./device.js").Device;
    /** The output device that the stream has chosen, or 0 for the default. */
    outputId: number;
    /** The input of the node that its microphone is connected to, or -1. */
    port: number;
    sessionType: number;
    /** @type {import('../host/microphones.js').InputRequest | null} */
    request: import('../host/microphones.js').InputRequest | null;
    hasMicrophone: boolean;
    /** @type {{ config: Record<string, number>, queueBytes: number } | null} It is null until the stream has been opened. */
    openOptions: {
        config: Record<string, number>;
        queueBytes: number;
    } | null;
    /** @type {SlotListener} */
    listener: SlotListener;
    /** @param {import('./device.js').Device} device */
    constructor(device: import('./device.js').Device);
    /** @returns {AudioWorkletNode | null} The node, once the stream can be opened in it. */
    findNode(): AudioWorkletNode | null;
    /**
     * @param {AudioWorkletNode} node
     * @param {{ config: Record<string, number>, queueBytes: number }} openOptions
     * @returns {import('./channel.js').ChannelHandle}
     */
    open(node: AudioWorkletNode, openOptions: {
        config: Record<string, number>;
        queueBytes: number;
    }): import('./channel.js').ChannelHandle;
    isRunning(): boolean;
    /** @returns {'waiting-for-gesture' | 'suspended' | undefined} */
    blockedState(): 'waiting-for-gesture' | 'suspended' | undefined;
    heardFrame(): number;
    /** @param {number} sessionType */
    requestSessionType(sessionType: number): void;
    release(): void;
}
