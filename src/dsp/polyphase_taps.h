/* The table of a polyphase filter: a set of taps for each phase, that is, for each position of an output
 * between two input frames. */
#ifndef SLUICE_DSP_POLYPHASE_TAPS_H
#define SLUICE_DSP_POLYPHASE_TAPS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dsp/lowpass.h"

#define SLUICE_GROUP 8    /* The outputs that are computed together, in SIMD lanes. */
#define SLUICE_ROW_STEP 2 /* A group's rows are a multiple of this. */
#define SLUICE_TERMS 3    /* The polynomial coefficients of an interpolated tap. */

/* A table has one of two forms.
 *
 * For a ratio L/M in lowest terms, the phases repeat after a period of L outputs and M input frames. An exact
 * table stores the taps of each of those phases. They are arranged in groups of outputs that are computed
 * together. A group has a row for each input frame that any of its outputs reads, and the row holds that
 * frame's coefficient for each output.
 *
 * Where that would be too large, or the ratio can be trimmed, an interpolated table divides the time between
 * two input frames into equal phases. Within a phase, each tap is the quadratic a + b u + c u^2, with u from
 * -1/2 to 1/2, as in a Farrow structure. Every SLUICE_TAP_STEP taps are stored as their a's, their b's and
 * then their c's. */
typedef struct sluice_polyphase_taps {
  int32_t from_rate;
  int32_t to_rate;
  int32_t tap_count;
  bool interpolated;
  int32_t phase_count;       /* In an exact table, the outputs in a period. */
  int32_t period_frames;     /* Exact tables only: the input frames in a period. */
  int32_t group_rows;        /* Exact tables only: the rows in a group. */
  int64_t frames_per_output; /* Exact tables only. In 32.32 fixed point, rounded up. */
  _Alignas(16) float rows[];
} sluice_polyphase_taps;

/* Returns: how many input frames the first tap of `output` lies after that of the period's first output.
 * Fixed point avoids a division for each group, and no period is long enough for its rounding to matter. */
static inline int32_t first_tap_of(const sluice_polyphase_taps *table, int32_t output) {
  return (int32_t)(output * table->frames_per_output >> 32);
}

/* The phase accumulator counts whole ticks, so that an untrimmed ratio never drifts. An interpolated table
 * has far finer ticks than its rates need, so that the ratio can be trimmed in small steps. */
static inline int64_t ticks_per_phase(const sluice_polyphase_taps *table) {
  return table->interpolated ? (int64_t)table->to_rate << 17 : 1;
}

/* Sets all of a table but its rows. */
void sluice_polyphase_taps_lay_out(sluice_polyphase_taps *table, int32_t from_rate, int32_t to_rate,
                                   const sluice_lowpass *lowpass, bool is_trimmed);

size_t sluice_polyphase_taps_row_bytes(const sluice_polyphase_taps *table);

/* The rows must follow the table in memory, and be zeroed. */
void sluice_polyphase_taps_fill(sluice_polyphase_taps *table, const sluice_lowpass *lowpass);

#endif
