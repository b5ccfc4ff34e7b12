#include "dsp/resampler.h"

#include <math.h>
#include <stdlib.h>

#include "base/arith.h"
#include "dsp/convolve.h"

struct sluice_resampler {
  const sluice_filter_bank *bank;
  int64_t ticks_per_frame; /* Per input frame. */
  int64_t nominal_step;    /* Ticks per output frame. */
  int64_t step;            /* The same, trimmed. */
  int64_t ticks;           /* The phase accumulator: how far the next output lies after its middle tap. */
  int32_t phase;           /* The next output's index in the period of an exact bank. */
  int32_t start;           /* The frame of `history` under the next output's first tap. */
  int32_t end;             /* The frames in `history`. */
  sluice_planes history;
  float memory[];
};

/* A whole group is computed even if only some of its outputs are wanted. It then reads a little before
 * `start` or after `end`, where the wanted outputs have zero coefficients. So the history has margins, and is
 * never uninitialised. */
sluice_resampler *sluice_resampler_create(const sluice_filter_bank *bank, int32_t channel_count) {
  int32_t capacity = 2 * (bank->tap_count + SLUICE_RESAMPLER_ROOM);
  int32_t margin = bank->interpolated ? 0 : bank->group_rows - bank->tap_count + 1;
  size_t floats = (size_t)capacity * (size_t)channel_count + 2 * (size_t)margin;
  sluice_resampler *resampler = calloc(1, sizeof *resampler + floats * sizeof(float));
  if (resampler == NULL) {
    return NULL;
  }
  resampler->bank = bank;
  resampler->ticks_per_frame = bank->phase_count * ticks_per_phase(bank);
  resampler->nominal_step = rescale(resampler->ticks_per_frame, bank->spec.to_rate, bank->spec.from_rate);
  resampler->step = resampler->nominal_step;
  resampler->history = (sluice_planes){resampler->memory + margin, capacity, channel_count};
  sluice_resampler_reset(resampler);
  return resampler;
}

static int32_t middle_tap(const sluice_resampler *resampler) {
  return resampler->bank->tap_count / 2 - 1;
}

void sluice_resampler_reset(sluice_resampler *resampler) {
  resampler->ticks = 0;
  resampler->phase = 0;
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

/* Returns: how many outputs have their first tap before this frame of the history. */
static int32_t outputs_before(const sluice_resampler *resampler, int32_t frame) {
  int64_t ticks_ahead = (frame - resampler->start) * resampler->ticks_per_frame - resampler->ticks;
  return (int32_t)((ticks_ahead + resampler->step - 1) / resampler->step);
}

int32_t sluice_resampler_backlog(const sluice_resampler *resampler) {
  return outputs_before(resampler, resampler->end - middle_tap(resampler));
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

/* Computes the outputs from `first` to `end`, and moves `to` past them. They count from the start of a
 * period, which is where `from` begins. */
static void make_outputs(const sluice_filter_bank *bank, int32_t first, int32_t end,
                         const sluice_planes *from, sluice_planes *to) {
  bool has_short_group = bank->phase_count % SLUICE_GROUP != 0;
  for (int32_t count = 0; first < end; first += count, to->samples += count) {
    int32_t phase = first % bank->phase_count;
    int32_t lane = phase % SLUICE_GROUP;
    int32_t most = has_short_group ? min_i32(end - first, bank->phase_count - phase) : end - first;
    if (lane == 0 && most >= SLUICE_GROUP) {
      count = most - most % SLUICE_GROUP;
      sluice_convolve_groups(bank, first, count / SLUICE_GROUP, from, to);
    } else {
      float spare[SLUICE_MAX_CHANNELS * SLUICE_GROUP];
      sluice_planes group = {spare, SLUICE_GROUP, to->channel_count};
      count = min_i32(most, SLUICE_GROUP - lane);
      sluice_convolve_groups(bank, first - lane, 1, from, &group);
      planes_copy(*to, planes_from(group, lane), count);
    }
  }
}

static void pull_exact(sluice_resampler *resampler, sluice_planes to, int32_t frame_count) {
  const sluice_filter_bank *bank = resampler->bank;
  int32_t first = resampler->phase;
  sluice_planes from = planes_from(resampler->history, resampler->start - first_tap_of(bank, first));

  /* Outputs that lie whole periods apart have the same taps. So a mono block is computed as two channels, its
   * first part and its last, to use the faster stereo loop. */
  int32_t periods = (frame_count - 1) / (2 * bank->phase_count) + 1;
  int32_t apart = periods * bank->phase_count;
  int32_t paired = to.channel_count == 1 ? max_i32(0, frame_count - apart) : 0;
  make_outputs(bank, first, first + paired, &(sluice_planes){from.samples, periods * bank->period_frames, 2},
               &(sluice_planes){to.samples, apart, 2});
  sluice_planes rest = planes_from(to, paired);
  make_outputs(bank, first + paired, first + frame_count - paired, &from, &rest);
  resampler->phase = (first + frame_count) % bank->phase_count;
}

static sluice_span span_of(const sluice_resampler *resampler, int64_t ticks) {
  int64_t phase_ticks = ticks_per_phase(resampler->bank);
  return (sluice_span){(int32_t)(ticks / resampler->ticks_per_frame),
                       (int32_t)(ticks % resampler->ticks_per_frame / phase_ticks), ticks % phase_ticks};
}

int32_t sluice_resampler_pull(sluice_resampler *resampler, sluice_planes to, int32_t frame_count) {
  int32_t ready = outputs_before(resampler, resampler->end - resampler->bank->tap_count + 1);
  int32_t count = clamp_i32(ready, 0, frame_count);
  if (resampler->bank->interpolated) {
    sluice_convolve_frames(resampler->bank, span_of(resampler, resampler->ticks),
                           span_of(resampler, resampler->step), count,
                           planes_from(resampler->history, resampler->start), to);
  } else {
    pull_exact(resampler, to, count);
  }
  int64_t ticks = resampler->ticks + count * resampler->step;
  resampler->start += (int32_t)(ticks / resampler->ticks_per_frame);
  resampler->ticks = ticks % resampler->ticks_per_frame;
  return count;
}
