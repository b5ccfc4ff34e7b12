export type MovableContext = AudioContext & {
    setSinkId: (id: string) => Promise<void>;
};
/** @typedef {AudioContext & { setSinkId: (id: string) => Promise<void> }} MovableContext */
export declare class Route {
    context: MovableContext;
    devices: import("./devices.js").DeviceList;
    hooks: {
        onChange: () => void;
        onSuspend: () => void;
        onFailure: (reason: string) => void;
    };
    /** 0 while it moves. */
    outputId: number;
    wantedId: number;
    /**
     * @param {AudioContext} context
     * @param {import('./devices.js').DeviceList} devices Only a browser that can move it lists other outputs.
     * @param {object} hooks
     * @param {() => void} hooks.onChange
     * @param {() => void} hooks.onSuspend A move has left the context suspended.
     * @param {(reason: string) => void} hooks.onFailure There is no way back to the default.
     */
    constructor(context: AudioContext, devices: import('./devices.js').DeviceList, hooks: {
        onChange: () => void;
        onSuspend: () => void;
        onFailure: (reason: string) => void;
    });
    /** @param {number} id */
    moveTo(id: number): void;
    /**
     * A move that overtakes a resume() stops Chromium's context for good, though its state may say that it runs. Only
     * suspending it lets the next resume() work.
     *
     * @param {string} browserId
     * @returns {Promise<void>}
     */
    setSink(browserId: string): Promise<void>;
    /** @param {number} id */
    completeMove(id: number): void;
}
