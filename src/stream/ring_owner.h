/* The audio thread has one end of a stream's ring. The data callback, reads and writes share the other end,
 * through this try-lock.
 *
 * An owner acquires the ring and then checks the state. A thread that changes the state then checks for an
 * owner. So at least one of the two sees the other, and no callback can begin unnoticed after a stop or a
 * close. */
#ifndef SLUICE_STREAM_RING_OWNER_H
#define SLUICE_STREAM_RING_OWNER_H

#include "base/system.h"
#include "stream/stream.h"

#define RING_OWNER_POLL_NS 50000

/* Returns: false, at once, if the ring already has an owner. */
static inline bool acquire_ring(sluice_stream *stream, sluice_ring_owner owner) {
  sluice_ring_owner expected = OWNER_NONE;
  return atomic_compare_exchange_strong(&stream->ring_owner, &expected, owner);
}

static inline void release_ring(sluice_stream *stream) {
  atomic_store(&stream->ring_owner, OWNER_NONE);
}

/* Returns: whether the data callback is running, on any thread. */
static inline bool is_in_callback(const sluice_stream *stream) {
  return atomic_load(&stream->ring_owner) == OWNER_CALLBACK;
}

/* Waits for the data callback, or the copy of a read or a write, that is in progress. */
static inline void wait_for_ring(const sluice_stream *stream) {
  while (atomic_load(&stream->ring_owner) != OWNER_NONE) {
    sluice_sleep(RING_OWNER_POLL_NS);
  }
}

#endif
