/* A wait-free queue of fixed-size items between one writing thread and one reading thread, either of which
 * may be the audio thread. Use it to pass frames or commands to a data callback. */
#ifndef SLUICE_FIFO_H
#define SLUICE_FIFO_H

#include <stdint.h>

#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sluice_fifo sluice_fifo;

/* Start from sluice_fifo_config_init(): later releases may add fields. */
typedef struct sluice_fifo_config {
  int32_t item_bytes; /* Default 1. */
  int32_t capacity;   /* In items. */
  /* Optional: the caller's own memory, and its counts, which Sluice reads and writes atomically. Item n lies
   * at index n % capacity. */
  void *memory;
  uint64_t *written_count;
  uint64_t *read_count;
} sluice_fifo_config;

void sluice_fifo_config_init(sluice_fifo_config *config);

/* Returns: SLUICE_OK; or SLUICE_ERROR_NULL, SLUICE_ERROR_OUT_OF_RANGE or SLUICE_ERROR_NO_MEMORY, with `*fifo`
 * set to NULL. */
sluice_result sluice_fifo_create(const sluice_fifo_config *config, sluice_fifo **fifo);

void sluice_fifo_destroy(sluice_fifo *fifo);

/* Each moves as many of `count` items as it can now.
 * Returns: the items moved; or SLUICE_ERROR_NULL, SLUICE_ERROR_OUT_OF_RANGE. */
int32_t sluice_fifo_write(sluice_fifo *fifo, const void *items, int32_t count);
int32_t sluice_fifo_read(sluice_fifo *fifo, void *items, int32_t count);

/* Returns: the items written and not yet read, or SLUICE_ERROR_NULL. */
int32_t sluice_fifo_get_fill(const sluice_fifo *fifo);

#ifdef __cplusplus
}
#endif

#endif
