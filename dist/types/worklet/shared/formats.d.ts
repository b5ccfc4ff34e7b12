/** @typedef {'u8' | 's16' | 's24' | 's32' | 'f32'} SampleFormat Little-endian. `s24` is packed in three bytes. */
export type SampleFormat = 'u8' | 's16' | 's24' | 's32' | 'f32';
export type Bytes = ReturnType<Uint8Array['slice']>;
/**
 * @typedef {ReturnType<Uint8Array['slice']>} Bytes A Uint8Array whose buffer is not shared, which is what WebSocket and
 *   Blob take. TypeScript before 5.7 cannot read the plain name of that type, `Uint8Array<ArrayBuffer>`.
 */
/** Each format's value of `sluice_sample_format`, and the size of one sample. */
export declare const FORMATS: {
    u8: {
        code: number;
        bytes: number;
    };
    s16: {
        code: number;
        bytes: number;
    };
    s24: {
        code: number;
        bytes: number;
    };
    s32: {
        code: number;
        bytes: number;
    };
    f32: {
        code: number;
        bytes: number;
    };
};
/** Frames travel to and from the worklet in packets of at most this size. */
export declare const PACKET_BYTES = 32768;
