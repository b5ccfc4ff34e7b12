/* Checks what a program asks of a stream, and makes the choices that it leaves open. */
#ifndef SLUICE_STREAM_GRANT_H
#define SLUICE_STREAM_GRANT_H

#include "device/endpoints.h"
#include "sluice/stream_config.h"

typedef struct sluice_grant {
  sluice_stream_config config;
  int32_t bytes_per_frame;
  int32_t burst_frames;
  int32_t buffer_frames; /* The buffer's size at first. */
  bool size_is_fixed;
  int32_t callback_frames;    /* Each data callback gets this many, */
  bool callbacks_vary;        /* or at most this many. */
  bool runs_ahead;            /* It has a data callback, on a poller thread. */
  int32_t least_ahead_frames; /* That keeps the ring this full even if its size is less. */
  sluice_endpoint_request endpoint;
} sluice_grant;

/* Returns: true, or false with the last error set. */
bool sluice_grant_init(sluice_grant *grant, const sluice_stream_config *asked);

#endif
