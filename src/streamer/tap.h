/* A tap connects one streamer to an engine. It is a voice that records the mix, and a sink that converts the
 * recording and writes it to the streamer. The engine's lock must be held for every call. */
#ifndef SLUICE_STREAMER_TAP_H
#define SLUICE_STREAMER_TAP_H

#include "core/engine.h"

typedef struct sluice_tap sluice_tap;

/* Set while a thread is within a streamer or an engine's cycle, where a call of sluice/engine.h would
 * deadlock. */
extern _Thread_local bool sluice_within_engine;

/* Returns: a closed tap that holds a reference to `streamer`, or NULL with the last error set. */
sluice_tap *sluice_tap_create(sluice_engine *engine, sluice_streamer *streamer, const sluice_output *output);

/* Closes the tap first. */
void sluice_tap_destroy(sluice_tap *tap);

/* Opens the streamer, unless it is open. Returns: SLUICE_OK, or an error with the last error set. */
sluice_result sluice_tap_open(sluice_tap *tap);

/* Writes all that is left, and closes the streamer if it is open. */
void sluice_tap_close(sluice_tap *tap);

/* Writes what has been mixed to the streamer. While the device renders, a poller does this by itself.
 * Returns: the pace that the streamer last asked for. */
sluice_pace sluice_tap_deliver(sluice_tap *tap);

const sluice_streamer *sluice_tap_streamer(const sluice_tap *tap);
sluice_streamer_status sluice_tap_status(const sluice_tap *tap);

#endif
