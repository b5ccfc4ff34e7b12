/* Each loop handles two channels at once, so that they share the loads of the coefficients. `width` is 2 for
 * such a pair, and 1 for a channel that is left over.
 *
 * V8 emits all the loads of a loop iteration before any of its arithmetic, so an iteration loads no more
 * vectors than x86 has registers for. */
#include "dsp/convolve.h"

#include "base/arith.h"
#include "dsp/simd.h"

/* Interpolated taps are summed in partial sums of this many. In one long sum, rounding error alone would
 * break the promise of 130 dB. */
#define PARTIAL_SUM_TAPS 128

/* Sums stay in registers only if this is unrolled, which a build for size would not do. */
#define FOR_EACH_CHANNEL(channel, width)                                                                     \
  _Pragma("GCC unroll 2") for (int32_t channel = 0; (channel) < (width); (channel)++)

/* Eight floats: the accumulators of a group of outputs, or eight neighbouring taps. */
typedef struct f32x8 {
  f32x4 low;
  f32x4 high;
} f32x8;

_Static_assert(SLUICE_GROUP == 2 * LANES, "a row is two vectors");
_Static_assert(SLUICE_ROW_STEP == 2, "a pass adds two rows");
_Static_assert(SLUICE_TAP_STEP == 2 * LANES, "a step of taps is two vectors");

/* Multiplies two input frames of one channel by their rows of coefficients, and adds them to a group's
 * sums. */
ALWAYS_INLINE f32x8 add_rows(f32x8 sums, const float *rows, const float *frames) {
  const float *next = rows + SLUICE_GROUP;
  return (f32x8){sums.low + (load4(rows) * frames[0] + load4(next) * frames[1]),
                 sums.high + (load4(rows + LANES) * frames[0] + load4(next + LANES) * frames[1])};
}

/* Sums the rows between two bounds, from `first` towards `last`. `direction` is 1 if that is up, or -1. */
ALWAYS_INLINE void sweep(int32_t width, ptrdiff_t direction, const float *rows, ptrdiff_t first,
                         ptrdiff_t last, sluice_planes from, f32x8 *sums) {
  const ptrdiff_t step = direction * SLUICE_ROW_STEP;
  const ptrdiff_t lowest = first + (direction < 0 ? step : 0);
  const float *left = plane(from, 0) + lowest;
  const float *right = plane(from, width - 1) + lowest;
  const float *end = left + (last - first);
  rows += lowest * SLUICE_GROUP;
  do {
    sums[0] = add_rows(sums[0], rows, left);
    if (width == 2) {
      sums[1] = add_rows(sums[1], rows, right);
    }
    rows += step * SLUICE_GROUP;
    left += step;
    right += step;
  } while (left != end);
}

/* The sums run from each end of the filter to its middle. The large terms then come last, which keeps the
 * rounding error small. */
ALWAYS_INLINE void make_groups(int32_t width, const sluice_polyphase_taps *table, int32_t first,
                               int32_t group_count, sluice_planes from, sluice_planes to) {
  const int32_t row_count = table->group_rows;
  const int32_t middle = row_count / (2 * SLUICE_ROW_STEP) * SLUICE_ROW_STEP;
  int32_t phase = first % table->phase_count;
  from = planes_from(from, first / table->phase_count * table->period_frames);
  for (; group_count > 0; group_count--, to = planes_from(to, SLUICE_GROUP)) {
    const float *rows = table->rows + (ptrdiff_t)phase * row_count;
    sluice_planes frames = planes_from(from, first_tap_of(table, phase));
    f32x8 early[2] = {0};
    f32x8 late[2] = {0};
    sweep(width, 1, rows, 0, middle, frames, early);
    sweep(width, -1, rows, row_count, middle, frames, late);
    FOR_EACH_CHANNEL(channel, width) {
      store4(plane(to, channel), early[channel].low + late[channel].low);
      store4(plane(to, channel) + LANES, early[channel].high + late[channel].high);
    }
    phase += SLUICE_GROUP;
    if (phase >= table->phase_count) {
      phase = 0;
      from = planes_from(from, table->period_frames);
    }
  }
}

