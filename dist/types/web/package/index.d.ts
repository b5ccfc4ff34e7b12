import { Input } from './input.js';
import { Output } from './output.js';
export { createConverter } from './converter.js';
export { createMeter, Meter } from './meter.js';
export { Input, Output };
export type SampleFormat = import('../../worklet/shared/formats.js').SampleFormat;
export type Chunk = import('./chunks.js').Chunk;
export type ConverterOptions = import('./converter.js').ConverterOptions;
export type OutputHandle = import('./output.js').OutputHandle;
export type OutputEventMap = import('./events.js').OutputEventMap;
export type LayoutName = 'mono' | 'stereo' | 'quad' | '2.1' | '3.1' | '5.1' | '6.1' | '7.1' | '5.1.2' | '5.1.4' | '7.1.2' | '7.1.4' | '9.1.4' | '9.1.6';
export type StreamOptions = {
    /**
     * 3,000 to 768,000. By default the device's.
     */
    sampleRate?: number;
    /**
     * 1 to 32. By default 2 for an output, 1 for a microphone, and the device's for a tap.
     */
    channels?: number;
    /**
     * The speaker of each channel, by name or as a WAV file's speaker mask. It
     * supplies `channels`. By default it is the usual layout of that many channels.
     */
    layout?: LayoutName | number;
    /**
     * By default `f32`.
     */
    format?: SampleFormat;
    /**
     * Of the resampler. By default `medium`.
     */
    quality?: 'fastest' | 'low' | 'medium' | 'high' | 'best';
    /**
     * The seconds that it holds. By default 2, or more to suit the other options.
     */
    bufferDuration?: number;
    /**
     * Your own, which is never suspended or closed.
     */
    context?: AudioContext;
    /**
     * A node of your own context, to play into.
     */
    destination?: AudioNode;
    /**
     * Where you serve `sluice-audio/worklet.js`, if blob: scripts are forbidden.
     */
    workletUrl?: string | URL;
};
export type OutputOnlyOptions = {
    /**
     * From listDevices(). All outputs go there while this one is open.
     */
    deviceId?: string;
    /**
     * The seconds of audio to gather before it starts. By default 0.05.
     */
    prebuffer?: number;
    /**
     * The longest that it waits for that, in seconds. By default as long as the prebuffer.
     */
    maxPrebufferWait?: number;
    /**
     * Makes it live: it holds this many seconds queued, and more while the link needs it.
     */
    liveDelay?: number;
    /**
     * The most that the live delay grows to. By default 0.4 more than `liveDelay`.
     */
    maxLiveDelay?: number;
    /**
     * For
     * `navigator.audioSession`. By default `auto`. The ringer switch does not mute `playback`, but that ends the page's microphone.
     */
    sessionType?: 'auto' | 'playback' | 'ambient' | 'transient' | 'transient-solo' | 'play-and-record';
    /**
     * By default a limiter keeps the mix of all outputs within full scale. It is off while
     * an output with `false` is open.
     */
    limiter?: boolean;
    /**
     * Writes each AudioData at its own timestamp. It is off by default.
     */
    useTimestamps?: boolean;
    /**
     * Plays through that element, or with `true` through a hidden one,
     * for Media Session and echo cancellation.
     */
    mediaElement?: boolean | HTMLMediaElement;
    volume?: number;
    playbackRate?: number;
};
export type InputOnlyOptions = {
    /**
     * Your own, to record instead of a microphone. Its tracks are never stopped.
     */
    stream?: MediaStream;
    /**
     * From listDevices().
     */
    deviceId?: string;
    /**
     * These three are off by default.
     */
    echoCancellation?: boolean;
    noiseSuppression?: boolean;
    autoGainControl?: boolean;
};
export type DitherOptions = {
    /**
     * Adds TPDF dither if the format is `s16` or `u8`. It is off by default.
     */
    dither?: boolean;
    /**
     * The same seed gives the same noise. By default 0.
     */
    ditherSeed?: number;
};
export type ChunkOptions = {
    /**
     * The seconds in each chunk, rounded to a frame. The last may be shorter.
     */
    chunkDuration?: number;
};
export type OutputOptions = StreamOptions & OutputOnlyOptions;
export type TapOptions = StreamOptions & DitherOptions & ChunkOptions;
export type InputOptions = TapOptions & InputOnlyOptions;
/**
 * Opens a stream to play. It takes writes at once, and plays as soon as the page may.
 *
 * @param {OutputOptions} [options]
 * @returns {Promise<Output>}
 */
export declare function openOutput(options?: OutputOptions): Promise<Output>;
/**
 * Takes over the writing of an output, in a Worker.
 *
 * @param {OutputHandle} handle From that output's handOff().
 * @returns {Output}
 */
export declare function attachOutput(handle: OutputHandle): Output;
/**
 * Opens a microphone, or records the `stream` that it is given. It rejects with NotAllowedError if the microphone is
 * denied.
 *
 * @param {InputOptions} [options]
 * @returns {Promise<Input>}
 */
export declare function openInput(options?: InputOptions): Promise<Input>;
/**
 * Records what is played: the mix of all outputs that have the same `context` and `destination`, or none.
 *
 * @param {TapOptions} [options]
 * @returns {Promise<Input>}
 */
export declare function openTap(options?: TapOptions): Promise<Input>;
/**
 * The devices that can be chosen beside the defaults. Browsers show none until the page has used a microphone.
 *
 * @returns {Promise<MediaDeviceInfo[]>}
 */
export declare function listDevices(): Promise<MediaDeviceInfo[]>;
