/* A low-latency callback on a pthread starts with a small buffer, which may be too small for this machine or
 * for this callback. So the buffer grows by a burst after each underrun, until it holds. */
#ifndef SLUICE_STREAM_GROWTH_H
#define SLUICE_STREAM_GROWTH_H

#include "stream/stream.h"

/* Grows the buffer of such a stream if it has had an underrun since the last call, unless the program's own
 * latency tuner is at work. Call it within the task's turn, before the data callbacks. */
void sluice_stream_grow_after_underrun(sluice_stream *stream);

#endif
