/* The renderer: a chain that converts to the stream's format, and writes that wait. */
#include "sluice/adapters.h"

#include <math.h>
#include <stdlib.h>

#include "filter/stream_format.h"
#include "sluice/filters.h"
#include "stream/visit.h"

typedef struct stream_sink {
  sluice_sink sink;
  sluice_stream *stream;
  sluice_filter *chain;
  _Atomic uint32_t stop_count;   /* Written by any thread. */
  _Atomic double origin_seconds; /* The time that the stream's frame 0 would have. */

  /* The working thread's own. */
  uint32_t stops_seen;
  bool is_midway;     /* Frames have been given since the last end of stream or drop. */
  bool has_started;   /* It has started the stream since then, and so leaves a later pause alone. */
  double frames_owed; /* Given, and not yet out of the chain, at the stream's rate. */
} stream_sink;

static void begin_afresh(stream_sink *self) {
  self->is_midway = self->has_started = false;
  self->frames_owed = 0;
}

static void drop_all(stream_sink *self) {
  self->stops_seen = atomic_load(&self->stop_count);
  if (self->is_midway || sluice_stream_get_frames_written(self->stream) >
                             (int64_t)atomic_load(&self->stream->track.voice.played)) {
    sluice_stream_discard(self->stream);
  }
  sluice_filter_reset(self->chain);
  begin_afresh(self);
}

/* By sluice_stream_sink_stop(), or by a request to the stream itself. */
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

static sluice_result write_frames(stream_sink *self, const sluice_chunk *chunk) {
  sluice_stream *stream = self->stream;
  int32_t total = (int32_t)(chunk->size / sluice_frame_units(chunk->format));
  int32_t count = 0;
  sluice_visit visit = visit_begin(stream, patience(INT64_MAX));
  for (int32_t done = 0; count >= 0 && done < total && !was_stopped(self); done += count) {
    count = sluice_stream_write(
        stream, (char *)chunk->data + (size_t)done * sluice_frame_units(chunk->format), total - done, 0);
    if (count < total - done ||
        2 * sluice_stream_get_available_frames(stream) >= sluice_stream_get_buffer_size(stream)) {
      start(self);
    }
    if (count == 0 && !visit_wait(&visit)) {
      count = sluice_fail(SLUICE_ERROR_INVALID_STATE,
                          "the stream's buffer shrank or was filled by another writer");
    }
  }
  visit_end(&visit);
  self->frames_owed -= total;
  return count < 0 ? (sluice_result)count : SLUICE_OK;
}

static sluice_result play_to_the_end(stream_sink *self) {
  sluice_stream *stream = self->stream;
  sluice_visit visit = visit_begin(stream, patience(INT64_MAX));
  start(self);
  while (sluice_state_settled(state_of(stream)) == SLUICE_STREAM_PAUSED && visit_wait(&visit)) {
  }
  if (is_running(state_of(stream))) {
    sluice_stream_request_stop(stream);
  }
  int64_t end = sluice_stream_get_frames_written(stream);
  do {
    sluice_stream_settle(stream, !sluice_may_wait());
  } while (sluice_stream_read_stamp(stream).position < end && is_stopping_or_stopped(stream) &&
           visit_wait(&visit));
  sluice_result result =
      has_ended(state_of(stream)) ? sluice_stream_refuse_ended(stream, "write to") : SLUICE_OK;
  visit_end(&visit);
  begin_afresh(self);
  return result;
}

static sluice_result play(stream_sink *self, const sluice_chunk *chunk) {
  if (chunk->has_time) {
    double written = (double)sluice_stream_get_frames_written(self->stream) / chunk->format.sample_rate;
    atomic_store(&self->origin_seconds, chunk->time - written);
  }
  sluice_result result = write_frames(self, chunk);
  return result == SLUICE_OK && chunk->end_of_stream && !was_stopped(self) ? play_to_the_end(self) : result;
}

static bool query_input(void *context, sluice_audio_format format) {
  return sluice_sink_query_input(&((stream_sink *)context)->chain->sink, format);
}

