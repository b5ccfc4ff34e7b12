/* The resampler's coefficients: a Kaiser-windowed sinc, tabulated by where an output falls between two
 * input frames. A bank never changes once made, so any number of resamplers can share it. */
#ifndef SLUICE_DSP_FILTER_BANK_H
#define SLUICE_DSP_FILTER_BANK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sluice/format.h"

#define SLUICE_TAP_STEP 8    /* Every filter's length is a multiple of this. */
#define SLUICE_GROUP 8       /* The outputs in a group. */
#define SLUICE_ROW_STEP 2    /* A group's rows are a multiple of this. */
#define SLUICE_TERMS 3       /* Those of an interpolated tap. */
#define SLUICE_MAX_TRIM 0.05 /* At this much, a filter is about twice as long as with none. */

typedef struct sluice_filter_spec {
  int32_t from_rate;
  int32_t to_rate;
  sluice_quality quality;
  double max_trim; /* The quality holds while the ratio is trimmed by this fraction either way. */
} sluice_filter_spec;

/* An exact bank has the taps of each output in a period, after which the positions repeat. It holds them in
 * groups of outputs that are made side by side. A group has a row for each input frame that any of them
 * reads, with that frame's weight in each of the outputs.
 *
 * Where that would be too large, or the ratio can be trimmed, an interpolated bank splits the gap into equal
 * phases. A tap is then a + b u + c u^2, with u from -1/2 to 1/2 across the phase. Each step of taps has its
 * a's, its b's and then its c's. */
typedef struct sluice_filter_bank {
  sluice_filter_spec spec;
  int32_t tap_count;
  bool interpolated;
  int32_t phase_count;   /* In an exact bank, the outputs in a period. */
  int32_t period_frames; /* Exact only: the input frames in a period, */
  int32_t group_rows;    /* the rows in a group, */
  int64_t pace;          /* and the input frames to an output, times 2^32 and rounded up. */
  _Alignas(16) float rows[];
} sluice_filter_bank;

/* For an output in an exact bank's period. No period is so long that the rounding of `pace` shows, and a
 * division would hold up each group.
 * Returns: how many frames after the period's first output this one has its first tap. */
static inline int32_t first_tap_of(const sluice_filter_bank *bank, int32_t output) {
  return (int32_t)(output * bank->pace >> 32);
}

/* Time is counted in whole ticks, so that an untrimmed ratio is exact for ever. An interpolated bank has far
 * more than its rates need, which leaves room to trim. */
static inline int64_t ticks_per_phase(const sluice_filter_bank *bank) {
  return bank->interpolated ? (int64_t)bank->spec.to_rate << 17 : 1;
}

/* A bank holds no pointers, so copying this many bytes makes another. */
size_t sluice_filter_bank_size(const sluice_filter_bank *bank);

/* Returns: a bank to release with free(), or NULL if memory ran out. */
sluice_filter_bank *sluice_filter_bank_create(const sluice_filter_spec *spec);

#endif
