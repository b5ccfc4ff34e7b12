#include "sluice/adapters.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "filter/contract.h"

#define CHUNK_BYTES 8192

typedef struct memory_source {
  sluice_source source;
  sluice_audio_format format;
  const char *data;
  size_t size;
  size_t done;
  _Atomic bool has_ended;
  _Alignas(float) char copy[CHUNK_BYTES]; /* The receiver may overwrite it. */
} memory_source;

static sluice_audio_format get_output(void *context) {
  return ((memory_source *)context)->format;
}

static bool is_empty(void *context) {
  return atomic_load(&((memory_source *)context)->has_ended);
}

static sluice_result get_chunk(void *context, sluice_chunk *chunk) {
  memory_source *self = context;
  size_t left = self->size - self->done;
  *chunk = (sluice_chunk){.format = self->format,
                          .data = self->copy,
                          .size = left < CHUNK_BYTES ? left : CHUNK_BYTES,
                          .has_time = self->done == 0,
                          .end_of_stream = left <= CHUNK_BYTES};
  if (left > 0) {
    memcpy(self->copy, self->data + self->done, chunk->size);
  }
  self->done += chunk->size;
  atomic_store(&self->has_ended, chunk->end_of_stream);
  return SLUICE_OK;
}

sluice_source *sluice_memory_source_create(sluice_audio_format format, const void *data, size_t size) {
  if (!sluice_check_format(format) || !sluice_check_not_null("data", data != NULL || size == 0)) {
    return NULL;
  }
  if (format.linear) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "a memory source holds raw audio, not linear");
    return NULL;
  }
  memory_source *self = calloc(1, sizeof *self);
  if (self == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a memory source");
    return NULL;
  }
  self->source = (sluice_source){self, get_output, is_empty, get_chunk, free};
  self->format = format;
  self->data = data;
  self->size = size;
  return &self->source;
}
