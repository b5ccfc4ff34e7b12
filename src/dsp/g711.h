/* The two companding laws of ITU-T G.711, which telephony uses.
 *
 * A code is a small floating-point number: a sign, an exponent of three bits and a mantissa of four. So a
 * magnitude becomes a code by keeping the top bits of its float. Mu-law measures in steps of 1/8192 and adds
 * a bias of 33, so that even silence has an exponent. A-law measures in steps of 1/4096, and is linear
 * below 32. Each inverts some bits on the wire, so that silence is not a run of zeros. */
#ifndef SLUICE_DSP_G711_H
#define SLUICE_DSP_G711_H

#include <stdbool.h>

#include "dsp/simd.h"

/* The codes of the smallest positive level, which is also the pattern of inverted bits. */
#define MULAW_SILENCE 0xFF
#define ALAW_SILENCE 0xD5

/* The shift that leaves a float's exponent and four bits of its mantissa, and what that leaves of 32. */
#define G711_SHIFT 19
#define G711_BITS_OF_32 ((127 + 5) << 4)

/* A code stands for the middle of its interval. */
static inline f32x4 g711_expand(bool is_alaw, i32x4 code) {
  code ^= is_alaw ? ALAW_SILENCE : MULAW_SILENCE;
  i32x4 step = code & 0x7F;
  i32x4 is_linear = step < (is_alaw ? 16 : 0);
  step += G711_BITS_OF_32 - (~is_linear & (is_alaw ? 16 : 0));
  f32x4 magnitude = (f32x4)(step << G711_SHIFT | 1 << (G711_SHIFT - 1));
  magnitude =
      is_alaw ? select4(is_linear, magnitude - 32, magnitude) * 0x1p-12F : (magnitude - 33) * 0x1p-13F;
  return select4(code > 0x7F, 0 - magnitude, magnitude);
}

/* `value` must be finite. It is clipped. */
static inline i32x4 g711_compress(bool is_alaw, f32x4 value) {
  f32x4 magnitude = is_alaw ? abs4(value) * 0x1p12F : abs4(value) * 0x1p13F + 33;
  i32x4 is_linear = magnitude < 32;
  i32x4 step = ((i32x4)select4(is_linear, magnitude + 32, magnitude) >> G711_SHIFT) - G711_BITS_OF_32;
  step += ~is_linear & (is_alaw ? 16 : 0);
  step = (step | (step > 0x7F)) & 0x7F;
  return (step | ((value < 0) & 0x80)) ^ (is_alaw ? ALAW_SILENCE : MULAW_SILENCE);
}

#endif
