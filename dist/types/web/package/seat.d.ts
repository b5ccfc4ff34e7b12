export type SeatListener = {
    change?: () => void;
    /**
     * The device has gone, and the stream will carry on with another.
     */
    loss?: (error: Error) => void;
    /**
     * The stream has been opened in a new context.
     */
    line?: (line: import('./link.js').Line) => void;
    /**
     * The stream must end.
     */
    failure?: (error: Error) => void;
};
export declare class Seat {
    device: import("./device.js").Device;
    /** 0 unless it has chosen one. */
    outputId: number;
    /** Its input of the node, or -1. */
    port: number;
    need: number;
    /** @type {import('../microphones.js').InputWish | null} */
    wish: import('../microphones.js').InputWish | null;
    hasMicrophone: boolean;
    /** @type {{ config: object, queueBytes: number } | null} Null until it has been admitted. */
    order: {
        config: object;
        queueBytes: number;
    } | null;
    /** @type {SeatListener} */
    listener: SeatListener;
    /** @param {import('./device.js').Device} device */
    constructor(device: import('./device.js').Device);
    /** @returns {AudioWorkletNode | null} The node, once the stream can be opened in it. */
    findNode(): AudioWorkletNode | null;
    /**
     * @param {AudioWorkletNode} node
     * @param {{ config: object, queueBytes: number }} order
     * @returns {import('./link.js').Line}
     */
    open(node: AudioWorkletNode, order: {
        config: object;
        queueBytes: number;
    }): import('./link.js').Line;
    isRunning(): boolean;
    /** @returns {'waiting-for-gesture' | 'suspended' | undefined} */
    hindrance(): 'waiting-for-gesture' | 'suspended' | undefined;
    heardFrame(): number;
    /** @param {number} need */
    ask(need: number): void;
    leave(): void;
}
