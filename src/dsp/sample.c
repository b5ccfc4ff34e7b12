#include "dsp/sample.h"

#include "dsp/simd.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "samples are read in the machine's byte order");

#define ALWAYS_INLINE static inline __attribute__((always_inline))

void sluice_samples_silence(sluice_sample_format format, void *samples, size_t count) {
  memset(samples, format == SLUICE_SAMPLE_U8 ? 128 : 0, count * sluice_sample_size(format));
}

/* NaN fails the comparison too. */
static inline f32x4 silence_garbage(f32x4 value) {
  return (f32x4)((i32x4)value & (abs4(value) < 0x1p96F));
}

static inline f32x4 to_float(i32x4 value, float full_scale) {
  return __builtin_convertvector(value, f32x4) * (1 / full_scale);
}

/* Scales, rounds and clips to -full_scale..full_scale - 1. */
static inline i32x4 to_integer(f32x4 value, float full_scale) {
  value = silence_garbage(value) * full_scale;

  /* From 2^23 on, a float has no bits left for a fraction, so adding that much rounds. */
  f32x4 shift = (f32x4)(((i32x4)value & INT32_MIN) | (i32x4)splat4(0x1p23F));
  value = select4(abs4(value) < 0x1p23F, (value + shift) - shift, value);

  /* The top is clipped as an integer, because no float equals 2^31 - 1. */
  i32x4 too_high = value >= full_scale;
  value = select4(too_high | (value < -full_scale), splat4(-full_scale), value);
  return __builtin_convertvector(value, i32x4) ^ too_high;
}

ALWAYS_INLINE f32x4 decode4(sluice_sample_format format, const uint8_t *from) {
  switch (format) {
  case SLUICE_SAMPLE_U8: {
    u8x4 narrow;
    memcpy(&narrow, from, sizeof narrow);
    return to_float(__builtin_convertvector(narrow, i32x4) - 128, 0x1p7F);
  }
  case SLUICE_SAMPLE_S16: {
    i16x4 narrow;
    memcpy(&narrow, from, sizeof narrow);
    return to_float(__builtin_convertvector(narrow, i32x4), 0x1p15F);
  }
  case SLUICE_SAMPLE_S24: {
    /* Four samples lie across three words. Each moves to the top of its lane. */
    uint32_t words[3];
    memcpy(words, from, sizeof words);
    i32x4 wide = {(int32_t)(words[0] << 8), (int32_t)(words[0] >> 16 | words[1] << 16),
                  (int32_t)(words[1] >> 8 | words[2] << 24), (int32_t)words[2]};
    return to_float(wide >> 8, 0x1p23F);
  }
  case SLUICE_SAMPLE_S32:
    return to_float((i32x4)load4(from), 0x1p31F);
  default:
    return silence_garbage(load4(from));
  }
}

ALWAYS_INLINE void encode4(sluice_sample_format format, f32x4 value, uint8_t *to) {
  switch (format) {
  case SLUICE_SAMPLE_U8: {
    u8x4 narrow = __builtin_convertvector(to_integer(value, 0x1p7F) + 128, u8x4);
    memcpy(to, &narrow, sizeof narrow);
    break;
  }
  case SLUICE_SAMPLE_S16: {
    i16x4 narrow = __builtin_convertvector(to_integer(value, 0x1p15F), i16x4);
    memcpy(to, &narrow, sizeof narrow);
    break;
  }
  case SLUICE_SAMPLE_S24: {
    i32x4 wide = to_integer(value, 0x1p23F) & 0xFFFFFF;
    uint32_t words[3] = {(uint32_t)wide[0] | (uint32_t)wide[1] << 24,
                         (uint32_t)wide[1] >> 8 | (uint32_t)wide[2] << 16,
                         (uint32_t)wide[2] >> 16 | (uint32_t)wide[3] << 8};
    memcpy(to, words, sizeof words);
    break;
  }
  case SLUICE_SAMPLE_S32:
    store4(to, (f32x4)to_integer(value, 0x1p31F));
    break;
  default:
    store4(to, silence_garbage(value));
  }
}

/* The last few samples of a run go through the same kernel, by way of a padded copy. */
ALWAYS_INLINE void decode_run(sluice_sample_format format, const uint8_t *from, float *to, size_t count) {
  size_t size = sluice_sample_size(format);
  for (; count >= LANES; count -= LANES, from += LANES * size, to += LANES) {
    store4(to, decode4(format, from));
  }
  if (count > 0) {
    uint8_t padded[sizeof(f32x4)] = {0};
    memcpy(padded, from, count * size);
    f32x4 value = decode4(format, padded);
    memcpy(to, &value, count * sizeof(float));
  }
}

ALWAYS_INLINE void encode_run(sluice_sample_format format, const float *from, uint8_t *to, size_t count) {
  size_t size = sluice_sample_size(format);
  for (; count >= LANES; count -= LANES, from += LANES, to += LANES * size) {
    encode4(format, load4(from), to);
  }
  if (count > 0) {
    f32x4 value = {0};
    uint8_t padded[sizeof(f32x4)];
    memcpy(&value, from, count * sizeof(float));
    encode4(format, value, padded);
    memcpy(to, padded, count * size);
  }
}

/* Calls `run` with a constant format, so that each format gets a loop with no branch in it. */
#define SPECIALIZE(run, format, ...)                                                                         \
  switch (format) {                                                                                          \
  case SLUICE_SAMPLE_U8:                                                                                     \
    run(SLUICE_SAMPLE_U8, __VA_ARGS__);                                                                      \
    break;                                                                                                   \
  case SLUICE_SAMPLE_S16:                                                                                    \
    run(SLUICE_SAMPLE_S16, __VA_ARGS__);                                                                     \
    break;                                                                                                   \
  case SLUICE_SAMPLE_S24:                                                                                    \
    run(SLUICE_SAMPLE_S24, __VA_ARGS__);                                                                     \
    break;                                                                                                   \
  case SLUICE_SAMPLE_S32:                                                                                    \
    run(SLUICE_SAMPLE_S32, __VA_ARGS__);                                                                     \
    break;                                                                                                   \
  default:                                                                                                   \
    run(SLUICE_SAMPLE_F32, __VA_ARGS__);                                                                     \
    break;                                                                                                   \
  }

void sluice_samples_decode(sluice_sample_format format, const void *from, float *to, size_t count) {
  SPECIALIZE(decode_run, format, from, to, count)
}

void sluice_samples_encode(sluice_sample_format format, const float *from, void *to, size_t count) {
  SPECIALIZE(encode_run, format, from, to, count)
}
