#include "dsp/polyphase_taps.h"

#include <math.h>

#include "base/arith.h"

/* The most coefficients that an exact table may have: 160 KB, enough for 22,050 to 48,000 Hz at medium. */
#define MAX_EXACT_SIZE 40960

/* A period with fewer outputs than this is repeated until it fills whole groups. */
#define SHORT_PERIOD 32

/* The coefficient of tap number `tap` for an output that lies `fraction` of a frame after the middle tap. */
static double coefficient(const sluice_lowpass *lowpass, int32_t tap, double fraction) {
  int32_t middle = lowpass->tap_count / 2 - 1;
  return sluice_lowpass_at(lowpass, tap - middle - fraction);
}

/* The rest of each group stays zero. An output that falls on a frame needs no row for its last tap, where the
 * window is zero. */
static void fill_exact(sluice_polyphase_taps *table, const sluice_lowpass *lowpass) {
  for (int32_t output = 0; output < table->phase_count; output++) {
    int32_t lane = output % SLUICE_GROUP;
    int32_t first_row = first_tap_of(table, output) - first_tap_of(table, output - lane);
    float *column = table->rows + (ptrdiff_t)(output - lane) * table->group_rows + lane;
    double fraction = (double)(output * table->period_frames % table->phase_count) / table->phase_count;
    for (int32_t tap = 0; tap < table->tap_count - (fraction == 0); tap++) {
      column[(ptrdiff_t)(first_row + tap) * SLUICE_GROUP] = (float)coefficient(lowpass, tap, fraction);
    }
  }
}

/* Each tap's quadratic interpolates the filter at the Chebyshev nodes of its phase, which keeps its worst
 * error small. */
static void fill_interpolated(sluice_polyphase_taps *table, const sluice_lowpass *lowpass) {
  const double node = sqrt(3) / 4;
  for (int32_t phase = 0; phase < table->phase_count; phase++) {
    for (int32_t tap = 0; tap < table->tap_count; tap++) {
      double early = coefficient(lowpass, tap, (phase + 0.5 - node) / table->phase_count);
      double middle = coefficient(lowpass, tap, (phase + 0.5) / table->phase_count);
      double late = coefficient(lowpass, tap, (phase + 0.5 + node) / table->phase_count);
      int32_t lane = tap % SLUICE_TAP_STEP;
      float *terms = table->rows + (ptrdiff_t)(phase * table->tap_count + tap - lane) * SLUICE_TERMS + lane;
      terms[0] = (float)middle;
      terms[SLUICE_TAP_STEP] = (float)((late - early) / (2 * node));
      terms[(ptrdiff_t)2 * SLUICE_TAP_STEP] = (float)((late + early - 2 * middle) / (2 * node * node));
    }
  }
}

static void lay_out_exact(sluice_polyphase_taps *table, int32_t from_rate, int32_t to_rate, int32_t taps) {
  int32_t divisor = greatest_common_divisor(from_rate, to_rate);
  int32_t outputs = to_rate / divisor;
  int32_t frames = from_rate / divisor;
  int32_t repeats =
      outputs < SHORT_PERIOD ? SLUICE_GROUP / greatest_common_divisor(outputs, SLUICE_GROUP) : 1;
  /* How far a group's taps reach beyond those of its first output. See fill_exact() for the last of them. */
  int32_t stagger = ((SLUICE_GROUP - 1) * frames + outputs - 2) / outputs;
  *table = (sluice_polyphase_taps){from_rate,
                                   to_rate,
                                   taps,
                                   .phase_count = outputs * repeats,
                                   .period_frames = frames * repeats,
                                   .group_rows = round_up(taps + stagger, SLUICE_ROW_STEP),
                                   .frames_per_output = (((int64_t)frames << 32) + outputs - 1) / outputs};
}

static int64_t coefficient_count(const sluice_polyphase_taps *table) {
  return table->interpolated ? (int64_t)table->phase_count * table->tap_count * SLUICE_TERMS
                             : (int64_t)round_up(table->phase_count, SLUICE_GROUP) * table->group_rows;
}

void sluice_polyphase_taps_lay_out(sluice_polyphase_taps *table, int32_t from_rate, int32_t to_rate,
                                   const sluice_lowpass *lowpass, bool is_trimmed) {
  lay_out_exact(table, from_rate, to_rate, lowpass->tap_count);
  if (is_trimmed || coefficient_count(table) > MAX_EXACT_SIZE) {
    *table = (sluice_polyphase_taps){from_rate, to_rate, lowpass->tap_count, .interpolated = true,
                                     .phase_count = lowpass->phase_count};
  }
}

size_t sluice_polyphase_taps_row_bytes(const sluice_polyphase_taps *table) {
  return (size_t)coefficient_count(table) * sizeof(float);
}

void sluice_polyphase_taps_fill(sluice_polyphase_taps *table, const sluice_lowpass *lowpass) {
  (table->interpolated ? fill_interpolated : fill_exact)(table, lowpass);
}
