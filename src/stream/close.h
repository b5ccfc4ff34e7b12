/* Release, close and destroy, which sluice/stream.h declares. */
#ifndef SLUICE_STREAM_CLOSE_H
#define SLUICE_STREAM_CLOSE_H

#include "stream/stream.h"

/* Releases and frees a stream that is CLOSED, once no other thread is using it. Within the stream's own turn,
 * this must be the last thing that the turn does. */
void sluice_stream_dispose(sluice_stream *stream);

/* Frees only the memory, of a stream that has no track, endpoint or task. */
void sluice_stream_free(sluice_stream *stream);

#endif
