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
    /** The output in use, or 0 during a move. */
    outputId: number;
    wantedId: number;
    /**
     * @param {AudioContext} context
     * @param {import('./devices.js').DeviceList} devices It lists outputs other than the default only if the browser
     *   has setSinkId().
     * @param {object} hooks
     * @param {() => void} hooks.onChange
     * @param {() => void} hooks.onSuspend A move has left the context suspended.
     * @param {(reason: string) => void} hooks.onFailure The sound could not be moved back to the default output.
     */
    constructor(context: AudioContext, devices: import('./devices.js').DeviceList, hooks: {
        onChange: () => void;
        onSuspend: () => void;
        onFailure: (reason: string) => void;
    });
    /** @param {number} id */
    moveTo(id: number): void;
    /**
     * Calling setSinkId() while a resume() is pending stops Chromium's context for good, although its state may say
     * `running`. Suspending the context afterwards makes the next resume() work.
     *
     * @param {string} browserId
     * @returns {Promise<void>}
     */
    setSink(browserId: string): Promise<void>;
    /** @param {number} id */
    completeMove(id: number): void;
}
