/* The sink that plays through an output stream, which valib calls the renderer. A chain converts each chunk
 * to the stream's format, and the writes wait for room. */
#include "sluice/adapters.h"

#include <math.h>
#include <stdlib.h>

#include "filter/backlog.h"
#include "filter/media_clock.h"
#include "filter/stream_format.h"
#include "sluice/filters.h"
#include "stream/blocking.h"
#include "stream/timestamp.h"
#include "stream/transfer.h"
#include "stream/update.h"

#define ROUNDING_FRAMES 1e-6

typedef struct stream_sink {
  sluice_sink sink;
  sluice_stream *stream;
  sluice_engine *engine;
  sluice_filter *chain;
  sluice_media_clock *clock;
  _Atomic uint32_t stop_count; /* The calls of sluice_stream_sink_stop(), from any thread. */

  /* Only the working thread uses the rest. */
  uint32_t stops_seen;
  bool is_mid_stream;     /* Frames have been given since the last end of stream or drop. */
  bool has_started;       /* It has started the stream since then, and so leaves a later pause alone. */
  double frames_in_chain; /* Received and not yet written, counted at the stream's rate. */
} stream_sink;

static bool is_baked(const stream_sink *self) {
  return self->engine->bakes;
}

static void note_chain_is_empty(stream_sink *self) {
  self->is_mid_stream = false;
  self->frames_in_chain = 0;
}

static void reset_progress(stream_sink *self) {
  note_chain_is_empty(self);
  self->has_started = false;
}

/* A stream that has ended would refuse, and that would overwrite the last error. */
static void discard_buffer(const stream_sink *self) {
  if (!has_ended(state_of(self->stream))) {
    sluice_stream_discard(self->stream);
  }
}

static void drop_all(stream_sink *self) {
  self->stops_seen = atomic_load(&self->stop_count);
  if (self->is_mid_stream || sluice_stream_has_unplayed_frames(self->stream)) {
    discard_buffer(self);
  }
  sluice_filter_reset(self->chain);
  reset_progress(self);
}

/* Whether playback was stopped from outside: by sluice_stream_sink_stop(), or by a request to the stream. */
static bool was_stopped(const stream_sink *self) {
  return atomic_load(&self->stop_count) != self->stops_seen ||
         (self->has_started && is_stopping_or_stopped(self->stream));
}

static void start(stream_sink *self) {
  if (!self->has_started && !is_running(state_of(self->stream))) {
    sluice_stream_request_start(self->stream);
  }
  self->has_started = true;
}

/* Whether the stream has frames to play on a baking engine that is stopped. The engine is read first, because
 * once that has stopped, the stream's position is final. */
static bool waits_for_stopped_bake(const stream_sink *self) {
  const sluice_stream *stream = self->stream;
  return is_baked(self) && atomic_load(&self->engine->drive) == DRIVE_STOPPED &&
         (is_running(state_of(stream)) || is_stopping_or_stopped(stream)) &&
         sluice_stream_has_unplayed_frames(stream);
}

/* Waits until the stream may have advanced. A bake that has ended would never advance it, so the bake is
 * resumed. If the program has been told of that end, it is given some time to start the engine itself. */
static sluice_result wait_for_progress(const stream_sink *self, sluice_blocking_call *call) {
  int64_t deadline_ns = sluice_now_ns() + SLUICE_DEFAULT_TIMEOUT_NS;
  while (waits_for_stopped_bake(self) && !self->engine->resume_bake(self->engine)) {
    if (sluice_now_ns() >= deadline_ns) {
      return sluice_fail(SLUICE_ERROR_TIMEOUT,
                         "the bake has ended, and its engine was not started again; set "
                         "more_follows on an end of stream that is not the last");
    }
    sluice_sleep(SLUICE_NS_PER_MS);
  }
  blocking_call_wait(call);
  return SLUICE_OK;
}

static sluice_result write_frames(stream_sink *self, const sluice_chunk *chunk) {
  sluice_stream *stream = self->stream;
  int32_t total = (int32_t)(chunk->size / sluice_frame_units(chunk->format));
  int32_t count = 0;
  sluice_blocking_call call = blocking_call_begin(stream, allowed_timeout(INT64_MAX));
  for (int32_t done = 0; count >= 0 && done < total && !was_stopped(self); done += count) {
    count = sluice_stream_write(
        stream, (char *)chunk->data + (size_t)done * sluice_frame_units(chunk->format), total - done, 0);
    if (count < total - done ||
        2 * sluice_stream_get_available_frames(stream) >= sluice_stream_get_buffer_size(stream)) {
      start(self);
    }
    if (count == 0) {
      count = sluice_may_wait() ? wait_for_progress(self, &call)
                                : sluice_fail(SLUICE_ERROR_INVALID_STATE,
                                              "the stream's buffer shrank or was filled by another writer");
    }
  }
  blocking_call_end(&call);
  self->frames_in_chain -= total;
  return count < 0 ? (sluice_result)count : SLUICE_OK;
}

