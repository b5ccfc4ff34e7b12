/* Start, pause, flush, stop and discard, and the waits for them to complete. */
#include "stream/blocking.h"
#include "stream/callback.h"
#include "stream/ring_owner.h"
#include "stream/state.h"
#include "stream/update.h"

/* A stop gives up on the last data callbacks of a recording if one takes this long, whatever its time-out.
 * The caller may be holding a lock that the callback is waiting for. */
#define LAST_CALLBACK_TIMEOUT_NS SLUICE_NS_PER_SECOND

typedef struct watchdog {
  uint64_t position;
  int64_t deadline_ns; /* 0 until the capture has ended. */
} watchdog;

static bool is_last_callback_stuck(const sluice_stream *stream, watchdog *progress) {
  if ((status_of(stream) & CAPTURE_ENDED) == 0) {
    return false;
  }
  uint64_t position = sluice_ring_consumed(&stream->track.voice.ring);
  if (progress->deadline_ns == 0 || position != progress->position) {
    *progress = (watchdog){position, sluice_now_ns() + LAST_CALLBACK_TIMEOUT_NS};
  }
  return sluice_now_ns() > progress->deadline_ns;
}

/* Waits until the stream leaves `state`. The browser's main thread must not wait for the device, so there a
 * pause or a stop completes at once, and only data callbacks are waited for. Returns: the latest state. */
static sluice_stream_state await_change(sluice_stream *stream, sluice_stream_state state,
                                        int64_t timeout_ns) {
  bool at_once = timeout_ns > 0 && !sluice_may_wait() && !sluice_on_audio_thread &&
                 (state == SLUICE_STREAM_PAUSING || state == SLUICE_STREAM_STOPPING);
  sluice_blocking_call call = blocking_call_begin(stream, at_once ? timeout_ns : allowed_timeout(timeout_ns));
  sluice_stream_state now = sluice_stream_get_state(stream);
  watchdog progress = {0};
  for (bool in_time = true; now == state && in_time; in_time = now == state && blocking_call_wait(&call)) {
    sluice_stream_update(stream, at_once);
    bool awaits_callbacks = call.timeout_ns > 0 && state == SLUICE_STREAM_STOPPING;
    /* A poller makes the last callbacks of a recording. Without threads, they are made here. */
    if (awaits_callbacks && sluice_stream_has_undelivered_frames(stream) &&
        !sluice_poller_request_turn(&stream->task) && sluice_stream_deliver_take(stream)) {
      sluice_stream_update(stream, at_once);
    }
    now = sluice_stream_get_state(stream);
    if (awaits_callbacks && is_last_callback_stuck(stream, &progress)) {
      break;
    }
  }
  blocking_call_end(&call);
  return now;
}

static sluice_result time_out(const sluice_stream *stream, sluice_stream_state state) {
  bool awaits_callback = state == SLUICE_STREAM_STOPPING && is_in_callback(stream);
  return sluice_fail(SLUICE_ERROR_TIMEOUT, "the stream is still %s%s", sluice_state_name(state),
                     awaits_callback ? "; its data callback has not returned, so hold no lock that it needs"
                                     : "");
}

sluice_result sluice_stream_wait_for_state_change(sluice_stream *stream, sluice_stream_state state,
                                                  sluice_stream_state *next, int64_t timeout_ns) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_blocking_call call = blocking_call_begin(stream, 0);
  bool was_closed = state_of(stream) == SLUICE_STREAM_CLOSED;
  sluice_stream_state now = was_closed ? SLUICE_STREAM_CLOSED : await_change(stream, state, timeout_ns);
  if (next != NULL) {
    *next = now;
  }
  sluice_result result = now == state ? time_out(stream, state) : SLUICE_OK;
  result = was_closed ? sluice_stream_refuse_ended(stream, "wait for") : result;
  blocking_call_end(&call);
  return result;
}

static sluice_result await_target(sluice_stream *stream, sluice_stream_state transient, int64_t timeout_ns) {
  sluice_stream_state state = await_change(stream, transient, timeout_ns);
  sluice_stream_state target = sluice_state_target(transient);
  if (state == target) {
    return SLUICE_OK;
  }
  if (has_ended(state)) {
    return sluice_stream_refuse_ended(stream, "wait for");
  }
  return state == transient ? time_out(stream, state)
                            : sluice_fail(SLUICE_ERROR_INVALID_STATE, "the stream became %s instead of %s",
                                          sluice_state_name(state), sluice_state_name(target));
}

