#include "filter/stage.h"

#include <math.h>
#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "dsp/sample.h"

#define POSITION_SLACK 1e-4 /* In frames. It absorbs rounding errors. */

static ptrdiff_t plane_set_floats(const sluice_stage *stage) {
  return (ptrdiff_t)STAGE_FRAMES * max_i32(stage->input.channel_count, stage->output.channel_count);
}

sluice_planes sluice_stage_scratch(const sluice_stage *stage) {
  return (sluice_planes){stage->memory, STAGE_FRAMES, stage->input.channel_count};
}

sluice_planes sluice_stage_result(const sluice_stage *stage) {
  return (sluice_planes){stage->memory + plane_set_floats(stage), STAGE_FRAMES, stage->output.channel_count};
}

void sluice_chunk_point_at(sluice_chunk *chunk, sluice_planes planes) {
  for (int32_t channel = 0; channel < planes.channel_count; channel++) {
    chunk->planes[channel] = plane(planes, channel);
  }
}

int32_t sluice_stage_pass(sluice_stage *stage, sluice_chunk *chunk, int32_t most) {
  int32_t count = stage->rest.size < (size_t)most ? (int32_t)stage->rest.size : most;
  for (int32_t channel = 0; count > 0 && channel < stage->input.channel_count; channel++) {
    chunk->planes[channel] = stage->rest.planes[channel];
    stage->rest.planes[channel] += count;
  }
  stage->rest.size -= (size_t)count;
  stage->frames_taken += count;
  return count;
}

int32_t sluice_stage_take(sluice_stage *stage, sluice_planes to, int32_t most) {
  sluice_chunk taken = {0};
  int32_t count = sluice_stage_pass(stage, &taken, most);
  for (int32_t channel = 0; count > 0 && channel < to.channel_count; channel++) {
    sluice_samples_decode(SLUICE_SAMPLE_F32, taken.planes[channel], plane(to, channel), (size_t)count);
  }
  return count;
}

static void reset(void *context) {
  sluice_stage *stage = context;
  atomic_store(&stage->is_full, false);
  stage->rest = (sluice_chunk){0};
  stage->units_given = stage->frames_taken = 0;
  stage->times.first = stage->times.end = 0;
  if (stage->kind->reset != NULL && sluice_format_is_known(stage->input)) {
    stage->kind->reset(stage);
  }
}

static void forget_format(sluice_stage *stage) {
  if (stage->kind->release != NULL) {
    stage->kind->release(stage);
  }
  free(stage->memory);
  stage->memory = NULL;
  stage->input = stage->output = UNKNOWN_FORMAT;
}

static bool query_input(void *context, sluice_audio_format format) {
  const sluice_stage *stage = context;
  return sluice_format_is_valid(format) && (format.linear || stage->kind->takes_raw) &&
         (stage->kind->mixes_to == NULL || sluice_can_mix(format, stage->kind->mixes_to(stage)));
}

static sluice_result configure(sluice_stage *stage, sluice_audio_format format) {
  if (!sluice_check_format(format) ||
      (stage->kind->mixes_to != NULL && !sluice_check_can_mix(format, stage->kind->mixes_to(stage)))) {
    return sluice_last_error()->code;
  }
  if (!query_input(stage, format)) {
    return sluice_fail(SLUICE_ERROR_INVALID_FORMAT,
                       "the %s filter takes linear audio, not %s; a chain converts for it", stage->kind->name,
                       sluice_format_describe(format).text);
  }
  stage->input = stage->output = format;
  if (stage->kind->configure == NULL || stage->kind->configure(stage)) {
    stage->memory = malloc(2 * (size_t)plane_set_floats(stage) * sizeof(float));
  }
  if (stage->memory == NULL) {
    forget_format(stage);
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for the %s filter", stage->kind->name);
  }
  return SLUICE_OK;
}

static sluice_result set_input(void *context, sluice_audio_format format) {
  sluice_stage *stage = context;
  sluice_result result = SLUICE_OK;
  if (!sluice_format_equals(format, stage->input)) {
    forget_format(stage);
    result = sluice_format_is_known(format) ? configure(stage, format) : SLUICE_OK;
  }
  reset(stage);
  sluice_format_share(&stage->shared_input, stage->input);
  sluice_format_share(&stage->shared_output, stage->output);
  return result;
}

static sluice_audio_format get_input(void *context) {
  return sluice_format_fetch(&((sluice_stage *)context)->shared_input);
}

