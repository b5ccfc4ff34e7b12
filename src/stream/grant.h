/* A grant is what a stream was given: the program's config, checked, with every default and size filled in.
 */
#ifndef SLUICE_STREAM_GRANT_H
#define SLUICE_STREAM_GRANT_H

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
  sluice_endpoint_request endpoint;
} sluice_grant;

/* Returns: true, or false with the last error set. */
bool sluice_grant_init(sluice_grant *grant, const sluice_stream_config *asked);

#endif
