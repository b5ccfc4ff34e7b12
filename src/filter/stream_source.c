#include "sluice/adapters.h"

#include <stdlib.h>

#include "filter/stream_format.h"

#define CHUNK_FRAMES 1024

typedef struct stream_source {
  sluice_source source;
  sluice_stream *stream;
  /* Latched by is_empty(), because a full source must stay full until it is read. */
  _Atomic bool is_full;
  _Atomic int64_t ended_at;      /* The position of the latest end of stream, or 0. */
  _Atomic bool has_reported_end; /* The stream is closed or disconnected, and a chunk has said so. */
  float frames[];
} stream_source;

static sluice_audio_format get_output(void *context) {
  return format_of(((stream_source *)context)->stream);
}

/* Whether the stream has stopped and been read to its end, with no end of stream given yet. `state` must have
 * been read first, so that no frame can follow. */
static bool is_at_a_stop(const stream_source *self, sluice_stream_state state) {
  return state == SLUICE_STREAM_STOPPED && sluice_stream_get_available_frames(self->stream) == 0 &&
         sluice_stream_get_frames_read(self->stream) != atomic_load(&self->ended_at);
}

static bool has_chunk(const stream_source *self) {
  sluice_stream_state state = state_of(self->stream);
  if (has_ended(state)) {
    return !atomic_load(&self->has_reported_end);
  }
  return sluice_stream_get_available_frames(self->stream) > 0 || is_at_a_stop(self, state);
}

static bool is_empty(void *context) {
  stream_source *self = context;
  if (has_chunk(self)) {
    atomic_store(&self->is_full, true);
  }
  return !atomic_load(&self->is_full);
}

static sluice_result get_chunk(void *context, sluice_chunk *chunk) {
  stream_source *self = context;
  int64_t position = sluice_stream_get_frames_read(self->stream);
  int32_t count = sluice_stream_read(self->stream, self->frames, CHUNK_FRAMES, 0);
  *chunk = (sluice_chunk){.format = format_of(self->stream), .data = self->frames};
  if (count < 0) {
    chunk->end_of_stream = true;
    atomic_store(&self->has_reported_end, true);
  } else {
    chunk->size = (size_t)count * sluice_frame_units(chunk->format);
    chunk->has_time = count > 0;
    chunk->time = (double)position / chunk->format.sample_rate;
    chunk->end_of_stream = is_at_a_stop(self, state_of(self->stream));
  }
  if (chunk->end_of_stream) {
    atomic_store(&self->ended_at, sluice_stream_get_frames_read(self->stream));
  }
  atomic_store(&self->is_full, false);
  return count == SLUICE_ERROR_DISCONNECTED ? sluice_fail_again(sluice_stream_get_error(self->stream))
                                            : SLUICE_OK;
}

sluice_source *sluice_stream_source_create(sluice_stream *stream) {
  if (!check_plain_stream(stream, SLUICE_INPUT)) {
    return NULL;
  }
  stream_source *self =
      calloc(1, sizeof *self + (size_t)CHUNK_FRAMES * (size_t)sluice_stream_get_bytes_per_frame(stream));
  if (self == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a stream's source");
    return NULL;
  }
  self->source = (sluice_source){self, get_output, is_empty, get_chunk, free};
  self->stream = stream;
  return &self->source;
}
