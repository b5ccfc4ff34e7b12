/* Requests for a change of state, and waiting for one. */
#include "stream/stream.h"
#include "stream/visit.h"

/* A stop gives up on the last data callbacks of a recording if one takes this long, whatever its time-out.
 * The caller may be holding a lock that the callback is waiting for. */
#define LAST_CALLBACK_TIMEOUT_NS SLUICE_NS_PER_SECOND

static sluice_stream_state shown(const sluice_stream *stream, sluice_stream_state state) {
  return state == SLUICE_STREAM_STARTING && !stream->grant.config.show_starting ? SLUICE_STREAM_STARTED
                                                                                : state;
}

sluice_stream_state sluice_stream_get_state(const sluice_stream *stream) {
  return check_stream(stream) ? shown(stream, state_of(stream)) : SLUICE_STREAM_UNINITIALIZED;
}

const sluice_error *sluice_stream_get_error(const sluice_stream *stream) {
  static const sluice_error NONE = {SLUICE_OK, ""};
  if (!check_stream(stream)) {
    return sluice_last_error();
  }
  return atomic_load(&stream->has_error) ? &stream->error : &NONE;
}

/* Returns: false, with nothing changed, if the stream has ended. */
static bool force_state(sluice_stream *stream, sluice_stream_state state) {
  uint32_t status = atomic_load(&stream->status);
  while (!has_ended(state_in(status)) && !atomic_compare_exchange_weak(&stream->status, &status, state)) {
  }
  sluice_poller_tick();
  return !has_ended(state_in(status));
}

static void mark_flush(sluice_stream *stream) {
  raise_mark(&stream->flush_mark, sluice_ring_written(&stream->track.voice.ring));
  raise_mark(&stream->counted_read, atomic_load(&stream->flush_mark));
}

void sluice_stream_disconnect(sluice_stream *stream) {
  if (has_ended(state_of(stream)) || atomic_flag_test_and_set(&stream->error_claimed)) {
    return;
  }
  stream->error = *sluice_last_error();
  atomic_store(&stream->has_error, true);
  force_state(stream, SLUICE_STREAM_DISCONNECTED);
}

sluice_result sluice_stream_refuse_ended(const sluice_stream *stream, const char *what) {
  sluice_stream_state state = state_of(stream);
  if (state == SLUICE_STREAM_DISCONNECTED) {
    return sluice_fail(SLUICE_ERROR_DISCONNECTED, "the stream is disconnected: %s", stream->error.message);
  }
  return sluice_fail(state == SLUICE_STREAM_CLOSED ? SLUICE_ERROR_CLOSED : SLUICE_ERROR_INVALID_STATE,
                     "cannot %s a stream that is %s", what, sluice_state_name(state));
}

sluice_result sluice_stream_step(sluice_stream *stream, sluice_request request, uint32_t flags) {
  const sluice_ring *ring = &stream->track.voice.ring;
  uint32_t status = atomic_load(&stream->status);
  uint32_t next = 0;
  do {
    sluice_stream_state state = state_in(status);
    int32_t after = sluice_state_after(stream->grant.config.direction, state, request);
    if (after == SLUICE_ERROR_DISCONNECTED) {
      return sluice_stream_refuse_ended(stream, "use");
    }
    if (after < 0) {
      return sluice_state_refuse((sluice_result)after, shown(stream, state), request);
    }
    next = (uint32_t)after;
    if (next == state) {
      return SLUICE_OK;
    }
    if (!is_output(stream)) {
      next |= sluice_stream_take_flags(stream, status, state_in(next));
    } else if (next == SLUICE_STREAM_STOPPING) {
      raise_mark(&stream->stop_mark, sluice_ring_written(ring));
      next |= DRAINING | flags;
    }
  } while (!atomic_compare_exchange_weak(&stream->status, &status, next));

  if (next == SLUICE_STREAM_FLUSHING) {
    mark_flush(stream);
  }
  sluice_poller_tick();
  return SLUICE_OK;
}

void sluice_stream_discard(sluice_stream *stream) {
  if (force_state(stream, SLUICE_STREAM_FLUSHING)) {
    mark_flush(stream);
    sluice_stream_settle(stream, false);
  }
}

typedef struct watchdog {
  uint64_t position;
  int64_t deadline_ns; /* 0 until the capture has ended. */
} watchdog;

static bool is_last_callback_stuck(const sluice_stream *stream, watchdog *progress) {
  if ((atomic_load(&stream->status) & CAPTURE_ENDED) == 0) {
    return false;
  }
  uint64_t position = sluice_ring_consumed(&stream->track.voice.ring);
  if (progress->deadline_ns == 0 || position != progress->position) {
    *progress = (watchdog){position, sluice_now_ns() + LAST_CALLBACK_TIMEOUT_NS};
  }
  return sluice_now_ns() > progress->deadline_ns;
}

/* A pause or a stop is waited for even on the main thread, where it takes only as long as a data callback in
 * progress, or an input's last ones. Returns: the latest state. */
