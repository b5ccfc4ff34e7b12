/* The polyphase filter bank of the resampler: a Kaiser-windowed sinc low-pass, with a set of taps for each
 * phase, that is, for each position of an output between two input frames. A bank never changes once made, so
 * any number of resamplers can share it. */
#ifndef SLUICE_DSP_FILTER_BANK_H
#define SLUICE_DSP_FILTER_BANK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sluice/format.h"

#define SLUICE_TAP_STEP 8    /* Every filter's length is a multiple of this. */
#define SLUICE_GROUP 8       /* The outputs that are computed together, in SIMD lanes. */
#define SLUICE_ROW_STEP 2    /* A group's rows are a multiple of this. */
#define SLUICE_TERMS 3       /* The polynomial coefficients of an interpolated tap. */
#define SLUICE_MAX_TRIM 0.05 /* With this much trim, a filter is about twice as long as with none. */

typedef struct sluice_filter_spec {
  int32_t from_rate;
  int32_t to_rate;
  sluice_quality quality;
  double max_trim; /* The quality holds while the ratio is trimmed by this fraction either way. */
} sluice_filter_spec;

/* A bank has one of two forms.
 *
 * For a ratio L/M in lowest terms, the phases repeat after a period of L outputs and M input frames. An exact
 * bank stores the taps of each of those phases. They are arranged in groups of outputs that are computed
 * together. A group has a row for each input frame that any of its outputs reads, and the row holds that
 * frame's coefficient for each output.
 *
 * Where that would be too large, or the ratio can be trimmed, an interpolated bank divides the time between
 * two input frames into equal phases. Within a phase, each tap is the quadratic a + b u + c u^2, with u from
 * -1/2 to 1/2, as in a Farrow structure. Every SLUICE_TAP_STEP taps are stored as their a's, their b's and
 * then their c's. */
typedef struct sluice_filter_bank {
  sluice_filter_spec spec;
  int32_t tap_count;
  bool interpolated;
  int32_t phase_count;       /* In an exact bank, the outputs in a period. */
  int32_t period_frames;     /* Exact banks only: the input frames in a period. */
  int32_t group_rows;        /* Exact banks only: the rows in a group. */
  int64_t frames_per_output; /* Exact banks only. In 32.32 fixed point, rounded up. */
  _Alignas(16) float rows[];
} sluice_filter_bank;

/* Returns: how many input frames the first tap of `output` lies after that of the period's first output.
 * Fixed point avoids a division for each group, and no period is long enough for its rounding to matter. */
static inline int32_t first_tap_of(const sluice_filter_bank *bank, int32_t output) {
  return (int32_t)(output * bank->frames_per_output >> 32);
}

/* The phase accumulator counts whole ticks, so that an untrimmed ratio never drifts. An interpolated bank has
 * far finer ticks than its rates need, so that the ratio can be trimmed in small steps. */
static inline int64_t ticks_per_phase(const sluice_filter_bank *bank) {
  return bank->interpolated ? (int64_t)bank->spec.to_rate << 17 : 1;
}

/* A bank holds no pointers, so copying this many bytes makes another. */
size_t sluice_filter_bank_size(const sluice_filter_bank *bank);

/* Returns: a bank to release with free(), or NULL if memory ran out. */
sluice_filter_bank *sluice_filter_bank_create(const sluice_filter_spec *spec);

#endif
