export type MovableContext = AudioContext & {
    setSinkId: (id: string) => Promise<void>;
};
/** @typedef {AudioContext & { setSinkId: (id: string) => Promise<void> }} MovableContext */
export declare class Route {
    context: MovableContext;
    devices: import("./devices.js").DeviceList;
    onChange: () => void;
    onFailure: (reason: string) => void;
    /** 0 while it moves. */
    outputId: number;
    wantedId: number;
    /**
     * @param {AudioContext} context
     * @param {import('./devices.js').DeviceList} devices Only a browser that can move it lists other outputs.
     * @param {() => void} onChange
     * @param {(reason: string) => void} onFailure Called if there is no way back to the default.
     */
    constructor(context: AudioContext, devices: import('./devices.js').DeviceList, onChange: () => void, onFailure: (reason: string) => void);
    /** @param {number} id */
    moveTo(id: number): void;
    /** @param {number} id */
    arrive(id: number): void;
}