static sluice_result drain(stream_sink *self) {
  sluice_stream *stream = self->stream;
  sluice_blocking_call call = blocking_call_begin(stream, allowed_timeout(INT64_MAX));
  start(self);
  while (sluice_state_target(state_of(stream)) == SLUICE_STREAM_PAUSED && blocking_call_wait(&call)) {
  }
  if (is_running(state_of(stream))) {
    sluice_stream_request_stop(stream);
  }
  int64_t end = sluice_stream_get_frames_written(stream);
  sluice_result result = SLUICE_OK;
  sluice_stream_update(stream, !sluice_may_wait());
  while (result == SLUICE_OK && sluice_may_wait() && sluice_stream_latest_timestamp(stream).position < end &&
         is_stopping_or_stopped(stream)) {
    result = wait_for_progress(self, &call);
    sluice_stream_update(stream, false);
  }
  result = has_ended(state_of(stream)) ? sluice_stream_refuse_ended(stream, "write to") : result;
  blocking_call_end(&call);
  reset_progress(self);
  return result;
}

static sluice_result play(stream_sink *self, const sluice_chunk *chunk) {
  int64_t first_frame = sluice_stream_get_frames_written(self->stream);
  if (chunk->has_time) {
    sluice_media_clock_set(self->clock, first_frame, chunk->time);
  }
  sluice_media_clock_publish(self->clock, first_frame, sluice_stream_latest_timestamp(self->stream).position);
  sluice_result result = write_frames(self, chunk);
  bool ends = chunk->end_of_stream && !chunk->more_follows;
  return result == SLUICE_OK && ends && !was_stopped(self) ? drain(self) : result;
}

/* The length of one of a chunk's bytes or frames, in frames of the stream. */
static double frames_per_unit(const stream_sink *self, sluice_audio_format format) {
  return (double)format_of(self->stream).sample_rate / format.sample_rate /
         (double)sluice_frame_units(format);
}

static sluice_result convert_and_play(stream_sink *self, const sluice_chunk *chunk) {
  self->frames_in_chain += (double)chunk->size * frames_per_unit(self, chunk->format);
  self->is_mid_stream = self->is_mid_stream || chunk->size > 0;
  sluice_result result = sluice_sink_process(&self->chain->sink, chunk);
  while (result == SLUICE_OK && !sluice_source_is_empty(&self->chain->source) && !was_stopped(self)) {
    sluice_chunk converted;
    result = sluice_source_get_chunk(&self->chain->source, &converted);
    result = result == SLUICE_OK ? play(self, &converted) : result;
  }
  if (chunk->end_of_stream) {
    note_chain_is_empty(self);
  }
  return result;
}

static bool query_input(void *context, sluice_audio_format format) {
  const stream_sink *self = context;
  return !has_ended(state_of(self->stream)) && sluice_sink_query_input(&self->chain->sink, format);
}

static sluice_audio_format get_input(void *context) {
  const stream_sink *self = context;
  return has_ended(state_of(self->stream)) ? UNKNOWN_FORMAT : sluice_sink_get_input(&self->chain->sink);
}

/* A change of input drops the buffered audio, except in a bake. There the amount still buffered depends on
 * thread timing, and dropping it would make the output vary from run to run. */
static sluice_result set_input(void *context, sluice_audio_format format) {
  stream_sink *self = context;
  if (is_baked(self) && !was_stopped(self)) {
    note_chain_is_empty(self);
  } else {
    drop_all(self);
  }
  return has_ended(state_of(self->stream)) && sluice_format_is_known(format)
             ? sluice_stream_refuse_ended(self->stream, "write to")
             : sluice_sink_set_input(&self->chain->sink, format);
}

/* Whether a chunk in `format` would change the format in mid-stream, with no end of stream before it. */
static bool is_forced_change(const stream_sink *self, sluice_audio_format format) {
  return self->is_mid_stream && !sluice_format_equals(format, sluice_sink_get_input(&self->chain->sink));
}

/* The frames that come before a new chunk: those still in the chain, and those in the stream's buffer. */
typedef struct queued_frames {
  double in_chain;
  int32_t in_buffer;
} queued_frames;

static queued_frames queued_before(const stream_sink *self, sluice_audio_format format) {
  int32_t fill = sluice_stream_buffer_fill(self->stream);
  if (!is_forced_change(self, format)) {
    return (queued_frames){self->frames_in_chain, fill};
  }
  if (is_baked(self)) {
    return (queued_frames){ceil(self->frames_in_chain), fill};
  }
  /* Both are dropped, but on the audio thread the buffer is emptied only later. */
  return (queued_frames){0, sluice_on_audio_thread ? fill : 0};
}