static sluice_audio_format get_output(void *context) {
  return sluice_format_fetch(&((sluice_stage *)context)->shared_output);
}

static bool is_empty(void *context) {
  return !atomic_load(&((sluice_stage *)context)->is_full);
}

static sluice_result process(void *context, const sluice_chunk *chunk) {
  sluice_stage *stage = context;
  sluice_result result = SLUICE_OK;
  if (!sluice_admit_chunk(&stage->filter.sink, chunk, !is_empty(stage), &result)) {
    return result;
  }
  int64_t units = (int64_t)sluice_frame_units(stage->input);
  int64_t first_whole_frame = (stage->units_given + units - 1) / units;
  if (chunk->has_time &&
      !sluice_times_add(&stage->times, (sluice_time_mark){first_whole_frame, chunk->time})) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for the times in the %s filter", stage->kind->name);
  }
  stage->rest = *chunk;
  stage->units_given += (int64_t)chunk->size;
  atomic_store(&stage->is_full, chunk->size > 0 || chunk->end_of_stream);
  return SLUICE_OK;
}

static sluice_progress progress_of(const sluice_stage *stage) {
  return stage->kind->progress != NULL ? stage->kind->progress(stage)
                                       : (sluice_progress){(double)stage->frames_taken, 1};
}

/* Returns: the oldest time if the next output has reached its frame, and otherwise NULL. */
static const sluice_time_mark *due_time(const sluice_stage *stage) {
  const sluice_time_mark *mark = times_peek(&stage->times);
  return mark != NULL && (double)mark->frame <= progress_of(stage).position + POSITION_SLACK ? mark : NULL;
}

/* Gives `chunk` the time that is due, adjusted to the chunk's first frame.
 * Returns: the most frames that the chunk may hold, so that the next time falls at the start of a chunk. */
static int32_t hand_on_time(sluice_stage *stage, sluice_chunk *chunk) {
  sluice_progress next = progress_of(stage);
  for (const sluice_time_mark *mark = due_time(stage); mark != NULL; mark = due_time(stage)) {
    chunk->has_time = true;
    chunk->time = mark->seconds + (next.position - (double)mark->frame) / stage->input.sample_rate;
    stage->times.first++;
  }
  const sluice_time_mark *coming = times_peek(&stage->times);
  double frames =
      coming == NULL ? STAGE_FRAMES : ((double)coming->frame - POSITION_SLACK - next.position) / next.step;
  return (int32_t)fmin(ceil(frames), STAGE_FRAMES);
}

static sluice_result get_chunk(void *context, sluice_chunk *chunk) {
  sluice_stage *stage = context;
  size_t first_time = stage->times.first;
  int32_t most = hand_on_time(stage, chunk);
  int32_t made = stage->kind->produce(stage, chunk, most);
  if (made == 0 && !stage->rest.end_of_stream) {
    stage->times.first = first_time; /* The time stays queued until its frame comes out. */
    chunk->has_time = false;
  }
  chunk->format = stage->output;
  chunk->size = (size_t)made * sluice_frame_units(stage->output);
  if (made < most && stage->rest.end_of_stream && due_time(stage) == NULL) {
    chunk->end_of_stream = true;
    chunk->more_follows = stage->rest.more_follows;
    reset(stage);
  } else if (made < most && !stage->rest.end_of_stream) {
    atomic_store(&stage->is_full, false);
  }
  return SLUICE_OK;
}

static void destroy(void *context) {
  sluice_stage *stage = context;
  forget_format(stage);
  free(stage->times.marks);
  free(stage);
}

void *sluice_stage_create(const sluice_stage_kind *kind) {
  sluice_stage *stage = calloc(1, kind->size);
  if (stage == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a %s filter", kind->name);
    return NULL;
  }
  stage->kind = kind;
  stage->filter = (sluice_filter){{stage, query_input, set_input, get_input, process, .destroy = destroy},
                                  {stage, get_output, is_empty, get_chunk, NULL},
                                  reset,
                                  false};
  return stage;
}

void *sluice_stage_of(sluice_filter *filter, const sluice_stage_kind *kind) {
  if (filter == NULL || filter->reset != reset || ((sluice_stage *)filter->sink.context)->kind != kind) {
    sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "that is not a %s filter", kind->name);
    return NULL;
  }
  return filter->sink.context;
}
