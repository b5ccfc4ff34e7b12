/* Four-lane vectors. The compiler turns them into SIMD128, SSE or NEON. */
#ifndef SLUICE_DSP_SIMD_H
#define SLUICE_DSP_SIMD_H

#include <stdint.h>
#include <string.h>

#define LANES 4

/* For a kernel with a constant argument, so that each value of it gets a loop with no branch inside. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef float f32x4 __attribute__((vector_size(16)));
typedef int32_t i32x4 __attribute__((vector_size(16))); /* A comparison gives -1 or 0 in each lane. */
typedef uint32_t u32x4 __attribute__((vector_size(16)));
typedef uint16_t u16x4 __attribute__((vector_size(8)));
typedef int16_t i16x4 __attribute__((vector_size(8)));
typedef uint8_t u8x4 __attribute__((vector_size(4)));

/* Picks four of the eight lanes of `a` and `b`. */
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (i32x4){__VA_ARGS__})
#endif

/* Loads and stores need no alignment. */
static inline f32x4 load4(const void *from) {
  f32x4 value;
  memcpy(&value, from, sizeof value);
  return value;
}

static inline void store4(void *to, f32x4 value) {
  memcpy(to, &value, sizeof value);
}

static inline f32x4 splat4(float value) {
  return (f32x4){value, value, value, value};
}

/* first, first - 1, first - 2, first - 3 */
static inline f32x4 countdown4(int32_t first) {
  return splat4((float)first) - (f32x4){0, 1, 2, 3};
}

static inline f32x4 select4(i32x4 mask, f32x4 if_set, f32x4 if_clear) {
  return (f32x4)((mask & (i32x4)if_set) | (~mask & (i32x4)if_clear));
}

static inline f32x4 abs4(f32x4 value) {
  return (f32x4)((i32x4)value & INT32_MAX);
}

static inline float sum4(f32x4 value) {
  f32x4 pairs = value + SHUFFLE(value, value, 2, 3, 0, 1);
  return pairs[0] + pairs[1];
}

#endif
