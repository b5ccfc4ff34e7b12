#include "stream/state_table.h"

#include "base/error.h"

enum {
  OPEN = SLUICE_STREAM_OPEN,
  STARTING = SLUICE_STREAM_STARTING,
  STARTED = SLUICE_STREAM_STARTED,
  PAUSING = SLUICE_STREAM_PAUSING,
  PAUSED = SLUICE_STREAM_PAUSED,
  FLUSHING = SLUICE_STREAM_FLUSHING,
  FLUSHED = SLUICE_STREAM_FLUSHED,
  STOPPING = SLUICE_STREAM_STOPPING,
  STOPPED = SLUICE_STREAM_STOPPED,
  CLOSING = SLUICE_STREAM_CLOSING,
  CLOSED = SLUICE_STREAM_CLOSED,
  LOST = SLUICE_STREAM_DISCONNECTED,

  E_STATE = SLUICE_ERROR_INVALID_STATE,
  E_CLOSED = SLUICE_ERROR_CLOSED,
  E_LOST = SLUICE_ERROR_DISCONNECTED
};

static const struct {
  int16_t after[REQUEST_COUNT];
  int16_t target;
  const char *name;
} STATES[] = {
    /* clang-format off */
    /*              start     pause     flush     stop      release   close      target */
    [OPEN]     = {{STARTING, PAUSED,   FLUSHING, STOPPED,  CLOSING,  CLOSED},   OPEN,    "open"},
    [STARTING] = {{E_STATE,  PAUSING,  E_STATE,  STOPPING, CLOSING,  CLOSED},   STARTED, "starting"},
    [STARTED]  = {{E_STATE,  PAUSING,  E_STATE,  STOPPING, CLOSING,  CLOSED},   STARTED, "started"},
    [PAUSING]  = {{STARTING, PAUSING,  E_STATE,  E_STATE,  CLOSING,  CLOSED},   PAUSED,  "pausing"},
    [PAUSED]   = {{STARTING, PAUSED,   FLUSHING, STOPPED,  CLOSING,  CLOSED},   PAUSED,  "paused"},
    [FLUSHING] = {{STARTING, E_STATE,  E_STATE,  E_STATE,  CLOSING,  CLOSED},   FLUSHED, "flushing"},
    [FLUSHED]  = {{STARTING, PAUSED,   FLUSHING, STOPPED,  CLOSING,  CLOSED},   FLUSHED, "flushed"},
    [STOPPING] = {{STARTING, E_STATE,  E_STATE,  STOPPING, CLOSING,  CLOSED},   STOPPED, "stopping"},
    [STOPPED]  = {{STARTING, PAUSED,   FLUSHING, STOPPED,  CLOSING,  CLOSED},   STOPPED, "stopped"},
    [CLOSING]  = {{E_STATE,  E_STATE,  E_STATE,  E_STATE,  CLOSING,  CLOSED},   CLOSING, "released"},
    [CLOSED]   = {{E_CLOSED, E_CLOSED, E_CLOSED, E_CLOSED, E_CLOSED, E_CLOSED}, CLOSED,  "closed"},
    [LOST]     = {{E_LOST,   E_LOST,   E_LOST,   LOST,     CLOSING,  CLOSED},   LOST,    "disconnected"},
    /* clang-format on */
};

static const char *const VERBS[REQUEST_COUNT] = {"start", "pause", "flush", "stop", "release", "close"};

int32_t sluice_state_after(sluice_direction direction, sluice_stream_state state, sluice_request request) {
  bool is_for_output = request == REQUEST_PAUSE || request == REQUEST_FLUSH;
  if (direction == SLUICE_INPUT && is_for_output && state != SLUICE_STREAM_CLOSED) {
    return SLUICE_ERROR_UNIMPLEMENTED;
  }
  return STATES[state].after[request];
}

sluice_stream_state sluice_state_target(sluice_stream_state state) {
  return (sluice_stream_state)STATES[state].target;
}

const char *sluice_state_name(sluice_stream_state state) {
  return STATES[state].name;
}

sluice_result sluice_state_refuse(sluice_result code, sluice_stream_state state, sluice_request request) {
  if (code == SLUICE_ERROR_UNIMPLEMENTED) {
    return sluice_fail(code, "cannot %s an input stream; only start and stop apply", VERBS[request]);
  }
  sluice_fail(code, "cannot %s a stream that is %s", VERBS[request], STATES[state].name);
  const char *joint = "; it must be ";
  for (int from = OPEN; code == SLUICE_ERROR_INVALID_STATE && from < CLOSING; from++) {
    if (STATES[from].after[request] > 0) {
      sluice_fail(code, "%s%s%s", sluice_last_error()->message, joint, STATES[from].name);
      joint = " or ";
    }
  }
  return code;
}
