/* Finishes a take: what an input stream records from a start to the next stop or disconnection.
 *
 * 1. A stop sets DRAINING. Nothing is recorded while that is set, even after a new start, so the ring never
 *    holds frames of two takes.
 * 2. The frames that the resampler still holds are moved into the ring, and CAPTURE_ENDED is set.
 * 3. Once the data callback has had the rest of the ring, both flags are cleared. */
#ifndef SLUICE_STREAM_TAKE_H
#define SLUICE_STREAM_TAKE_H

#include "stream/stream.h"

/* Does as much of steps 2 and 3 as can be done now, if the stream has a take to finish. It needs the lock. */
void sluice_stream_end_take(sluice_stream *stream);

#endif
