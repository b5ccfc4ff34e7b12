/* An API call that may wait for a stream. A close wakes it, and a destroy waits for it to return. */
#ifndef SLUICE_STREAM_BLOCKING_H
#define SLUICE_STREAM_BLOCKING_H

#include "base/arith.h"
#include "base/system.h"
#include "stream/stream.h"

typedef struct sluice_blocking_call {
  sluice_stream *stream;
  int64_t timeout_ns;
  int64_t began_ns;
  uint32_t ticks;
} sluice_blocking_call;

/* Returns: `timeout_ns`, or 0 on a thread that must not wait for the device. */
static inline int64_t allowed_timeout(int64_t timeout_ns) {
  return sluice_may_wait() ? timeout_ns : 0;
}

/* The stream will not be freed until blocking_call_end(). */
static inline sluice_blocking_call blocking_call_begin(sluice_stream *stream, int64_t timeout_ns) {
  atomic_fetch_add(&stream->blocking_calls, 1);
  return (sluice_blocking_call){stream, timeout_ns, timeout_ns > 0 ? sluice_now_ns() : 0,
                                sluice_poller_ticks()};
}

/* Sleeps until a block has been rendered or a state has changed, and perhaps less.
 * Returns: false, at once, if the time-out has passed. */
static inline bool blocking_call_wait(sluice_blocking_call *call) {
  int64_t left_ns = call->timeout_ns > 0 ? call->timeout_ns - (sluice_now_ns() - call->began_ns) : 0;
  if (left_ns > 0) {
    sluice_poller_await_tick(call->ticks, left_ns);
    call->ticks = sluice_poller_ticks();
  }
  return left_ns > 0;
}

static inline void blocking_call_end(const sluice_blocking_call *call) {
  atomic_fetch_sub(&call->stream->blocking_calls, 1);
}

#endif
