#include "sluice/filters.h"

#include "base/error.h"
#include "dsp/gain.h"
#include "filter/stage.h"

#define MAX_GAIN 1000

typedef struct gain_stage {
  sluice_stage stage;
  _Atomic float wanted; /* Written by any thread. */
  sluice_gain gain;
} gain_stage;

static int32_t produce(sluice_stage *stage, sluice_chunk *chunk, int32_t most) {
  gain_stage *self = (gain_stage *)stage;
  if (stage->frames_taken == 0) {
    sluice_gain_set(&self->gain, atomic_load(&self->wanted));
  }
  sluice_gain_ramp(&self->gain, atomic_load(&self->wanted), fade_frames(stage->input.sample_rate));
  int32_t count = sluice_stage_pass(stage, chunk, most);
  sluice_gain before = self->gain;
  for (int32_t channel = 0; count > 0 && channel < stage->input.channel_count; channel++) {
    self->gain = before;
    sluice_gain_apply(&self->gain, (sluice_planes){chunk->planes[channel], 0, 1}, count);
  }
  return count;
}

static const sluice_stage_kind KIND = {.name = "gain", .size = sizeof(gain_stage), .produce = produce};

sluice_filter *sluice_gain_filter_create(double gain) {
  gain_stage *self = sluice_check_real("gain", gain, 0, MAX_GAIN) ? sluice_stage_create(&KIND) : NULL;
  if (self == NULL) {
    return NULL;
  }
  atomic_init(&self->wanted, (float)gain);
  return &self->stage.filter;
}

sluice_result sluice_gain_filter_set(sluice_filter *filter, double gain) {
  gain_stage *self = sluice_stage_of(filter, &KIND);
  if (self == NULL || !sluice_check_real("gain", gain, 0, MAX_GAIN)) {
    return sluice_last_error()->code;
  }
  atomic_store(&self->wanted, (float)gain);
  return SLUICE_OK;
}
