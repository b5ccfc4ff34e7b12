#include "sluice/filters.h"

#include <stdlib.h>

#include "base/error.h"
#include "dsp/stretch.h"
#include "filter/stage.h"

typedef struct stretch_stage {
  sluice_stage stage;
  _Atomic double speed; /* Written by any thread. */
  sluice_stretch *stretch;
} stretch_stage;

static bool configure(sluice_stage *stage) {
  stretch_stage *self = (stretch_stage *)stage;
  self->stretch = sluice_stretch_create(stage->input.sample_rate, stage->input.channel_count);
  return self->stretch != NULL;
}

static void release(sluice_stage *stage) {
  stretch_stage *self = (stretch_stage *)stage;
  free(self->stretch);
  self->stretch = NULL;
}

static void reset(sluice_stage *stage) {
  sluice_stretch_reset(((stretch_stage *)stage)->stretch);
}

static bool feed(stretch_stage *self) {
  int32_t count = STAGE_FRAMES;
  sluice_planes room = sluice_stretch_begin_push(self->stretch, &count);
  count = sluice_stage_take(&self->stage, room, count);
  sluice_stretch_end_push(self->stretch, count);
  return count > 0;
}

static int32_t produce(sluice_stage *stage, sluice_chunk *chunk, int32_t most) {
  stretch_stage *self = (stretch_stage *)stage;
  sluice_planes to = sluice_stage_result(stage);
  sluice_stretch_set_speed(self->stretch, atomic_load(&self->speed));
  int32_t made = 0;
  do {
    made += sluice_stretch_pull(self->stretch, planes_from(to, made), most - made, stage_has_ended(stage));
  } while (made < most && feed(self));
  sluice_chunk_point_at(chunk, to);
  return made;
}

static sluice_progress progress(const sluice_stage *stage) {
  const stretch_stage *self = (const stretch_stage *)stage;
  return (sluice_progress){(double)stage->frames_taken - sluice_stretch_held(self->stretch),
                           atomic_load(&self->speed)};
}

static const sluice_stage_kind KIND = {.name = "stretch",
                                       .size = sizeof(stretch_stage),
                                       .configure = configure,
                                       .release = release,
                                       .reset = reset,
                                       .produce = produce,
                                       .progress = progress};

sluice_filter *sluice_stretch_filter_create(double speed) {
  stretch_stage *self = sluice_check_speed(speed) ? sluice_stage_create(&KIND) : NULL;
  if (self == NULL) {
    return NULL;
  }
  atomic_init(&self->speed, speed);
  return &self->stage.filter;
}

sluice_result sluice_stretch_filter_set(sluice_filter *filter, double speed) {
  stretch_stage *self = sluice_stage_of(filter, &KIND);
  if (self == NULL || !sluice_check_speed(speed)) {
    return sluice_last_error()->code;
  }
  atomic_store(&self->speed, speed);
  return SLUICE_OK;
}
