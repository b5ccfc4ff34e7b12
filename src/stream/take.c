/* Ends a take, which is what an input stream records from a start to the next stop or disconnection.
 *
 * A stop sets DRAINING, and nothing is recorded while that is set, even after a new start. So the ring never
 * holds two takes. Settling empties the resampler into the ring and sets CAPTURE_ENDED. Once the data
 * callback has had the rest, it clears both. */
#include "stream/stream.h"

uint32_t sluice_stream_take_flags(const sluice_stream *stream, uint32_t status, sluice_stream_state next) {
  if (next != SLUICE_STREAM_STOPPING && next != SLUICE_STREAM_STARTING) {
    return 0;
  }
  bool is_unfinished = next == SLUICE_STREAM_STOPPING || sluice_ring_fill(&stream->track.voice.ring) > 0 ||
                       atomic_load(&stream->callback_has_quit);
  return (status & ~STATE_MASK) | (is_unfinished ? DRAINING : 0);
}

bool sluice_stream_owes_frames(const sluice_stream *stream) {
  return !is_output(stream) && stream->grant.config.on_data != NULL &&
         !atomic_load(&stream->callback_has_quit) && sluice_ring_fill(&stream->track.voice.ring) > 0;
}

static bool is_in_callback(const sluice_stream *stream) {
  return atomic_load(&stream->gate) == GATE_CALLBACK;
}

/* What the program did not want of the last take is dropped, and counts as read. */
static void begin_next_take(sluice_stream *stream, uint32_t status) {
  sluice_ring *ring = &stream->track.voice.ring;
  if (take_gate(stream, GATE_TRANSFER)) {
    sluice_ring_skip(ring, sluice_ring_fill(ring));
    atomic_store(&stream->callback_has_quit, false);
    atomic_store(&stream->gate, GATE_FREE);
    sluice_stream_swap_status(stream, status, SLUICE_STREAM_STARTING);
  }
}

void sluice_stream_end_take(sluice_stream *stream) {
  uint32_t status = atomic_load(&stream->status);
  bool is_lost = state_in(status) == SLUICE_STREAM_DISCONNECTED;
  if (is_output(stream) || (!is_lost && (status & DRAINING) == 0) || is_in_callback(stream)) {
    return;
  }
  if ((status & CAPTURE_ENDED) == 0) {
    sluice_track_end_capture(&stream->track);
    if (!sluice_stream_swap_status(stream, status, status | CAPTURE_ENDED)) {
      return;
    }
    status |= CAPTURE_ENDED;
  }
  /* The ring is looked at first, because it is empty while the last callback is still running. */
  if (is_lost || sluice_stream_owes_frames(stream) || is_in_callback(stream)) {
    return;
  }
  if (is_between_takes(status)) {
    begin_next_take(stream, status);
  } else {
    sluice_stream_swap_status(stream, status, SLUICE_STREAM_STOPPED);
  }
}
