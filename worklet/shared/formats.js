/**
 * @typedef {'u8' | 's16' | 's24' | 's32' | 'f32' | 'mulaw' | 'alaw'} SampleFormat Little-endian. `s24` is packed in three
 *   bytes, and the last two are G.711.
 */

/**
 * @typedef {ReturnType<Uint8Array['slice']>} Bytes A Uint8Array whose buffer is not shared, which is what WebSocket and
 *   Blob take. TypeScript before 5.7 cannot read the plain name of that type, `Uint8Array<ArrayBuffer>`.
 */

/** Each format's value of `sluice_sample_format`, the size of one sample, and its format tag in a WAV file. */
export const FORMATS = {
  u8: { code: 256, bytes: 1, wavTag: 1 },
  s16: { code: 1, bytes: 2, wavTag: 1 },
  s24: { code: 3, bytes: 3, wavTag: 1 },
  s32: { code: 4, bytes: 4, wavTag: 1 },
  f32: { code: 2, bytes: 4, wavTag: 3 },
  mulaw: { code: 257, bytes: 1, wavTag: 7 },
  alaw: { code: 258, bytes: 1, wavTag: 6 },
};

/** Frames travel to and from the worklet in packets of at most this size. */
export const PACKET_BYTES = 32768;
