/* The filter that converts between sample formats. It also joins frames that were cut between chunks. */
#include "sluice/filters.h"

#include <math.h>

#include "base/error.h"
#include "dsp/dither.h"
#include "dsp/limiter.h"
#include "dsp/pcm.h"
#include "filter/quantizer.h"
#include "filter/stage.h"

typedef struct samples_stage {
  sluice_stage stage;
  sluice_sample_format to_format;
  bool to_linear;
  sluice_quantizer *quantizer; /* Its own, or a chain's. */
  sluice_quantizer own_quantizer;
  sluice_dither_noise noise;
  size_t carried; /* The bytes of a frame whose rest is still to come. */
  char carry[SLUICE_MAX_CHANNELS * sizeof(float)];
} samples_stage;

static bool configure(sluice_stage *stage) {
  const samples_stage *self = (samples_stage *)stage;
  stage->output.sample_format = self->to_format;
  stage->output.linear = self->to_linear;
  return true;
}

static void restart_noise(samples_stage *self) {
  self->noise = sluice_dither_make(self->quantizer->dither, self->quantizer->dither_seed, self->to_format);
}

static void reset(sluice_stage *stage) {
  samples_stage *self = (samples_stage *)stage;
  self->carried = 0;
  restart_noise(self);
}

static void move_bytes(sluice_chunk *from, char *to, size_t count) {
  if (count > 0) {
    memcpy(to, from->data, count);
    from->data = (char *)from->data + count;
    from->size -= count;
  }
}

static int32_t take_raw(samples_stage *self, char *to, int32_t most) {
  sluice_chunk *rest = &self->stage.rest;
  size_t frame_bytes = sluice_frame_units(self->stage.input);
  size_t whole = rest->size / frame_bytes + (rest->size % frame_bytes + self->carried) / frame_bytes;
  int32_t count = whole < (size_t)most ? (int32_t)whole : most;
  if (count > 0) {
    memcpy(to, self->carry, self->carried);
    move_bytes(rest, to + self->carried, (size_t)count * frame_bytes - self->carried);
    self->carried = 0;
  }
  if (count < most) {
    size_t left = rest->size;
    move_bytes(rest, self->carry + self->carried, left);
    self->carried += left;
  }
  self->stage.frames_taken += count;
  return count;
}

/* NaN and the like become silence, and so do not count. */
static void count_clipping(sluice_clipping *clipping, sluice_planes planes, int32_t frame_count) {
  for (int32_t channel = 0; channel < planes.channel_count; channel++) {
    for (int32_t frame = 0; frame < frame_count; frame++) {
      float level = fabsf(plane(planes, channel)[frame]);
      if (level > 1 && level < SLUICE_GARBAGE_LEVEL) {
        add_clipping(clipping, (sluice_clipping){1, level});
      }
    }
  }
}

/* Prepares samples to be rounded to integers. Those that only get wider need no dither. */
static void quantize(samples_stage *self, sluice_planes planes, int32_t frame_count) {
  if (sluice_exceeds_full_scale(planes, frame_count)) {
    count_clipping(&self->quantizer->clipping, planes, frame_count);
  }
  if (sluice_sample_size(self->to_format) < sluice_sample_size(self->stage.input.sample_format)) {
    sluice_dither_add(&self->noise, planes, frame_count);
  }
}

static int32_t produce(sluice_stage *stage, sluice_chunk *chunk, int32_t most) {
  if (stage->input.linear && stage->output.linear) {
    return sluice_stage_pass(stage, chunk, most);
  }
  sluice_planes planes = sluice_stage_result(stage);
  sluice_pcm bytes = {
      stage->input.sample_format, planes.channel_count, false, {sluice_stage_scratch(stage).samples}};
  int32_t count = stage->input.linear ? sluice_stage_take(stage, planes, most)
                                      : take_raw((samples_stage *)stage, bytes.buffers[0], most);
  /* Samples that keep their format are copied, because floats cannot hold 32-bit integers exactly. */
  bool converts = !sluice_format_equals(stage->input, stage->output);
  if (converts && !stage->input.linear) {
    sluice_pcm_read(&bytes, 0, planes, count);
  }
  if (converts && stage->output.sample_format != SLUICE_SAMPLE_F32) {
    quantize((samples_stage *)stage, planes, count);
  }
  if (converts && !stage->output.linear) {
    bytes.format = stage->output.sample_format;
    sluice_pcm_write(&bytes, 0, planes, count);
  }
  if (stage->output.linear) {
    sluice_chunk_point_at(chunk, planes);
  } else {
    chunk->data = bytes.buffers[0];
  }
  return count;
}

static const sluice_stage_kind KIND = {.name = "sample format",
                                       .size = sizeof(samples_stage),
                                       .takes_raw = true,
                                       .configure = configure,
                                       .reset = reset,
                                       .produce = produce};

static sluice_filter *create(sluice_sample_format to_format, bool to_linear, sluice_quantizer *quantizer) {
  samples_stage *self = sluice_check_sample_format(to_format) ? sluice_stage_create(&KIND) : NULL;
  if (self == NULL) {
    return NULL;
  }
  self->to_format = to_format;
  self->to_linear = to_linear;
  self->quantizer = quantizer != NULL ? quantizer : &self->own_quantizer;
  return &self->stage.filter;
}

sluice_filter *sluice_raw_filter_create(sluice_sample_format to_format) {
  return create(to_format, false, NULL);
}

sluice_filter *sluice_raw_filter_create_with(sluice_sample_format to_format, sluice_quantizer *quantizer) {
  return create(to_format, false, quantizer);
}

sluice_filter *sluice_linear_filter_create(void) {
  return create(SLUICE_SAMPLE_F32, true, NULL);
}

sluice_quantizer *sluice_raw_filter_quantizer(sluice_filter *filter) {
  samples_stage *self = sluice_stage_of(filter, &KIND);
  return self != NULL ? self->quantizer : NULL;
}

sluice_result sluice_raw_filter_set_dither(sluice_filter *filter, sluice_dither dither, uint32_t seed) {
  samples_stage *self = sluice_stage_of(filter, &KIND);
  if (self == NULL || !sluice_check_dither(dither)) {
    return sluice_last_error()->code;
  }
  self->quantizer->dither = dither;
  self->quantizer->dither_seed = seed;
  restart_noise(self);
  return SLUICE_OK;
}
