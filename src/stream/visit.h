/* A call that may wait for a stream. A close wakes it, and a destroy waits for it to leave. */
#ifndef SLUICE_STREAM_VISIT_H
#define SLUICE_STREAM_VISIT_H

#include "base/arith.h"
#include "base/system.h"
#include "stream/stream.h"

typedef struct sluice_visit {
  sluice_stream *stream;
  int64_t timeout_ns;
  int64_t began_ns;
  uint32_t ticks;
} sluice_visit;

static inline sluice_visit visit_begin(sluice_stream *stream, int64_t timeout_ns) {
  atomic_fetch_add(&stream->visitors, 1);
  return (sluice_visit){stream, timeout_ns, timeout_ns > 0 ? sluice_now_ns() : 0, sluice_poller_ticks()};
}

/* The time-out that holds for a wait on the browser. */
static inline int64_t patience(int64_t timeout_ns) {
  return sluice_may_wait() ? timeout_ns : 0;
}

/* Sleeps until there may be news. Returns: false, at once, if time has run out. */
static inline bool visit_wait(sluice_visit *visit) {
  int64_t left_ns = visit->timeout_ns > 0 ? visit->timeout_ns - (sluice_now_ns() - visit->began_ns) : 0;
  if (left_ns > 0) {
    sluice_poller_await_tick(visit->ticks, left_ns);
    visit->ticks = sluice_poller_ticks();
  }
  return left_ns > 0;
}

/* The stream may be gone after this. */
static inline void visit_end(const sluice_visit *visit) {
  atomic_fetch_sub(&visit->stream->visitors, 1);
}

#endif
