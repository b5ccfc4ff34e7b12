export type Bytes = import('../../worklet/shared/formats.js').Bytes;
/**
 * @param {import('./index.js').InputOptions} options They have been checked one by one.
 * @returns {MediaStreamTrack | undefined} The track to record, if the page has given a stream of its own.
 */
export declare function findTrack({ stream, deviceId, echoCancellation, noiseSuppression, autoGainControl }: import('./index.js').InputOptions): MediaStreamTrack | undefined;
/**
 * Recorded PCM, as chunks of whole interleaved frames. It is made by openInput() or openTap(). It errors if its
 * microphone goes away.
 *
 * @extends {ReadableStream<Bytes>}
 */
export declare class Input extends ReadableStream<Bytes> {
    #private;
    /**
     * @param {import('./channel.js').ChannelHandle} handle
     * @param {import('./chunks.js').Layout & { queueBytes: number }} layout
     * @param {import('./slot.js').StreamSlot} device
     * @param {number} [chunkDuration]
     * @param {MediaStreamTrack} [track] The page's own, if that is what is recorded. The recording ends with it.
     */
    constructor(handle: import('./channel.js').ChannelHandle, layout: import('./chunks.js').Layout & {
        queueBytes: number;
    }, device: import('./slot.js').StreamSlot, chunkDuration?: number, track?: MediaStreamTrack);
    get sampleRate(): number;
    get channels(): number;
    get format(): import("../../worklet/shared/formats.js").SampleFormat;
    get transport(): "main-thread" | "messages" | "shared-memory";
    /**
     * The stream itself, to match an output's `writable`.
     *
     * @returns {ReadableStream<Bytes>}
     */
    get readable(): ReadableStream<Bytes>;
    /** `overruns` counts the times that frames were dropped because they were not read. */
    get stats(): {
        overruns: number;
    };
    /** @returns {Promise<void>} Releases the microphone. The stream ends after what has been recorded. */
    close(): Promise<void>;
    /** @returns {Promise<Blob>} Reads the stream until it is closed, and resolves with a WAV file of it. */
    toWav(): Promise<Blob>;
}