static size_t get_room(void *context, sluice_audio_format format) {
  const stream_sink *self = context;
  if (sluice_may_wait() || !sluice_format_is_valid(format)) {
    return SIZE_MAX;
  }
  queued_frames queued = queued_before(self, format);
  double frames = sluice_stream_get_buffer_size(self->stream) - queued.in_buffer - queued.in_chain;
  return (size_t)fmin(fmax(0, frames / frames_per_unit(self, format)), INT32_MAX);
}

/* Returns: SLUICE_OK if the chunk is sure to fit now. */
static sluice_result check_room(stream_sink *self, const sluice_chunk *chunk) {
  int32_t size = sluice_stream_get_buffer_size(self->stream);
  queued_frames queued = queued_before(self, chunk->format);
  double needed =
      ceil(queued.in_chain + (double)chunk->size * frames_per_unit(self, chunk->format) - ROUNDING_FRAMES);
  if (needed > size) {
    return sluice_fail(SLUICE_ERROR_OUT_OF_RANGE,
                       "a chunk of %.0f frames can never fit a buffer of %d, and this thread cannot wait",
                       needed, (int)size);
  }
  if (needed > size - queued.in_buffer) {
    start(self);
    return sluice_fail(SLUICE_ERROR_WOULD_BLOCK,
                       "there is no room for the chunk yet, and this thread cannot wait");
  }
  return SLUICE_OK;
}

/* In real time the old audio is dropped, so that the new format is heard at once. A bake keeps every
 * frame. */
static sluice_result force_change(stream_sink *self) {
  if (!is_baked(self)) {
    drop_all(self);
    return SLUICE_OK;
  }
  return convert_and_play(self, &(sluice_chunk){.format = sluice_sink_get_input(&self->chain->sink),
                                                .end_of_stream = true,
                                                .more_follows = true});
}

static sluice_result process(void *context, const sluice_chunk *chunk) {
  stream_sink *self = context;
  if (!sluice_format_is_known(chunk->format)) {
    return SLUICE_OK;
  }
  if (has_ended(state_of(self->stream))) {
    return sluice_stream_refuse_ended(self->stream, "write to");
  }
  if (was_stopped(self)) {
    drop_all(self);
    if (sluice_backlog_cancel(&self->sink)) {
      return SLUICE_OK; /* The chunk is the backlog from before the stop, so it is dropped too. */
    }
  }
  if (!sluice_format_is_valid(chunk->format)) {
    return self->is_mid_stream ? set_input(self, chunk->format)
                               : sluice_sink_set_input(&self->chain->sink, chunk->format);
  }
  sluice_result result = sluice_may_wait() ? SLUICE_OK : check_room(self, chunk);
  if (result != SLUICE_OK) {
    return result;
  }
  result = is_forced_change(self, chunk->format) ? force_change(self) : SLUICE_OK;
  result = result == SLUICE_OK && !was_stopped(self) ? convert_and_play(self, chunk) : result;
  if (result != SLUICE_OK || was_stopped(self)) {
    drop_all(self);
    sluice_backlog_cancel(&self->sink);
  }
  return result;
}

static void destroy(void *context) {
  stream_sink *self = context;
  sluice_filter_destroy(self->chain);
  free(self->clock);
  free(self);
}

sluice_sink *sluice_stream_sink_create(sluice_stream *stream) {
  if (!check_plain_stream(stream, SLUICE_OUTPUT)) {
    return NULL;
  }
  const sluice_stream_config *config = sluice_stream_get_config(stream);
  stream_sink *self = calloc(1, sizeof *self);
  if (self != NULL) {
    self->sink =
        (sluice_sink){self, query_input, set_input, get_input, process, destroy, .get_room = get_room};
    sluice_backlog_share(&self->sink);
    self->stream = stream;
    self->engine = config->engine;
    self->chain = sluice_chain_create(
        &(sluice_chain_config){format_of(stream), config->quality, config->dither, config->dither_seed});
    self->clock = sluice_media_clock_create(config->sample_rate, config->buffer_capacity_frames);
    if (self->chain != NULL && self->clock != NULL) {
      return &self->sink;
    }
    destroy(self);
  }
  sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a stream's sink");
  return NULL;
}

static stream_sink *stream_sink_of(const sluice_sink *sink) {
  if (sink == NULL || sink->process != process) {
    sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "that is not a stream's sink");
    return NULL;
  }
  return sink->context;
}

sluice_result sluice_stream_sink_stop(sluice_sink *sink) {
  stream_sink *self = stream_sink_of(sink);
  if (self == NULL) {
    return SLUICE_ERROR_INVALID_HANDLE;
  }
  atomic_fetch_add(&self->stop_count, 1);
  discard_buffer(self);
  return SLUICE_OK;
}

sluice_result sluice_stream_sink_get_time(const sluice_sink *sink, double *seconds) {
  const stream_sink *self = stream_sink_of(sink);
  if (self == NULL || !sluice_check_not_null("seconds", seconds != NULL)) {
    return sluice_last_error()->code;
  }
  *seconds = sluice_media_clock_read(self->clock, sluice_stream_latest_timestamp(self->stream).position);
  return SLUICE_OK;
}
