#include "sluice/filters.h"

#include "base/error.h"
#include "dsp/channel_map.h"
#include "filter/stage.h"

typedef struct channel_stage {
  sluice_stage stage;
  int32_t to_count;
  bool discrete;
  sluice_channel_map map;
} channel_stage;

static bool configure(sluice_stage *stage) {
  channel_stage *self = (channel_stage *)stage;
  stage->output.channel_count = self->to_count;
  stage->output.discrete = self->discrete;
  sluice_channel_map_init(&self->map, stage->input.channel_count, self->to_count,
                          self->discrete || stage->input.discrete);
  return true;
}

static int32_t produce(sluice_stage *stage, sluice_chunk *chunk, int32_t most) {
  if (stage->input.channel_count == stage->output.channel_count) {
    return sluice_stage_pass(stage, chunk, most);
  }
  sluice_planes from = sluice_stage_scratch(stage);
  sluice_planes to = sluice_stage_result(stage);
  int32_t count = sluice_stage_take(stage, from, most);
  planes_clear(to, count);
  sluice_channel_map_mix(&((channel_stage *)stage)->map, from, to, count);
  sluice_chunk_point_at(chunk, to);
  return count;
}

sluice_filter *sluice_channel_filter_create(int32_t to_channel_count, bool discrete) {
  static const sluice_stage_kind KIND = {
      .name = "channel", .size = sizeof(channel_stage), .configure = configure, .produce = produce};
  channel_stage *self =
      sluice_check_channel_count(to_channel_count, SLUICE_MAX_CHANNELS) ? sluice_stage_create(&KIND) : NULL;
  if (self == NULL) {
    return NULL;
  }
  self->to_count = to_channel_count;
  self->discrete = discrete;
  return &self->stage.filter;
}
