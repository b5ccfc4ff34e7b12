/* A stream's work on a poller thread: updates, data callbacks that run ahead, and error callbacks. */
#ifndef SLUICE_STREAM_TASK_H
#define SLUICE_STREAM_TASK_H

#include "stream/stream.h"

/* Returns: as sluice_poller_add() does. */
sluice_result sluice_stream_start_task(sluice_stream *stream);

#endif
