/* Start, pause, flush and stop, and the waits for them to complete. sluice/stream.h declares those. */
#ifndef SLUICE_STREAM_REQUESTS_H
#define SLUICE_STREAM_REQUESTS_H

#include "sluice/stream.h"

/* Stops an output stream at once and drops its queue, in any state in which it has not ended. */
void sluice_stream_discard(sluice_stream *stream);

#endif
