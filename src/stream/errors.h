/* Runs the three error callbacks of a stream that has been disconnected. */
#ifndef SLUICE_STREAM_ERRORS_H
#define SLUICE_STREAM_ERRORS_H

#include "stream/stream.h"

/* Logs a warning if the config has error callbacks that its stream can never call. */
void sluice_stream_warn_of_unused_callbacks(const sluice_stream_config *config);

/* Runs the error callbacks if they are due. Call it within the stream's turn. */
void sluice_stream_report_error(sluice_stream *stream);

#endif