static sluice_stream_state await_change(sluice_stream *stream, sluice_stream_state state,
                                        int64_t timeout_ns) {
  bool hurried = timeout_ns > 0 && !sluice_may_wait() && !sluice_on_audio_thread &&
                 (state == SLUICE_STREAM_PAUSING || state == SLUICE_STREAM_STOPPING);
  sluice_visit visit = visit_begin(stream, hurried ? timeout_ns : patience(timeout_ns));
  sluice_stream_state now = sluice_stream_get_state(stream);
  watchdog progress = {0};
  for (bool in_time = true; now == state && in_time; in_time = now == state && visit_wait(&visit)) {
    sluice_stream_settle(stream, hurried);
    bool awaits_callbacks = visit.timeout_ns > 0 && state == SLUICE_STREAM_STOPPING;
    if (awaits_callbacks && sluice_stream_owes_frames(stream) && !sluice_poller_request_turn(&stream->task) &&
        sluice_stream_deliver_take(stream)) {
      sluice_stream_settle(stream, hurried);
    }
    now = sluice_stream_get_state(stream);
    if (awaits_callbacks && is_last_callback_stuck(stream, &progress)) {
      break;
    }
  }
  visit_end(&visit);
  return now;
}

static sluice_result time_out(const sluice_stream *stream, sluice_stream_state state) {
  bool awaits_callback = state == SLUICE_STREAM_STOPPING && atomic_load(&stream->gate) == GATE_CALLBACK;
  return sluice_fail(SLUICE_ERROR_TIMEOUT, "the stream is still %s%s", sluice_state_name(state),
                     awaits_callback ? "; its data callback has not returned, so hold no lock that it needs"
                                     : "");
}

sluice_result sluice_stream_wait_for_state_change(sluice_stream *stream, sluice_stream_state state,
                                                  sluice_stream_state *next, int64_t timeout_ns) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_visit visit = visit_begin(stream, 0);
  bool was_closed = state_of(stream) == SLUICE_STREAM_CLOSED;
  sluice_stream_state now = was_closed ? SLUICE_STREAM_CLOSED : await_change(stream, state, timeout_ns);
  if (next != NULL) {
    *next = now;
  }
  sluice_result result = now == state ? time_out(stream, state) : SLUICE_OK;
  result = was_closed ? sluice_stream_refuse_ended(stream, "wait for") : result;
  visit_end(&visit);
  return result;
}

static sluice_result await_arrival(sluice_stream *stream, sluice_stream_state passing, int64_t timeout_ns) {
  sluice_stream_state state = await_change(stream, passing, timeout_ns);
  sluice_stream_state target = sluice_state_settled(passing);
  if (state == target) {
    return SLUICE_OK;
  }
  if (has_ended(state)) {
    return sluice_stream_refuse_ended(stream, "wait for");
  }
  return state == passing ? time_out(stream, state)
                          : sluice_fail(SLUICE_ERROR_INVALID_STATE, "the stream became %s instead of %s",
                                        sluice_state_name(state), sluice_state_name(target));
}

static sluice_result make_request(sluice_stream *stream, sluice_request request, int64_t timeout_ns) {
  static const sluice_stream_state PASSING[] = {[REQUEST_START] = SLUICE_STREAM_STARTING,
                                                [REQUEST_PAUSE] = SLUICE_STREAM_PAUSING,
                                                [REQUEST_FLUSH] = SLUICE_STREAM_FLUSHING,
                                                [REQUEST_STOP] = SLUICE_STREAM_STOPPING};
  if (!check_stream(stream) || !sluice_stream_check_outside_callback(stream)) {
    return sluice_last_error()->code;
  }
  bool waits = timeout_ns > 0 && !sluice_on_audio_thread &&
               (request != REQUEST_START || (stream->grant.config.show_starting && sluice_may_wait()));
  sluice_visit visit = visit_begin(stream, 0);
  sluice_result result =
      sluice_stream_step(stream, request, stream->grant.config.on_data != NULL ? CUT_SHORT : 0);
  if (result == SLUICE_OK) {
    sluice_stream_settle(stream, false);
    if (waits) {
      result = await_arrival(stream, PASSING[request], timeout_ns);
    } else if (timeout_ns > 0 && has_ended(state_of(stream))) {
      result = sluice_stream_refuse_ended(stream, "wait for");
    }
  }
  visit_end(&visit);
  return result;
}

sluice_result sluice_stream_start(sluice_stream *stream, int64_t timeout_ns) {
  return make_request(stream, REQUEST_START, timeout_ns);
}

sluice_result sluice_stream_pause(sluice_stream *stream, int64_t timeout_ns) {
  return make_request(stream, REQUEST_PAUSE, timeout_ns);
}

sluice_result sluice_stream_flush(sluice_stream *stream, int64_t timeout_ns) {
  return make_request(stream, REQUEST_FLUSH, timeout_ns);
}

sluice_result sluice_stream_stop(sluice_stream *stream, int64_t timeout_ns) {
  return make_request(stream, REQUEST_STOP, timeout_ns);
}

sluice_result sluice_stream_request_start(sluice_stream *stream) {
  return sluice_stream_start(stream, 0);
}

sluice_result sluice_stream_request_pause(sluice_stream *stream) {
  return sluice_stream_pause(stream, 0);
}

sluice_result sluice_stream_request_flush(sluice_stream *stream) {
  return sluice_stream_flush(stream, 0);
}

sluice_result sluice_stream_request_stop(sluice_stream *stream) {
  return sluice_stream_stop(stream, 0);
}
