/* A single-producer, single-consumer queue. It uses the core's ring to copy, but keeps its own read and write
 * counts, because those may lie in the caller's memory. */
#include "sluice/fifo.h"

#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "core/ring.h"

struct sluice_fifo {
  sluice_pcm pcm; /* Each item is treated as one frame, with a channel for each byte. */
  int32_t capacity;
  _Atomic uint64_t *written; /* Stored by the writer after the items, and loaded by the reader before them. */
  _Atomic uint64_t *read;    /* Stored by the reader, and loaded by the writer. */
  _Atomic uint64_t own_counts[2];
  char own_memory[];
};

void sluice_fifo_config_init(sluice_fifo_config *config) {
  if (config != NULL) {
    *config = (sluice_fifo_config){.item_bytes = 1};
  }
}

sluice_result sluice_fifo_create(const sluice_fifo_config *config, sluice_fifo **fifo) {
  if (!sluice_check_not_null("fifo", fifo != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  *fifo = NULL;
  if (!sluice_check_not_null("config", config != NULL) ||
      !sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "item_bytes", config->item_bytes, 1, INT32_MAX) ||
      !sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "capacity", config->capacity, 1,
                          INT32_MAX / config->item_bytes)) {
    return sluice_last_error()->code;
  }
  size_t bytes = config->memory != NULL ? 0 : (size_t)config->capacity * (size_t)config->item_bytes;
  sluice_fifo *made = calloc(1, sizeof *made + bytes);
  if (made == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a fifo of %d items", (int)config->capacity);
  }
  made->pcm = (sluice_pcm){SLUICE_SAMPLE_U8,
                           config->item_bytes,
                           false,
                           {config->memory != NULL ? config->memory : made->own_memory}};
  made->capacity = config->capacity;
  made->written =
      config->written_count != NULL ? (_Atomic uint64_t *)config->written_count : &made->own_counts[0];
  made->read = config->read_count != NULL ? (_Atomic uint64_t *)config->read_count : &made->own_counts[1];
  *fifo = made;
  return SLUICE_OK;
}

void sluice_fifo_destroy(sluice_fifo *fifo) {
  free(fifo);
}

int32_t sluice_fifo_get_fill(const sluice_fifo *fifo) {
  if (!sluice_check_not_null("fifo", fifo != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  /* Counts that the caller owns may be invalid, so the result is clamped. */
  uint64_t read = atomic_load(fifo->read);
  return (int32_t)max_i64(0, min_i64(distance(read, atomic_load(fifo->written)), fifo->capacity));
}

static bool check_move(const sluice_fifo *fifo, const void *items, int32_t count) {
  return sluice_check_not_null("fifo", fifo != NULL) && sluice_check_not_null("items", items != NULL) &&
         sluice_check_count("count", count);
}

/* A ring with both of its ends at `position`. */
static sluice_ring ring_at(const sluice_fifo *fifo, uint64_t position) {
  int32_t index = (int32_t)(position % (uint64_t)fifo->capacity);
  return (sluice_ring){
      .pcm = fifo->pcm, .capacity = fifo->capacity, .write_index = index, .read_index = index};
}

int32_t sluice_fifo_write(sluice_fifo *fifo, const void *items, int32_t count) {
  if (!check_move(fifo, items, count)) {
    return sluice_last_error()->code;
  }
  count = min_i32(count, fifo->capacity - sluice_fifo_get_fill(fifo));
  sluice_ring ring = ring_at(fifo, atomic_load(fifo->written));
  sluice_ring_put(&ring, items, count);
  atomic_fetch_add(fifo->written, (uint64_t)count);
  return count;
}

int32_t sluice_fifo_read(sluice_fifo *fifo, void *items, int32_t count) {
  if (!check_move(fifo, items, count)) {
    return sluice_last_error()->code;
  }
  count = min_i32(count, sluice_fifo_get_fill(fifo));
  sluice_ring ring = ring_at(fifo, atomic_load(fifo->read));
  sluice_ring_take(&ring, items, count);
  atomic_fetch_add(fifo->read, (uint64_t)count);
  return count;
}
