/* The streamer that keeps its audio in memory. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "streamer/ready_made.h"

typedef struct memory_streamer {
  sluice_ready_made base;
  char *bytes;
  size_t first; /* What lies before this has been read. */
  size_t end;
  size_t capacity;
} memory_streamer;

/* Compacts the buffer, and grows it to stay half free, so that each byte is moved only a few times. */
static bool make_room(memory_streamer *self, size_t more) {
  size_t kept = self->end - self->first;
  if (kept + more > self->capacity / 2) {
    char *bytes = kept + more <= SIZE_MAX / 2 ? realloc(self->bytes, 2 * (kept + more)) : NULL;
    if (bytes == NULL) {
      sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a streamer to keep %zu bytes", kept + more);
      return false;
    }
    self->bytes = bytes;
    self->capacity = 2 * (kept + more);
  }
  memmove(self->bytes, self->bytes + self->first, kept);
  self->first = 0;
  self->end = kept;
  return true;
}

static size_t keep(sluice_ready_made *base, const void *data, size_t bytes) {
  memory_streamer *self = (memory_streamer *)base;
  if (bytes > self->capacity - self->end && !make_room(self, bytes)) {
    return 0;
  }
  memcpy(self->bytes + self->end, data, bytes);
  self->end += bytes;
  return bytes;
}

static void release(sluice_ready_made *base) {
  free(((memory_streamer *)base)->bytes);
}

static const sluice_streamer_kind KIND = {.name = "memory", .write = keep, .release = release};

sluice_streamer *sluice_memory_streamer_create(const sluice_streamer_config *config) {
  return sluice_ready_made_create(&KIND, sizeof(memory_streamer), config);
}

int32_t sluice_memory_streamer_read(sluice_streamer *streamer, void *frames, int32_t frame_count) {
  memory_streamer *self = sluice_ready_made_of(streamer, &KIND);
  if (self == NULL || !sluice_check_not_null("frames", frames != NULL) ||
      !sluice_check_count("frame count", frame_count)) {
    return sluice_last_error()->code;
  }
  pthread_mutex_lock(&self->base.lock);
  size_t frame_size = (size_t)self->base.report.format.frame_size;
  size_t count = self->end == self->first ? 0 : (self->end - self->first) / frame_size;
  count = count < (size_t)frame_count ? count : (size_t)frame_count;
  if (count > 0) {
    memcpy(frames, self->bytes + self->first, count * frame_size);
    self->first += count * frame_size;
  }
  pthread_mutex_unlock(&self->base.lock);
  return (int32_t)count;
}