static sluice_audio_format get_input(void *context) {
  return sluice_sink_get_input(&((stream_sink *)context)->chain->sink);
}

static sluice_result set_input(void *context, sluice_audio_format format) {
  stream_sink *self = context;
  drop_all(self);
  return sluice_sink_set_input(&self->chain->sink, format);
}

/* Returns: SLUICE_OK if the frames owed and `frame_count` more are sure to fit now. */
static sluice_result check_room(stream_sink *self, double frame_count) {
  int32_t size = sluice_stream_get_buffer_size(self->stream);
  double needed = ceil(self->frames_owed + frame_count - 1e-6);
  if (needed > size) {
    return sluice_fail(SLUICE_ERROR_OUT_OF_RANGE,
                       "a chunk of %.0f frames can never fit a buffer of %d, and this thread cannot wait",
                       needed, (int)size);
  }
  if (needed > size - sluice_ring_fill(&self->stream->track.voice.ring) &&
      !has_ended(state_of(self->stream))) {
    start(self);
    return sluice_fail(SLUICE_ERROR_WOULD_BLOCK,
                       "there is no room for the chunk yet, and this thread cannot wait");
  }
  return SLUICE_OK;
}

static sluice_result process(void *context, const sluice_chunk *chunk) {
  stream_sink *self = context;
  if (!sluice_format_is_known(chunk->format)) {
    return SLUICE_OK;
  }
  /* A new format spares what is left of a stream that was ended. */
  if (was_stopped(self) || (self->is_midway && !sluice_format_equals(chunk->format, get_input(self)))) {
    drop_all(self);
  }
  if (!sluice_check_format(chunk->format)) {
    return sluice_last_error()->code;
  }
  double frames = (double)chunk->size / (double)sluice_frame_units(chunk->format) *
                  format_of(self->stream).sample_rate / chunk->format.sample_rate;
  sluice_result result = sluice_may_wait() ? SLUICE_OK : check_room(self, frames);
  if (result != SLUICE_OK) {
    return result;
  }
  self->frames_owed += frames;
  self->is_midway = self->is_midway || chunk->size > 0;

  result = sluice_sink_process(&self->chain->sink, chunk);
  while (result == SLUICE_OK && !sluice_source_is_empty(&self->chain->source) && !was_stopped(self)) {
    sluice_chunk converted;
    result = sluice_source_get_chunk(&self->chain->source, &converted);
    converted.end_of_stream = converted.end_of_stream && !chunk->more_follows;
    result = result == SLUICE_OK ? play(self, &converted) : result;
  }
  if (result != SLUICE_OK || was_stopped(self)) {
    drop_all(self);
  } else if (chunk->end_of_stream) {
    self->is_midway = false;
    self->frames_owed = 0;
  }
  return result;
}

static void destroy(void *context) {
  sluice_filter_destroy(((stream_sink *)context)->chain);
  free(context);
}

sluice_sink *sluice_stream_sink_create(sluice_stream *stream) {
  if (!check_plain_stream(stream, SLUICE_OUTPUT)) {
    return NULL;
  }
  sluice_filter *chain =
      sluice_chain_create(&(sluice_chain_config){format_of(stream), stream->grant.config.quality});
  stream_sink *self = chain == NULL ? NULL : calloc(1, sizeof *self);
  if (self == NULL) {
    sluice_filter_destroy(chain);
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a stream's sink");
    return NULL;
  }
  self->sink = (sluice_sink){self, query_input, set_input, get_input, process, destroy};
  self->stream = stream;
  self->chain = chain;
  return &self->sink;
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
  sluice_stream_discard(self->stream);
  return SLUICE_OK;
}

sluice_result sluice_stream_sink_get_time(const sluice_sink *sink, double *seconds) {
  const stream_sink *self = stream_sink_of(sink);
  if (self == NULL || !sluice_check_not_null("seconds", seconds != NULL)) {
    return sluice_last_error()->code;
  }
  double heard =
      (double)sluice_stream_read_stamp(self->stream).position / format_of(self->stream).sample_rate;
  *seconds = atomic_load(&self->origin_seconds) + heard;
  return SLUICE_OK;
}
