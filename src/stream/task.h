/* A stream's work on a poller thread: updates, data callbacks that run ahead, and error callbacks.
 *
 * The task sleeps until it is woken: by a change of the stream's state, by a change in the device, or by the
 * audio thread when a data callback or a clock sample is due. So an idle stream costs no wake-ups. */
#ifndef SLUICE_STREAM_TASK_H
#define SLUICE_STREAM_TASK_H

#include "stream/stream.h"

/* Returns: as sluice_poller_add() does. */
sluice_result sluice_stream_start_task(sluice_stream *stream);

#endif
