#include "filter/backlog.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

typedef struct backlog {
  sluice_chunk rest; /* What the sink has not taken yet. It points into `memory`. */
  bool is_pending;
  bool is_being_delivered;
  float memory[];
} backlog;

/* A sink's reserved fields: its backlog, and the address of the sink struct that owns that. A program may
 * copy the struct, and the address keeps the copy from freeing the backlog a second time. */
enum { BACKLOG, OWNER };

/* An owner that is also the sink's context outlives every copy, so the copies can share its backlog. */
static sluice_sink *owner_of(sluice_sink *sink) {
  return sink->context != NULL && sink->reserved[OWNER] == sink->context ? sink->context : sink;
}

static backlog *backlog_of(sluice_sink *sink) {
  sluice_sink *owner = owner_of(sink);
  return owner->reserved[OWNER] == owner ? owner->reserved[BACKLOG] : NULL;
}

static void set_backlog(sluice_sink *sink, backlog *self) {
  sluice_sink *owner = owner_of(sink);
  owner->reserved[BACKLOG] = self;
  owner->reserved[OWNER] = owner;
}

void sluice_backlog_share(sluice_sink *sink) {
  set_backlog(sink, NULL);
}

static void skip_units(sluice_chunk *chunk, size_t count) {
  if (chunk->format.linear) {
    for (int32_t channel = 0; channel < chunk->format.channel_count; channel++) {
      chunk->planes[channel] += count;
    }
  } else {
    chunk->data = (char *)chunk->data + count;
  }
  chunk->size -= count;
  chunk->has_time = false;
}

/* A sink with no room is still offered one byte or frame, because its result says whether to wait or to give
 * up. */
static size_t next_part_size(const sluice_sink *sink, const sluice_chunk *rest) {
  if (sink->get_room == NULL || !sluice_format_is_valid(rest->format)) {
    return rest->size;
  }
  size_t room = sink->get_room(sink->context, rest->format);
  room = room > 0 ? room : 1;
  return room < rest->size ? room : rest->size;
}

/* After an error, `rest` is what the sink has not taken. */
static sluice_result process_in_parts(sluice_sink *sink, sluice_chunk *rest) {
  for (;;) {
    sluice_chunk part = *rest;
    part.size = next_part_size(sink, rest);
    part.end_of_stream = rest->end_of_stream && part.size == rest->size;
    sluice_result result = sink->process(sink->context, &part);
    if (result != SLUICE_OK || part.size >= rest->size) {
      return result;
    }
    skip_units(rest, part.size);
  }
}

static bool store(sluice_sink *sink, const sluice_chunk *rest) {
  sluice_backlog_free(sink);
  size_t row_count = rest->format.linear ? (size_t)rest->format.channel_count : 1;
  size_t row_bytes = rest->size * (rest->format.linear ? sizeof(float) : 1);
  backlog *self = malloc(sizeof *self + row_count * row_bytes);
  if (self == NULL) {
    return false;
  }
  *self = (backlog){*rest, .is_pending = true};
  if (row_bytes > 0 && !rest->format.linear) {
    self->rest.data = memcpy(self->memory, rest->data, row_bytes);
  }
  for (size_t row = 0; row_bytes > 0 && rest->format.linear && row < row_count; row++) {
    self->rest.planes[row] = memcpy(self->memory + row * rest->size, rest->planes[row], row_bytes);
  }
  set_backlog(sink, self);
  return true;
}

sluice_result sluice_backlog_process(sluice_sink *sink, const sluice_chunk *chunk) {
  sluice_chunk rest = *chunk;
  sluice_result result = process_in_parts(sink, &rest);
  if (result != SLUICE_ERROR_WOULD_BLOCK || !sluice_format_is_known(rest.format)) {
    return result;
  }
  if (!sluice_check_format(rest.format)) {
    return sluice_last_error()->code;
  }
  return store(sink, &rest) ? result
                            : sluice_fail(SLUICE_ERROR_NO_MEMORY,
                                          "no memory to keep a chunk until the sink has room for it");
}

sluice_result sluice_backlog_deliver(sluice_sink *sink) {
  backlog *self = backlog_of(sink);
  /* The delivery gets here again if a copy of the sink forwards to its original. */
  if (self == NULL || !self->is_pending || self->is_being_delivered) {
    return SLUICE_OK;
  }
  self->is_being_delivered = true;
  sluice_result result = process_in_parts(sink, &self->rest);
  self->is_being_delivered = false;
  self->is_pending = self->is_pending && result == SLUICE_ERROR_WOULD_BLOCK;
  return result;
}

bool sluice_backlog_cancel(sluice_sink *sink) {
  backlog *self = backlog_of(sink);
  if (self == NULL || !self->is_pending) {
    return false;
  }
  self->is_pending = false;
  self->rest.size = 0;
  return true;
}

void sluice_backlog_free(sluice_sink *sink) {
  backlog *self = backlog_of(sink);
  if (self != NULL && !self->is_being_delivered) {
    free(self);
    set_backlog(sink, NULL);
  }
}
