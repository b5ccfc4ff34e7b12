/* A grant is what a stream was given: the program's config, checked, with every default and size filled in.
 */
#ifndef SLUICE_STREAM_GRANT_H
#define SLUICE_STREAM_GRANT_H

#include <stddef.h>

#include "device/endpoints.h"
#include "sluice/stream_config.h"

typedef struct sluice_grant {
  sluice_stream_config config;
  int32_t bytes_per_frame;
  int32_t burst_frames;
  int32_t buffer_frames;   /* The initial buffer size. */
  bool size_is_fixed;      /* The buffer size is always the whole capacity. */
  int32_t callback_frames; /* The length of each data callback, or the longest if `callbacks_vary`. */
  bool callbacks_vary;
  bool runs_ahead;            /* It has a data callback that runs on a poller, ahead of the audio thread. */
  int32_t least_ahead_frames; /* Such a callback keeps this much queued, even if the buffer size is less. */
  bool runs_just_ahead;       /* It does so for low latency, with a buffer that grows after underruns. */
  sluice_endpoint_request endpoint;
} sluice_grant;

static inline bool has_data_callback(const sluice_stream_config *config) {
  return config->on_data != NULL || config->on_partial_data != NULL;
}

/* Returns: true, or false with the last error set. */
bool sluice_grant_init(sluice_grant *grant, const sluice_stream_config *asked);

#endif
