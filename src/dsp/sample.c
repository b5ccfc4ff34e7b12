#include "dsp/sample.h"

#include "dsp/g711.h"
#include "dsp/simd.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "samples are read in the machine's byte order");

void sluice_samples_silence(sluice_sample_format format, void *samples, size_t count) {
  int byte = format == SLUICE_SAMPLE_U8      ? 128
             : format == SLUICE_SAMPLE_MULAW ? MULAW_SILENCE
             : format == SLUICE_SAMPLE_ALAW  ? ALAW_SILENCE
                                             : 0;
  memset(samples, byte, count * sluice_sample_size(format));
}

/* NaN fails the comparison too. */
static inline f32x4 silence_garbage(f32x4 value) {
  return (f32x4)((i32x4)value & (abs4(value) < SLUICE_GARBAGE_LEVEL));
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
    /* Each moves to the top of its lane. LLVM would convert 16-bit lanes one at a time. */
    u16x4 narrow;
    memcpy(&narrow, from, sizeof narrow);
    return to_float((i32x4)(__builtin_convertvector(narrow, u32x4) << 16), 0x1p31F);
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

ALWAYS_INLINE void decode_run(sluice_sample_format format, const uint8_t *from, float *to, size_t count) {
  for (; count > 0; count -= LANES, from += LANES * sluice_sample_size(format), to += LANES) {
    store4(to, decode4(format, from));
  }
}

ALWAYS_INLINE void encode_run(sluice_sample_format format, const float *from, uint8_t *to, size_t count) {
  for (; count > 0; count -= LANES, from += LANES, to += LANES * sluice_sample_size(format)) {
    encode4(format, load4(from), to);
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

/* The two laws share one loop, since telephone rates are low. */
static bool is_g711(sluice_sample_format format) {
  return format == SLUICE_SAMPLE_MULAW || format == SLUICE_SAMPLE_ALAW;
}

static void decode_vectors(sluice_sample_format format, const uint8_t *from, float *to, size_t count) {
  if (!is_g711(format)) {
    SPECIALIZE(decode_run, format, from, to, count)
    return;
  }
  for (size_t index = 0; index < count; index += LANES) {
    u8x4 codes;
    memcpy(&codes, from + index, sizeof codes);
    store4(to + index, g711_expand(format == SLUICE_SAMPLE_ALAW, __builtin_convertvector(codes, i32x4)));
  }
}

static void encode_vectors(sluice_sample_format format, const float *from, uint8_t *to, size_t count) {
  if (!is_g711(format)) {
    SPECIALIZE(encode_run, format, from, to, count)
    return;
  }
  for (size_t index = 0; index < count; index += LANES) {
    u8x4 codes = __builtin_convertvector(
        g711_compress(format == SLUICE_SAMPLE_ALAW, silence_garbage(load4(from + index))), u8x4);
    memcpy(to + index, &codes, sizeof codes);
  }
}

/* The last few samples of a run go through the same kernel, by way of a padded copy. */
void sluice_samples_decode(sluice_sample_format format, const void *from, float *to, size_t count) {
  size_t rest = count % LANES;
  size_t whole = count - rest;
  decode_vectors(format, from, to, whole);
  if (rest > 0) {
    size_t size = sluice_sample_size(format);
    uint8_t stored[sizeof(f32x4)] = {0};
    float floats[LANES];
    memcpy(stored, (const uint8_t *)from + whole * size, rest * size);
    decode_vectors(format, stored, floats, LANES);
    memcpy(to + whole, floats, rest * sizeof(float));
  }
}

void sluice_samples_encode(sluice_sample_format format, const float *from, void *to, size_t count) {
  size_t rest = count % LANES;
  size_t whole = count - rest;
  encode_vectors(format, from, to, whole);
  if (rest > 0) {
    size_t size = sluice_sample_size(format);
    uint8_t stored[sizeof(f32x4)];
    float floats[LANES] = {0};
    memcpy(floats, from + whole, rest * sizeof(float));
    encode_vectors(format, floats, stored, LANES);
    memcpy((uint8_t *)to + whole * size, stored, rest * size);
  }
}

ALWAYS_INLINE int32_t decode_stereo_run(sluice_sample_format format, const uint8_t *from, float *left,
                                        float *right, int32_t frame_count) {
  size_t half = LANES * sluice_sample_size(format);
  int32_t whole = frame_count - frame_count % LANES;
  for (const float *end = left + whole; left != end; left += LANES, right += LANES, from += 2 * half) {
    f32x4 early = decode4(format, from);
    f32x4 late = decode4(format, from + half);
    store4(left, SHUFFLE(early, late, 0, 2, 4, 6));
    store4(right, SHUFFLE(early, late, 1, 3, 5, 7));
  }
  return whole;
}

int32_t sluice_samples_decode_stereo(sluice_sample_format format, const void *from, float *left, float *right,
                                     int32_t frame_count) {
  switch (format) {
  case SLUICE_SAMPLE_S16:
    return decode_stereo_run(SLUICE_SAMPLE_S16, from, left, right, frame_count);
  case SLUICE_SAMPLE_F32:
    return decode_stereo_run(SLUICE_SAMPLE_F32, from, left, right, frame_count);
  default:
    return 0;
  }
}
