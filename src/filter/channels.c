#include "sluice/filters.h"

#include "base/error.h"
#include "filter/stage.h"

typedef struct channel_stage {
  sluice_stage stage;
  sluice_audio_format to; /* Only its channels count. */
  sluice_channel_map map;
} channel_stage;

static sluice_audio_format mixes_to(const sluice_stage *stage) {
  return ((const channel_stage *)stage)->to;
}

static bool configure(sluice_stage *stage) {
  channel_stage *self = (channel_stage *)stage;
  stage->output = with_channels(stage->output, self->to);
  sluice_map_channels(&self->map, stage->input, stage->output);
  return true;
}

static int32_t produce(sluice_stage *stage, sluice_chunk *chunk, int32_t most) {
  const sluice_channel_map *map = &((channel_stage *)stage)->map;
  if (map->is_identity) {
    return sluice_stage_pass(stage, chunk, most);
  }
  sluice_planes from = sluice_stage_scratch(stage);
  sluice_planes to = sluice_stage_result(stage);
  int32_t count = sluice_stage_take(stage, from, most);
  planes_clear(to, count);
  sluice_channel_map_mix(map, from, to, count);
  sluice_chunk_point_at(chunk, to);
  return count;
}

static sluice_filter *create(int32_t channel_count, bool discrete, uint32_t speaker_mask) {
  static const sluice_stage_kind KIND = {.name = "channel",
                                         .size = sizeof(channel_stage),
                                         .mixes_to = mixes_to,
                                         .configure = configure,
                                         .produce = produce};
  bool is_valid =
      sluice_check_channel_count(channel_count, SLUICE_MAX_CHANNELS) &&
      sluice_check_speaker_mask(SLUICE_ERROR_ILLEGAL_ARGUMENT, speaker_mask, channel_count, discrete);
  channel_stage *self = is_valid ? sluice_stage_create(&KIND) : NULL;
  if (self == NULL) {
    return NULL;
  }
  self->to = (sluice_audio_format){
      .channel_count = channel_count, .discrete = discrete, .speaker_mask = speaker_mask};
  return &self->stage.filter;
}

sluice_filter *sluice_channel_filter_create(int32_t to_channel_count, bool discrete) {
  return create(to_channel_count, discrete, 0);
}

sluice_filter *sluice_layout_filter_create(uint32_t to_speaker_mask) {
  if (to_speaker_mask == 0) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "speaker mask 0 has no speakers to mix to");
    return NULL;
  }
  return create(__builtin_popcount(to_speaker_mask), false, to_speaker_mask);
}
