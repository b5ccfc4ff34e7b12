/* Read and write, which sluice/stream.h declares, and what a writer within the library needs beyond those. */
#ifndef SLUICE_STREAM_TRANSFER_H
#define SLUICE_STREAM_TRANSFER_H

#include "sluice/stream.h"

/* Returns: whether a read or a write may be made. If not, the last error says why. */
bool sluice_stream_check_transfer(const sluice_stream *stream, sluice_direction direction, const void *frames,
                                  int32_t frame_count);

/* Returns: the frames that take up room in the buffer. Unlike sluice_stream_get_available_frames(), it counts
 * those that a flush has yet to drop. */
int32_t sluice_stream_buffer_fill(const sluice_stream *stream);

/* Returns: whether an output has frames that have not been mixed, in its buffer or in its time stretcher. */
bool sluice_stream_has_unplayed_frames(const sluice_stream *stream);

#endif
