#include "sluice/filters.h"

#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "core/filter_cache.h"
#include "dsp/resampler.h"
#include "filter/stage.h"

typedef struct rate_stage {
  sluice_stage stage;
  int32_t to_rate;
  sluice_quality quality;
  const sluice_filter_bank *bank; /* NULL between equal rates, as is the resampler. */
  sluice_resampler *resampler;
  int64_t frames_made;
} rate_stage;

static bool configure(sluice_stage *stage) {
  rate_stage *self = (rate_stage *)stage;
  stage->output.sample_rate = self->to_rate;
  if (stage->input.sample_rate == self->to_rate) {
    return true;
  }
  self->bank = sluice_filter_cache_acquire(
      &(sluice_filter_spec){stage->input.sample_rate, self->to_rate, self->quality, false, 0});
  self->resampler =
      self->bank == NULL ? NULL : sluice_resampler_create(self->bank, stage->input.channel_count);
  return self->resampler != NULL;
}

static void release(sluice_stage *stage) {
  rate_stage *self = (rate_stage *)stage;
  free(self->resampler);
  sluice_filter_cache_release(self->bank);
  self->resampler = NULL;
  self->bank = NULL;
}

static void reset(sluice_stage *stage) {
  rate_stage *self = (rate_stage *)stage;
  self->frames_made = 0;
  if (self->resampler != NULL) {
    sluice_resampler_reset(self->resampler);
  }
}

/* Gives the resampler more input, or after the end of the stream the silence that flushes its filter.
 * Returns: false if there is none. */
static bool feed(rate_stage *self) {
  sluice_planes input = sluice_stage_scratch(&self->stage);
  int32_t count = SLUICE_RESAMPLER_ROOM;
  if (stage_has_ended(&self->stage)) {
    planes_clear(input, count);
  } else {
    count = sluice_stage_take(&self->stage, input, count);
  }
  return sluice_resampler_push(self->resampler, input, count) > 0;
}

static int32_t resample(rate_stage *self, sluice_planes to, int32_t most) {
  const sluice_stage *stage = &self->stage;
  if (stage->rest.end_of_stream && stage->units_given == 0) {
    return 0;
  }
  if (stage->rest.end_of_stream) {
    int64_t total = (stage->units_given * self->to_rate - 1) / stage->input.sample_rate + 1;
    most = (int32_t)min_i64(most, total - self->frames_made);
  }
  int32_t made = 0;
  do {
    made += sluice_resampler_pull(self->resampler, planes_from(to, made), most - made);
  } while (made < most && feed(self));
  return made;
}

static int32_t produce(sluice_stage *stage, sluice_chunk *chunk, int32_t most) {
  rate_stage *self = (rate_stage *)stage;
  sluice_chunk_point_at(chunk, sluice_stage_result(stage));
  int32_t made = self->resampler == NULL ? sluice_stage_pass(stage, chunk, most)
                                         : resample(self, sluice_stage_result(stage), most);
  self->frames_made += made;
  return made;
}

static sluice_progress progress(const sluice_stage *stage) {
  const rate_stage *self = (const rate_stage *)stage;
  double step = (double)stage->input.sample_rate / self->to_rate;
  return (sluice_progress){(double)self->frames_made * step, step};
}

sluice_filter *sluice_rate_filter_create(int32_t to_rate, sluice_quality quality) {
  static const sluice_stage_kind KIND = {.name = "rate",
                                         .size = sizeof(rate_stage),
                                         .configure = configure,
                                         .release = release,
                                         .reset = reset,
                                         .produce = produce,
                                         .progress = progress};
  rate_stage *self =
      sluice_check_sample_rate(to_rate) && sluice_check_quality(quality) ? sluice_stage_create(&KIND) : NULL;
  if (self == NULL) {
    return NULL;
  }
  self->to_rate = to_rate;
  self->quality = quality;
  return &self->stage.filter;
}