static sluice_result make_request(sluice_stream *stream, sluice_request request, int64_t timeout_ns) {
  static const sluice_stream_state TRANSIENT[] = {[REQUEST_START] = SLUICE_STREAM_STARTING,
                                                  [REQUEST_PAUSE] = SLUICE_STREAM_PAUSING,
                                                  [REQUEST_FLUSH] = SLUICE_STREAM_FLUSHING,
                                                  [REQUEST_STOP] = SLUICE_STREAM_STOPPING};
  if (!check_stream(stream) || !sluice_stream_check_outside_callback(stream)) {
    return sluice_last_error()->code;
  }
  bool waits = timeout_ns > 0 && !sluice_on_audio_thread &&
               (request != REQUEST_START || (stream->grant.config.show_starting && sluice_may_wait()));
  sluice_blocking_call call = blocking_call_begin(stream, 0);
  sluice_result result = sluice_stream_apply_request(
      stream, request, has_data_callback(&stream->grant.config) ? FADE_AT_END : 0);
  if (result == SLUICE_OK) {
    sluice_stream_update(stream, false);
    if (waits) {
      result = await_target(stream, TRANSIENT[request], timeout_ns);
    } else if (timeout_ns > 0 && has_ended(state_of(stream))) {
      result = sluice_stream_refuse_ended(stream, "wait for");
    }
  }
  blocking_call_end(&call);
  return result;
}

sluice_result sluice_stream_start(sluice_stream *stream, int64_t timeout_ns) {
  if (stream != NULL && !is_running(state_of(stream))) {
    atomic_store(&stream->track.voice.schedule.start_time, 0);
  }
  return make_request(stream, REQUEST_START, timeout_ns);
}

static sluice_result prepare_schedule(sluice_stream *stream, int64_t time_ns) {
  sluice_stream_state state = state_of(stream);
  if (has_ended(state)) {
    return sluice_stream_refuse_ended(stream, "start");
  }
  if (!is_output(stream) || stream->grant.config.engine->bakes || stream->grant.config.live_delay_ms > 0) {
    return sluice_fail(SLUICE_ERROR_UNIMPLEMENTED,
                       "only an output that is neither live nor baked can start at a time");
  }
  if (is_running(state)) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE,
                       "cannot give a start time to a stream that is %s; pause it first",
                       sluice_state_name(state));
  }
  sluice_result result = sluice_track_allow_trim(&stream->track);
  if (result == SLUICE_OK) {
    atomic_store(&stream->track.voice.schedule.start_time, schedule_time(time_ns));
    sluice_track_update_position(&stream->track); /* This reads the clock for the audio thread. */
  }
  return result;
}

sluice_result sluice_stream_start_at(sluice_stream *stream, int64_t time_ns) {
  if (!check_stream(stream) || !sluice_stream_check_outside_callback(stream)) {
    return sluice_last_error()->code;
  }
  if (sluice_on_audio_thread || sluice_stream_is_in_own_callback(stream)) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE,
                       "a start time allocates, so a data callback cannot set one");
  }
  sluice_blocking_call call = blocking_call_begin(stream, 0);
  pthread_mutex_lock(&stream->lock);
  sluice_result result = prepare_schedule(stream, time_ns);
  pthread_mutex_unlock(&stream->lock);
  result = result == SLUICE_OK ? make_request(stream, REQUEST_START, 0) : result;
  blocking_call_end(&call);
  return result;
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

sluice_result sluice_stream_discard(sluice_stream *stream) {
  if (!check_stream(stream) || !sluice_stream_check_outside_callback(stream)) {
    return sluice_last_error()->code;
  }
  if (!is_output(stream) && state_of(stream) != SLUICE_STREAM_CLOSED) {
    return sluice_fail(SLUICE_ERROR_UNIMPLEMENTED,
                       "cannot discard an input stream; only start and stop apply");
  }
  sluice_blocking_call call = blocking_call_begin(stream, 0);
  sluice_result result =
      sluice_stream_force_flush(stream) ? SLUICE_OK : sluice_stream_refuse_ended(stream, "discard");
  if (result == SLUICE_OK) {
    sluice_stream_update(stream, false);
  }
  blocking_call_end(&call);
  return result;
}
