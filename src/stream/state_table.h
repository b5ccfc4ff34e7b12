/* What each request does to a stream in each state. */
#ifndef SLUICE_STREAM_STATE_TABLE_H
#define SLUICE_STREAM_STATE_TABLE_H

#include "sluice/stream.h"

typedef enum sluice_request {
  REQUEST_START,
  REQUEST_PAUSE,
  REQUEST_FLUSH,
  REQUEST_STOP,
  REQUEST_RELEASE,
  REQUEST_CLOSE,
  REQUEST_COUNT
} sluice_request;

/* Returns: the state that the request leads to at once, which may be the same; or an error, which is
 * negative. */
int32_t sluice_state_after(sluice_direction direction, sluice_stream_state state, sluice_request request);

/* Returns: the state that a transient one leads to, such as PAUSED for PAUSING. Any other state is returned
 * as it is. */
sluice_stream_state sluice_state_target(sluice_stream_state state);

const char *sluice_state_name(sluice_stream_state state);

/* Sets the last error to why the table refuses a request with `code`, and returns `code`. */
sluice_result sluice_state_refuse(sluice_result code, sluice_stream_state state, sluice_request request);

#endif
