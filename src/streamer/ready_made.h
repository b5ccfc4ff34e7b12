/* The common base of the WAV, memory and null streamers. It counts references, chooses a format, and keeps
 * the first error. */
#ifndef SLUICE_STREAMER_READY_MADE_H
#define SLUICE_STREAMER_READY_MADE_H

#include <pthread.h>
#include <stdatomic.h>

#include "sluice/streamer.h"

typedef struct sluice_ready_made sluice_ready_made;

/* The functions are optional, and run under the lock. One that fails sets the last error. */
typedef struct sluice_streamer_kind {
  const char *name;
  bool (*open)(sluice_ready_made *self);
  /* Returns: the bytes that it took, in whole frames. Fewer than `bytes` means an error. */
  size_t (*write)(sluice_ready_made *self, const void *data, size_t bytes);
  bool (*close)(sluice_ready_made *self);
  void (*release)(sluice_ready_made *self);
} sluice_streamer_kind;

struct sluice_ready_made {
  sluice_streamer streamer;
  const sluice_streamer_kind *kind;
  _Atomic int32_t references;
  pthread_mutex_t lock; /* Guards the rest, and the kind's own fields. */
  sluice_streamer_config config;
  sluice_streamer_report report;
};

/* Returns: a zeroed struct of `size` bytes that begins with the streamer, or NULL with the last error set. */
void *sluice_ready_made_create(const sluice_streamer_kind *kind, size_t size,
                               const sluice_streamer_config *config);

/* Returns: the struct, or NULL with the last error set if `streamer` is not of `kind`. A null `kind` matches
 * any. */
void *sluice_ready_made_of(sluice_streamer *streamer, const sluice_streamer_kind *kind);

/* Adds to the streamer's report. It ignores a streamer that is not ready-made. */
void sluice_ready_made_add_clipping(sluice_streamer *streamer, sluice_clipping clipping);

#endif
