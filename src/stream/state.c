#include "stream/state.h"

/* The program sees STARTING only if it has asked to. */
static sluice_stream_state visible_state(const sluice_stream *stream, sluice_stream_state state) {
  return state == SLUICE_STREAM_STARTING && !stream->grant.config.show_starting ? SLUICE_STREAM_STARTED
                                                                                : state;
}

sluice_stream_state sluice_stream_get_state(const sluice_stream *stream) {
  return check_stream(stream) ? visible_state(stream, state_of(stream)) : SLUICE_STREAM_UNINITIALIZED;
}

const sluice_error *sluice_stream_get_error(const sluice_stream *stream) {
  static const sluice_error NONE = {SLUICE_OK, ""};
  if (!check_stream(stream)) {
    return sluice_last_error();
  }
  return atomic_load(&stream->has_error) ? &stream->error : &NONE;
}

sluice_result sluice_stream_refuse_ended(const sluice_stream *stream, const char *what) {
  sluice_stream_state state = state_of(stream);
  if (state == SLUICE_STREAM_DISCONNECTED) {
    return sluice_fail(SLUICE_ERROR_DISCONNECTED, "the stream is disconnected: %s", stream->error.message);
  }
  return sluice_fail(state == SLUICE_STREAM_CLOSED ? SLUICE_ERROR_CLOSED : SLUICE_ERROR_INVALID_STATE,
                     "cannot %s a stream that is %s", what, sluice_state_name(state));
}

void sluice_stream_init_state(sluice_stream *stream) {
  atomic_init(&stream->status, SLUICE_STREAM_OPEN);
}

/* Wakes the stream's task, and the calls that are waiting. */
static void announce_change(sluice_stream *stream) {
  sluice_poller_wake(&stream->task);
  sluice_poller_tick();
}

static void flush_queued_frames(sluice_stream *stream) {
  advance_position(&stream->flush_position, sluice_ring_written(&stream->track.voice.ring));
  advance_position(&stream->read_floor, atomic_load(&stream->flush_position));
}

/* Returns: the flags of an input that goes from `status` to the state `next`. A stop always leaves a take to
 * finish. So does a start, if frames of the last take remain or its callback has quit. */
static uint32_t input_flags(const sluice_stream *stream, uint32_t status, sluice_stream_state next) {
  if (next != SLUICE_STREAM_STOPPING && next != SLUICE_STREAM_STARTING) {
    return 0;
  }
  bool is_unfinished = next == SLUICE_STREAM_STOPPING || sluice_ring_fill(&stream->track.voice.ring) > 0 ||
                       atomic_load(&stream->callback_has_quit);
  return (status & ~STATE_MASK) | (is_unfinished ? DRAINING : 0);
}

sluice_result sluice_stream_apply_request(sluice_stream *stream, sluice_request request, uint32_t flags) {
  const sluice_ring *ring = &stream->track.voice.ring;
  uint32_t status = status_of(stream);
  uint32_t next = 0;
  do {
    sluice_stream_state state = state_in(status);
    int32_t after = sluice_state_after(stream->grant.config.direction, state, request);
    if (after == SLUICE_ERROR_DISCONNECTED) {
      return sluice_stream_refuse_ended(stream, "use");
    }
    if (after < 0) {
      return sluice_state_refuse((sluice_result)after, visible_state(stream, state), request);
    }
    next = (uint32_t)after;
    if (next == state) {
      return SLUICE_OK;
    }
    if (!is_output(stream)) {
      next |= input_flags(stream, status, state_in(next));
    } else if (next == SLUICE_STREAM_STOPPING) {
      advance_position(&stream->stop_position, sluice_ring_written(ring));
      next |= DRAINING | flags;
    }
  } while (!atomic_compare_exchange_weak(&stream->status, &status, next));

  if (next == SLUICE_STREAM_FLUSHING) {
    flush_queued_frames(stream);
  }
  announce_change(stream);
  return SLUICE_OK;
}

/* Returns: whether the status was still `from`, and so is now `to`. */
static bool swap_status(sluice_stream *stream, uint32_t from, uint32_t to) {
  bool has_swapped = atomic_compare_exchange_strong(&stream->status, &from, to);
  if (has_swapped) {
    announce_change(stream);
  }
  return has_swapped;
}

void sluice_stream_complete_transition(sluice_stream *stream, sluice_stream_state state) {
  swap_status(stream, state, sluice_state_target(state));
}

void sluice_stream_complete_drain(sluice_stream *stream, uint32_t status) {
  swap_status(stream, status, is_between_takes(status) ? SLUICE_STREAM_STARTING : SLUICE_STREAM_STOPPED);
}

void sluice_stream_drain_in_background(sluice_stream *stream, uint32_t status) {
  advance_position(&stream->read_floor, atomic_load(&stream->stop_position));
  swap_status(stream, status, SLUICE_STREAM_STOPPED | (status & ~STATE_MASK));
}

bool sluice_stream_mark_capture_ended(sluice_stream *stream, uint32_t status) {
  return swap_status(stream, status, status | CAPTURE_ENDED);
}

/* Returns: false, with nothing changed, if the stream has ended. */
static bool force_state(sluice_stream *stream, sluice_stream_state state) {
  uint32_t status = status_of(stream);
  while (!has_ended(state_in(status)) && !atomic_compare_exchange_weak(&stream->status, &status, state)) {
  }
  return !has_ended(state_in(status));
}

bool sluice_stream_force_flush(sluice_stream *stream) {
  bool is_flushing = force_state(stream, SLUICE_STREAM_FLUSHING);
  if (is_flushing) {
    atomic_fetch_add(&stream->discard_count, 1);
    flush_queued_frames(stream);
    announce_change(stream);
  }
  return is_flushing;
}

/* The state alone would miss a discard that a start has already followed. The count alone would miss one that
 * came just before the callback began. */
void sluice_stream_commit_callback(sluice_stream *stream, uint32_t discards_before) {
  advance_position(&stream->stop_position, sluice_ring_written(&stream->track.voice.ring));
  if (state_of(stream) == SLUICE_STREAM_FLUSHING || atomic_load(&stream->discard_count) != discards_before) {
    flush_queued_frames(stream);
    announce_change(stream);
  }
}

void sluice_stream_disconnect(sluice_stream *stream) {
  if (has_ended(state_of(stream)) || atomic_flag_test_and_set(&stream->error_claimed)) {
    return;
  }
  stream->error = *sluice_last_error();
  atomic_store(&stream->has_error, true);
  force_state(stream, SLUICE_STREAM_DISCONNECTED);
  announce_change(stream);
}
