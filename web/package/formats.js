/** @typedef {'u8' | 's16' | 's24' | 's32' | 'f32'} SampleFormat Little-endian. `s24` is packed in three bytes. */

/** Each one's number in C, and its size. */
export const FORMATS = {
  u8: { code: 256, bytes: 1 },
  s16: { code: 1, bytes: 2 },
  s24: { code: 3, bytes: 3 },
  s32: { code: 4, bytes: 4 },
  f32: { code: 2, bytes: 4 },
};

/** Frames travel in pieces of at most this size. */
export const PIECE_BYTES = 32768;