void sluice_convolve_groups(const sluice_polyphase_taps *table, int32_t first, int32_t group_count,
                            const sluice_planes *from, const sluice_planes *to) {
  int32_t done = 0;
  for (; done + 2 <= to->channel_count; done += 2) {
    make_groups(2, table, first, group_count, planes_after(*from, done), planes_after(*to, done));
  }
  if (done < to->channel_count) {
    make_groups(1, table, first, group_count, planes_after(*from, done), planes_after(*to, done));
  }
}

ALWAYS_INLINE f32x4 interpolate(const float *a, float u) {
  const float *b = a + SLUICE_TAP_STEP;
  const float *c = b + SLUICE_TAP_STEP;
  return load4(a) + u * (load4(b) + u * load4(c));
}

ALWAYS_INLINE void make_frame(int32_t width, const float *terms, int32_t tap_count, float u,
                              sluice_planes from, sluice_planes to) {
  const float *frames[2] = {plane(from, 0), plane(from, width - 1)};
  f32x4 totals[2] = {0};
  do {
    const float *end = frames[0] + min_i32(tap_count, PARTIAL_SUM_TAPS);
    f32x4 sums[2] = {0};
    do {
      f32x8 taps = {interpolate(terms, u), interpolate(terms + LANES, u)};
      terms += (ptrdiff_t)SLUICE_TAP_STEP * SLUICE_TERMS;
      FOR_EACH_CHANNEL(channel, width) {
        sums[channel] += taps.low * load4(frames[channel]) + taps.high * load4(frames[channel] + LANES);
        frames[channel] += SLUICE_TAP_STEP;
      }
    } while (frames[0] != end);
    FOR_EACH_CHANNEL(channel, width) {
      totals[channel] += sums[channel];
    }
    tap_count -= PARTIAL_SUM_TAPS;
  } while (tap_count > 0);
  FOR_EACH_CHANNEL(channel, width) {
    *plane(to, channel) = sum4(totals[channel]);
  }
}

ALWAYS_INLINE sluice_span add_spans(sluice_span a, sluice_span b, int32_t phase_count, int64_t phase_ticks) {
  int32_t next_phase = a.ticks + b.ticks >= phase_ticks;
  int32_t next_frame = a.phases + b.phases + next_phase >= phase_count;
  return (sluice_span){a.frames + b.frames + next_frame,
                       a.phases + b.phases + next_phase - next_frame * phase_count,
                       a.ticks + b.ticks - next_phase * phase_ticks};
}

ALWAYS_INLINE void make_frames(int32_t width, const sluice_polyphase_taps *table, sluice_span at,
                               sluice_span step, int32_t frame_count, sluice_planes from, sluice_planes to) {
  const int32_t tap_count = table->tap_count;
  const int32_t phase_count = table->phase_count;
  const int64_t phase_ticks = ticks_per_phase(table);
  const float tick = 1 / (float)phase_ticks;
  for (int32_t made = 0; made < frame_count; made++) {
    make_frame(width, table->rows + (ptrdiff_t)at.phases * tap_count * SLUICE_TERMS, tap_count,
               (float)at.ticks * tick - 0.5F, planes_from(from, at.frames), planes_from(to, made));
    at = add_spans(at, step, phase_count, phase_ticks);
  }
}

void sluice_convolve_frames(const sluice_polyphase_taps *table, sluice_span start, sluice_span step,
                            int32_t frame_count, sluice_planes from, sluice_planes to) {
  for (; to.channel_count >= 2; from = planes_after(from, 2), to = planes_after(to, 2)) {
    make_frames(2, table, start, step, frame_count, from, to);
  }
  if (to.channel_count > 0) {
    make_frames(1, table, start, step, frame_count, from, to);
  }
}
