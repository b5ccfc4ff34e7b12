/* Finds the smallest buffer that an output stream plays from without underruns: it starts small, and grows by
 * a step after each one. */
#ifndef SLUICE_LATENCY_TUNER_H
#define SLUICE_LATENCY_TUNER_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/stream.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sluice_latency_tuner sluice_latency_tuner;

/* Sets the stream's buffer to the minimum, two bursts. It will grow to `maximum_frames` at most, or to the
 * capacity if that is SLUICE_UNSPECIFIED. The stream must outlast every call of
 * sluice_latency_tuner_tune(). While a data callback makes those calls, the tuner alone grows the buffer.
 *
 * Returns: SLUICE_OK; or SLUICE_ERROR_NULL, SLUICE_ERROR_OUT_OF_RANGE or SLUICE_ERROR_NO_MEMORY, with
 * `*tuner` set to NULL. */
sluice_result sluice_latency_tuner_create(sluice_stream *stream, int32_t maximum_frames,
                                          sluice_latency_tuner **tuner);

void sluice_latency_tuner_destroy(sluice_latency_tuner *tuner);

/* Call it before each write, or at the end of each data callback. The first seven calls after a reset change
 * nothing, to let the stream stabilise.
 *
 * Threads: one at a time, which may be the audio thread.
 * Returns: SLUICE_OK, or SLUICE_ERROR_UNIMPLEMENTED once it has found the stream closed. */
sluice_result sluice_latency_tuner_tune(sluice_latency_tuner *tuner);

/* Makes the tuner work on `stream`, which changes nothing if it already does. With another stream, even one
 * at the address of a destroyed one, it keeps its settings and starts afresh from that stream's buffer size.
 *
 * Threads: the one that tunes.
 * Returns: SLUICE_OK or SLUICE_ERROR_NULL. */
sluice_result sluice_latency_tuner_set_stream(sluice_latency_tuner *tuner, sluice_stream *stream);

/* The rest work from any thread. With a null tuner they do nothing, and return 0. */

/* The next call of sluice_latency_tuner_tune() starts again from the minimum. */
void sluice_latency_tuner_request_reset(sluice_latency_tuner *tuner);

/* Returns: whether an underrun has found the buffer unable to grow. */
bool sluice_latency_tuner_is_at_maximum(const sluice_latency_tuner *tuner);

/* The size that a reset returns to. */
void sluice_latency_tuner_set_minimum(sluice_latency_tuner *tuner, int32_t frame_count);
int32_t sluice_latency_tuner_get_minimum(const sluice_latency_tuner *tuner);

/* How much it grows at a time. Default one burst. */
void sluice_latency_tuner_set_step(sluice_latency_tuner *tuner, int32_t frame_count);
int32_t sluice_latency_tuner_get_step(const sluice_latency_tuner *tuner);

#ifdef __cplusplus
}
#endif

#endif
