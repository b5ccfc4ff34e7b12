/* Full duplex: an output stream's data callback reads an input stream, so that one function sees both.
 *
 * Open the output first. Open the input with no data callback, at the same rate and with twice the capacity.
 * The first fifty or so callbacks are silent, while the input is drained to keep the delay short. */
#ifndef SLUICE_DUPLEX_H
#define SLUICE_DUPLEX_H

#include <stdint.h>

#include "sluice/stream.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sluice_duplex sluice_duplex;

/* Each buffer is in its own stream's format. There may be fewer input frames than output frames, and the
 * output starts out silent. Any result but SLUICE_CONTINUE stops both streams. */
typedef sluice_callback_result (*sluice_duplex_func)(const void *input, int32_t input_frames, void *output,
                                                     int32_t output_frames, void *context);

/* Start from sluice_duplex_config_init(): later releases may add fields. */
typedef struct sluice_duplex_config {
  sluice_stream *input;
  sluice_stream *output; /* Its data callback must call sluice_duplex_process(). */
  sluice_duplex_func on_both;
  /* Optional: it is called in place of a non-blocking read of `input`, and returns what that read would. */
  int32_t (*read_input)(void *frames, int32_t frame_count, void *context);
  void *context;
  int32_t cushion_callbacks; /* Input builds up for this many callbacks, to absorb jitter. Default 0. */
} sluice_duplex_config;

void sluice_duplex_config_init(sluice_duplex_config *config);

/* Returns: a duplex that is not started, or NULL with the last error set. */
sluice_duplex *sluice_duplex_create(void);

/* It does not close the streams. Close the output first. */
void sluice_duplex_destroy(sluice_duplex *duplex);

/* Restarts the warm-up, and requests a start of the input and then of the output.
 *
 * Threads: one at a time, and not the audio thread.
 * Returns: SLUICE_OK, or the first error. A duplex whose output is running gives SLUICE_ERROR_INVALID_STATE.
 */
sluice_result sluice_duplex_start(sluice_duplex *duplex, const sluice_duplex_config *config);

/* Requests a stop of the output and then of the input.
 * Returns: SLUICE_OK, the output's error, or else the input's. */
sluice_result sluice_duplex_stop(sluice_duplex *duplex);

/* Leaves the input unread while less than this is available. Default 0.
 *
 * Threads: any. */
void sluice_duplex_set_minimum_input(sluice_duplex *duplex, int32_t frame_count);

/* Does the work of the output's data callback, which returns its result. An error of the input stops both. */
sluice_callback_result sluice_duplex_process(sluice_duplex *duplex, void *output, int32_t frame_count);

#ifdef __cplusplus
}
#endif

#endif
