/* The resampler's coefficients: a Kaiser-windowed sinc, tabulated by where an output falls between two
 * input frames. A bank never changes once made, so any number of resamplers can share it. */
#ifndef SLUICE_DSP_FILTER_BANK_H
#define SLUICE_DSP_FILTER_BANK_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/format.h"

#define SLUICE_TAP_STEP 8    /* Every filter's length is a multiple of this. */
#define SLUICE_MAX_TRIM 0.05 /* At this much, a filter is about twice as long as with none. */

typedef struct sluice_filter_spec {
  int32_t from_rate;
  int32_t to_rate;
  sluice_quality quality;
  double max_trim; /* The quality holds while the ratio is trimmed by this fraction either way. */
} sluice_filter_spec;

/* An exact bank has one row of taps for each position that an output can have. Where those are too many,
 * or the ratio can be trimmed, an interpolated bank splits the gap into equal phases. Each then has three
 * rows a, b and c, and the taps are a + b u + c u^2, with u from -1/2 to 1/2 across the phase. */
typedef struct sluice_filter_bank {
  sluice_filter_spec spec;
  int32_t tap_count;
  int32_t phase_count;
  bool interpolated;
  _Alignas(16) float rows[];
} sluice_filter_bank;

/* Returns: a bank to release with free(), or NULL if memory ran out. */
sluice_filter_bank *sluice_filter_bank_create(const sluice_filter_spec *spec);

#endif
