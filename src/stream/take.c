#include "stream/take.h"

#include "stream/callback.h"
#include "stream/ring_owner.h"
#include "stream/state.h"

/* Whatever the program left unread of the last take is dropped, and counts as read. */
static void begin_next_take(sluice_stream *stream, uint32_t status) {
  sluice_ring *ring = &stream->track.voice.ring;
  if (acquire_ring(stream, OWNER_TRANSFER)) {
    sluice_ring_skip(ring, sluice_ring_fill(ring));
    atomic_store(&stream->callback_has_quit, false);
    release_ring(stream);
    sluice_stream_complete_drain(stream, status);
  }
}

void sluice_stream_end_take(sluice_stream *stream) {
  uint32_t status = status_of(stream);
  bool is_lost = state_in(status) == SLUICE_STREAM_DISCONNECTED;
  if (is_output(stream) || (!is_lost && (status & DRAINING) == 0) || is_in_callback(stream)) {
    return;
  }
  if ((status & CAPTURE_ENDED) == 0) {
    sluice_track_end_capture(&stream->track);
    if (!sluice_stream_mark_capture_ended(stream, status)) {
      return;
    }
    status |= CAPTURE_ENDED;
  }
  /* The order matters: the ring becomes empty while the last callback is still running. */
  if (is_lost || sluice_stream_has_undelivered_frames(stream) || is_in_callback(stream)) {
    return;
  }
  if (is_between_takes(status)) {
    begin_next_take(stream, status);
  } else {
    sluice_stream_complete_drain(stream, status);
  }
}
