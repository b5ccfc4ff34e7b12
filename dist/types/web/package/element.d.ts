export declare class ElementRoute {
    #private;
    /** Until it is, the mixer is held, so that no sound is lost. */
    isPlaying: boolean;
    needsGesture: boolean;
    latencyFrames: number;
    /**
     * @param {HTMLMediaElement} element
     * @param {() => void} onChange Called when `isPlaying` or `needsGesture` may have changed.
     */
    constructor(element: HTMLMediaElement, onChange: () => void);
    /** @param {AudioNode} node A new one, which is to play into the element instead of the speakers. */
    connect(node: AudioNode): void;
    /** @param {import('./output.js').Output} output */
    add(output: import('./output.js').Output): void;
    /** Leaves the element alone from now on. */
    release(): void;
}
