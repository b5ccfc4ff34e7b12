#include "dsp/resampler.h"

#include <math.h>
#include <stdlib.h>

#include "base/arith.h"
#include "dsp/simd.h"

/* Long filters are summed in runs of this many taps. In one long sum, rounding alone would miss 130 dB. */
#define RUN_TAPS 128

/* An interpolated bank counts in ticks this much finer than its rates need, which leaves room to trim. */
#define TRIM_RESOLUTION (INT64_C(1) << 24)

/* Time is counted in whole ticks, so that an untrimmed ratio is exact for ever. */
struct sluice_resampler {
  const sluice_filter_bank *bank;
  int64_t ticks_per_frame; /* Per input frame. */
  int64_t nominal_step;    /* Ticks per output frame. */
  int64_t step;            /* The same, trimmed. */
  int64_t ticks;           /* How far the next output lies after its middle tap. */
  int32_t start;           /* The frame of `history` under the next output's first tap. */
  int32_t end;             /* The frames in `history`. */
  sluice_planes history;
  float taps[]; /* Room to interpolate one row. The history follows it. */
};

sluice_resampler *sluice_resampler_create(const sluice_filter_bank *bank, int32_t channel_count) {
  int32_t capacity = 2 * (bank->tap_count + SLUICE_RESAMPLER_ROOM);
  size_t floats = (size_t)bank->tap_count + (size_t)capacity * (size_t)channel_count;
  sluice_resampler *resampler = malloc(sizeof *resampler + floats * sizeof(float));
  if (resampler == NULL) {
    return NULL;
  }
  resampler->bank = bank;
  resampler->ticks_per_frame = bank->interpolated ? bank->spec.to_rate * TRIM_RESOLUTION : bank->phase_count;
  resampler->nominal_step = rescale(resampler->ticks_per_frame, bank->spec.to_rate, bank->spec.from_rate);
  resampler->step = resampler->nominal_step;
  resampler->history = (sluice_planes){resampler->taps + bank->tap_count, capacity, channel_count};
  sluice_resampler_reset(resampler);
  return resampler;
}

static int32_t middle_tap(const sluice_resampler *resampler) {
  return resampler->bank->tap_count / 2 - 1;
}

void sluice_resampler_reset(sluice_resampler *resampler) {
  resampler->ticks = 0;
  resampler->start = 0;
  resampler->end = middle_tap(resampler);
  planes_clear(resampler->history, resampler->end);
}

void sluice_resampler_set_trim(sluice_resampler *resampler, double trim) {
  double limit = resampler->bank->spec.max_trim;
  trim = isnan(trim) ? 0 : fmax(-limit, fmin(trim, limit));
  resampler->step = resampler->nominal_step + (int64_t)((double)resampler->nominal_step * trim);
}

int32_t sluice_resampler_demand(const sluice_resampler *resampler, int32_t frame_count) {
  if (frame_count == 0) {
    return 0;
  }
  int64_t advance = (resampler->ticks + (frame_count - 1) * resampler->step) / resampler->ticks_per_frame;
  return max_i32(0, resampler->start + (int32_t)advance + resampler->bank->tap_count - resampler->end);
}

int32_t sluice_resampler_backlog(const sluice_resampler *resampler) {
  int32_t frames_ahead = resampler->end - resampler->start - middle_tap(resampler);
  int64_t ticks_ahead = frames_ahead * resampler->ticks_per_frame - resampler->ticks;
  return (int32_t)((ticks_ahead + resampler->step - 1) / resampler->step);
}

int32_t sluice_resampler_push(sluice_resampler *resampler, sluice_planes from, int32_t frame_count) {
  sluice_planes history = resampler->history;
  if (frame_count > history.stride - resampler->end) {
    resampler->end -= resampler->start;
    planes_copy(history, planes_from(history, resampler->start), resampler->end);
    resampler->start = 0;
  }
  int32_t count = min_i32(frame_count, history.stride - resampler->end);
  planes_copy(planes_from(history, resampler->end), from, count);
  resampler->end += count;
  return count;
}

static const float *interpolate_taps(sluice_resampler *resampler, double position) {
  ptrdiff_t count = resampler->bank->tap_count;
  int32_t phase = (int32_t)position;
  float u = (float)(position - phase - 0.5);
  const float *a = resampler->bank->rows + 3 * count * phase;
  const float *b = a + count;
  const float *c = b + count;
  for (ptrdiff_t tap = 0; tap < count; tap += LANES) {
    store4(resampler->taps + tap, load4(a + tap) + u * (load4(b + tap) + u * load4(c + tap)));
  }
  return resampler->taps;
}

/* Makes one frame of `width` channels, 1 or 2. A pair shares each load of the taps. */
static inline __attribute__((always_inline)) void convolve(const float *taps, int32_t tap_count,
                                                           int32_t width, const float *from,
                                                           ptrdiff_t from_stride, float *to,
                                                           ptrdiff_t to_stride) {
  f32x4 totals[2] = {{0}};
  for (int32_t tap = 0; tap < tap_count;) {
    f32x4 early[2] = {{0}};
    f32x4 late[2] = {{0}};
    for (int32_t run_end = min_i32(tap + RUN_TAPS, tap_count); tap < run_end; tap += SLUICE_TAP_STEP) {
      for (int32_t side = 0; side < width; side++) {
        early[side] += load4(taps + tap) * load4(from + side * from_stride + tap);
        late[side] += load4(taps + tap + LANES) * load4(from + side * from_stride + tap + LANES);
      }
    }
    for (int32_t side = 0; side < width; side++) {
      totals[side] += early[side] + late[side];
    }
  }
  for (int32_t side = 0; side < width; side++) {
    to[side * to_stride] = sum4(totals[side]);
  }
}

static inline void filter_frame(const float *taps, int32_t tap_count, sluice_planes from, sluice_planes to) {
  int32_t channel = 0;
  for (; channel + 2 <= from.channel_count; channel += 2) {
    convolve(taps, tap_count, 2, plane(from, channel), from.stride, plane(to, channel), to.stride);
  }
  if (channel < from.channel_count) {
    convolve(taps, tap_count, 1, plane(from, channel), 0, plane(to, channel), 0);
  }
}

int32_t sluice_resampler_pull(sluice_resampler *resampler, sluice_planes to, int32_t frame_count) {
  const sluice_filter_bank *bank = resampler->bank;
  const int64_t ticks_per_frame = resampler->ticks_per_frame;
  const int32_t step_frames = (int32_t)(resampler->step / ticks_per_frame);
  const int64_t step_ticks = resampler->step % ticks_per_frame;
  const double phases_per_tick = bank->phase_count / (double)ticks_per_frame;

  int32_t made = 0;
  for (; made < frame_count && resampler->start + bank->tap_count <= resampler->end; made++) {
    const float *taps = bank->interpolated
                            ? interpolate_taps(resampler, (double)resampler->ticks * phases_per_tick)
                            : bank->rows + resampler->ticks * bank->tap_count;
    filter_frame(taps, bank->tap_count, planes_from(resampler->history, resampler->start),
                 planes_from(to, made));
    resampler->start += step_frames;
    resampler->ticks += step_ticks;
    if (resampler->ticks >= ticks_per_frame) {
      resampler->ticks -= ticks_per_frame;
      resampler->start++;
    }
  }
  return made;
}
