/* Read and write, which sluice/stream.h declares, and what a writer within the library needs beyond those. */
#ifndef SLUICE_STREAM_TRANSFER_H
#define SLUICE_STREAM_TRANSFER_H

#include "sluice/stream.h"

/* Returns: the frames that take up room in the buffer. Unlike sluice_stream_get_available_frames(), it counts
 * those that a flush has yet to drop. */
int32_t sluice_stream_buffer_fill(const sluice_stream *stream);

/* Returns: whether an output has frames that have not been mixed, in its buffer or in its time stretcher. */
bool sluice_stream_has_unplayed_frames(const sluice_stream *stream);

#endif
