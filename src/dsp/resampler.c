#include "dsp/resampler.h"

#include <math.h>
#include <stdlib.h>

#include "base/arith.h"
#include "dsp/polyphase.h"

/* A polyphase filter that stands alone keeps its own time. An FFT filter could give a whole block at once,
 * but is held to a constant look-ahead, so that its input is taken as evenly as a polyphase filter's. */
struct sluice_resampler {
  const sluice_filter_bank *bank;
  /* With an FFT filter: how far the end of the input lies after the next output, in input frames times the
   * output's rate. */
  int64_t held;
  sluice_fft_filter fft;
  sluice_polyphase polyphase; /* Its table is NULL if it is not used. */
  _Alignas(16) float memory[];
};

sluice_resampler *sluice_resampler_create(const sluice_filter_bank *bank, int32_t channel_count) {
  const sluice_polyphase_taps *taps = taps_of(bank);
  size_t fft_floats = has_fft_filter(bank) ? sluice_fft_filter_floats(&bank->blocks, channel_count) : 0;
  size_t floats = fft_floats + (taps == NULL ? 0 : sluice_polyphase_floats(taps, channel_count));
  size_t size = sizeof(sluice_resampler) + (floats + 3) / 4 * 4 * sizeof(float);
  sluice_resampler *resampler = aligned_alloc(_Alignof(sluice_resampler), size);
  if (resampler == NULL) {
    return NULL;
  }
  memset(resampler, 0, size);
  resampler->bank = bank;
  if (has_fft_filter(bank)) {
    sluice_fft_filter_init(&resampler->fft, &bank->blocks, bank->tables, channel_count, resampler->memory);
  }
  if (taps != NULL) {
    sluice_polyphase_init(&resampler->polyphase, taps, channel_count, resampler->memory + fft_floats);
  }
  sluice_resampler_reset(resampler);
  return resampler;
}

/* The FFT filter starts early, so that the second stage's first outputs have input under all their taps. */
void sluice_resampler_reset(sluice_resampler *resampler) {
  const sluice_filter_bank *bank = resampler->bank;
  resampler->held = 0;
  if (has_fft_filter(bank)) {
    sluice_fft_filter_reset(&resampler->fft, bank->lead);
  }
  if (resampler->polyphase.table != NULL) {
    sluice_polyphase_reset(&resampler->polyphase, bank->lead > 0 ? SLUICE_SHORT_TAPS / 2 : 0);
  }
}

void sluice_resampler_set_trim(sluice_resampler *resampler, double trim) {
  double limit = resampler->bank->spec.max_trim;
  sluice_polyphase_set_trim(&resampler->polyphase, isnan(trim) ? 0 : fmax(-limit, fmin(trim, limit)));
}

int32_t sluice_resampler_demand(const sluice_resampler *resampler, int32_t frame_count) {
  const sluice_filter_bank *bank = resampler->bank;
  if (frame_count == 0) {
    return 0;
  }
  if (!has_fft_filter(bank)) {
    return sluice_polyphase_demand(&resampler->polyphase, frame_count);
  }
  int64_t needed =
      (int64_t)(frame_count - 1) * bank->spec.from_rate + (int64_t)bank->look_ahead * bank->spec.to_rate;
  return (int32_t)max_i64(0, (needed - resampler->held) / bank->spec.to_rate);
}

/* Returns: how many outputs lie more than `frame_count` frames before the end of the input. */
static int32_t outputs_before(const sluice_resampler *resampler, int32_t frame_count) {
  const sluice_filter_spec *spec = &resampler->bank->spec;
  return (int32_t)((resampler->held - (int64_t)frame_count * spec->to_rate + spec->from_rate - 1) /
                   spec->from_rate);
}

int32_t sluice_resampler_backlog(const sluice_resampler *resampler) {
  return has_fft_filter(resampler->bank) ? outputs_before(resampler, 0)
                                         : sluice_polyphase_backlog(&resampler->polyphase);
}

int32_t sluice_resampler_push(sluice_resampler *resampler, sluice_planes from, int32_t frame_count) {
  if (!has_fft_filter(resampler->bank)) {
    return sluice_history_push(&resampler->polyphase.input, &from, frame_count);
  }
  int32_t count = sluice_history_push(&resampler->fft.input, &from, frame_count);
  resampler->held += (int64_t)count * resampler->bank->spec.to_rate;
  return count;
}

/* Gives the second stage what it needs for `frame_count` frames, or as much of that as it has room for. */
static void feed_second_stage(sluice_resampler *resampler, int32_t frame_count) {
  int32_t wanted = sluice_polyphase_demand(&resampler->polyphase, frame_count);
  for (int32_t count = 1; wanted > 0 && count > 0; wanted -= count) {
    sluice_planes frames = sluice_fft_filter_peek(&resampler->fft);
    count = sluice_history_push(&resampler->polyphase.input, &frames, min_i32(wanted, resampler->fft.left));
    sluice_fft_filter_skip(&resampler->fft, count);
  }
}

/* Returns: the frames made, which are at least one. */
static int32_t pull_some(sluice_resampler *resampler, sluice_planes to, int32_t frame_count) {
  if (resampler->polyphase.table != NULL) {
    feed_second_stage(resampler, frame_count);
    return sluice_polyphase_pull(&resampler->polyphase, to, frame_count);
  }
  sluice_planes frames = sluice_fft_filter_peek(&resampler->fft);
  int32_t count = min_i32(frame_count, resampler->fft.left);
  planes_copy(to, frames, count);
  sluice_fft_filter_skip(&resampler->fft, count);
  return count;
}

int32_t sluice_resampler_pull(sluice_resampler *resampler, sluice_planes to, int32_t frame_count) {
  const sluice_filter_bank *bank = resampler->bank;
  if (!has_fft_filter(bank)) {
    return sluice_polyphase_pull(&resampler->polyphase, to, frame_count);
  }
  int32_t count = clamp_i32(outputs_before(resampler, bank->look_ahead - 1), 0, frame_count);
  for (int32_t made = 0; made < count;) {
    made += pull_some(resampler, planes_from(to, made), count - made);
  }
  resampler->held -= (int64_t)count * bank->spec.from_rate;
  return count;
}
