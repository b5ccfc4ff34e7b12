export type Layout = import('./chunks.js').Layout;
export type Emit = (bytes: import('../../worklet/shared/formats.js').Bytes) => void;
export declare class Conversion {
    engine: import("../../worklet/shared/engine.js").Engine;
    to: import("./chunks.js").Layout;
    settings: {
        playbackRate: number;
        quality: number;
        dither: number;
        ditherSeed: number;
    };
    frameBytes: number;
    packetFrames: number;
    /** The addresses of the engine's objects. Each is 0 before it is opened, and after it is closed. */
    mixer: number;
    source: number;
    recorder: number;
    written: number;
    rendered: number;
    /** The frames that the recorder holds. */
    recorded: number;
    /** The length of the output before the input's latest change of rate, and the frames written by then. */
    change: {
        length: number;
        written: number;
        sampleRate: number;
    };
    /**
     * @param {import('../../worklet/shared/engine.js').Engine} engine
     * @param {Layout} to
     * @param {{ playbackRate: number, quality: number, dither: number, ditherSeed: number }} settings
     */
    constructor(engine: import('../../worklet/shared/engine.js').Engine, to: Layout, settings: {
        playbackRate: number;
        quality: number;
        dither: number;
        ditherSeed: number;
    });
    /** The output's length in frames for all that has been written, with its fraction. */
    get length(): number;
    /**
     * @param {Layout} layout
     * @param {number} direction
     * @param {number} capacity
     */
    configOf({ sampleRate, channels, speakerMask, format }: Layout, direction: number, capacity: number): {
        playbackRate: number;
        quality: number;
        dither: number;
        ditherSeed: number;
        direction: number;
        format: number;
        sampleRate: number;
        channels: number;
        speakerMask: number;
        capacity: number;
        port: number;
        deviceRate: number;
        deviceChannels: number;
        deviceSpeakerMask: number;
    };
    /** @param {Layout} layout That of the frames which are written next. */
    setFormat(layout: Layout): void;
    /**
     * @param {import('./chunks.js').Frames} frames
     * @param {Emit} emit
     */
    write(frames: import('./chunks.js').Frames, emit: Emit): void;
    /** @param {Emit} emit Receives the rest of the output, whose whole length is rounded up to a frame. */
    finish(emit: Emit): void;
    /**
     * @param {number} end
     * @param {Emit} emit
     * @param {boolean} isForced No more input can come first, so it does not wait for the look-ahead.
     */
    renderUpTo(end: number, emit: Emit, isForced: boolean): void;
    /** @param {Emit} emit */
    emitRecorded(emit: Emit): void;
    close(): void;
}
