/** @typedef {'u8' | 's16' | 's24' | 's32' | 'f32'} SampleFormat Little-endian. `s24` is packed in three bytes. */
export type SampleFormat = 'u8' | 's16' | 's24' | 's32' | 'f32';
/** Each one's number in C, and its size. */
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
/** Frames travel in pieces of at most this size. */
export declare const PIECE_BYTES = 32768;
