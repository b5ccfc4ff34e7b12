/**
 * @typedef {'u8' | 's16' | 's24' | 's32' | 'f32' | 'mulaw' | 'alaw'} SampleFormat Little-endian. `s24` is packed in three
 *   bytes, and the last two are G.711.
 */
export type SampleFormat = 'u8' | 's16' | 's24' | 's32' | 'f32' | 'mulaw' | 'alaw';
export type Bytes = ReturnType<Uint8Array['slice']>;
/**
 * @typedef {ReturnType<Uint8Array['slice']>} Bytes A Uint8Array whose buffer is not shared, which is what WebSocket and
 *   Blob take. TypeScript before 5.7 cannot read the plain name of that type, `Uint8Array<ArrayBuffer>`.
 */
/** Each format's value of `sluice_sample_format`, the size of one sample, and its format tag in a WAV file. */
export declare const FORMATS: {
    u8: {
        code: number;
        bytes: number;
        wavTag: number;
    };
    s16: {
        code: number;
        bytes: number;
        wavTag: number;
    };
    s24: {
        code: number;
        bytes: number;
        wavTag: number;
    };
    s32: {
        code: number;
        bytes: number;
        wavTag: number;
    };
    f32: {
        code: number;
        bytes: number;
        wavTag: number;
    };
    mulaw: {
        code: number;
        bytes: number;
        wavTag: number;
    };
    alaw: {
        code: number;
        bytes: number;
        wavTag: number;
    };
};
/** Frames travel to and from the worklet in packets of at most this size. */
export declare const PACKET_BYTES = 32768;
