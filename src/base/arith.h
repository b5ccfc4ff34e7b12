/* Integer helpers for counting frames and time. */
#ifndef SLUICE_BASE_ARITH_H
#define SLUICE_BASE_ARITH_H

#include <stdint.h>

#define SLUICE_NS_PER_MS INT64_C(1000000)
#define SLUICE_NS_PER_SECOND INT64_C(1000000000)

static inline int32_t min_i32(int32_t a, int32_t b) {
  return a < b ? a : b;
}

static inline int32_t max_i32(int32_t a, int32_t b) {
  return a > b ? a : b;
}

static inline int64_t min_i64(int64_t a, int64_t b) {
  return a < b ? a : b;
}

static inline int64_t max_i64(int64_t a, int64_t b) {
  return a > b ? a : b;
}

static inline int32_t clamp_i32(int32_t value, int32_t low, int32_t high) {
  return max_i32(low, min_i32(value, high));
}

/* Rounds up to a multiple of `step`. */
static inline int32_t round_up(int32_t value, int32_t step) {
  return (value + step - 1) / step * step;
}

/* `b` must not be 0. */
static inline int32_t greatest_common_divisor(int32_t a, int32_t b) {
  do {
    int32_t remainder = a % b;
    a = b;
    b = remainder;
  } while (b != 0);
  return a;
}

/* Returns value * to / from, rounded towards zero. It does not overflow as long as `to * from` and the result
 * fit in 64 bits. */
static inline int64_t rescale(int64_t value, int64_t from, int64_t to) {
  return value / from * to + value % from * to / from;
}

/* How far position `to` lies after `from`, or before it if negative. Either may have wrapped around. */
static inline int64_t distance(uint64_t from, uint64_t to) {
  return (int64_t)(to - from);
}

/* The later of two positions. */
static inline uint64_t later(uint64_t a, uint64_t b) {
  return distance(a, b) > 0 ? b : a;
}

#endif
