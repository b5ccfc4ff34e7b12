#include "stream/close.h"

#include <stdlib.h>

#include "stream/blocking.h"
#include "stream/callback.h"
#include "stream/ring_owner.h"
#include "stream/state.h"
#include "stream/timestamp.h"

#define BLOCKING_CALL_POLL_NS 50000

void sluice_stream_free(sluice_stream *stream) {
  pthread_mutex_destroy(&stream->lock);
  free(stream->callback_frames);
  free(stream);
}

/* Every thread that ends a stream takes the lock here, so none returns before the resources are gone. */
static void release_resources(sluice_stream *stream) {
  sluice_poller_cancel(&stream->task);
  wait_for_ring(stream);
  pthread_mutex_lock(&stream->lock);
  if (!stream->released) {
    stream->released = true;
    if (!atomic_load(&stream->has_error)) { /* The position stays where the sound was cut off. */
      sluice_track_update_position(&stream->track);
      sluice_stream_publish_timing(stream);
    }
    sluice_track_close(&stream->track);
    sluice_endpoint_close(stream->endpoint);
    free(atomic_exchange(&stream->track.voice.stretch, NULL));
    free(stream->callback_frames);
    stream->callback_frames = NULL;
  }
  pthread_mutex_unlock(&stream->lock);
}

void sluice_stream_dispose(sluice_stream *stream) {
  release_resources(stream);
  while (atomic_load(&stream->blocking_calls) > 0) {
    sluice_sleep(BLOCKING_CALL_POLL_NS);
  }
  sluice_poller_remove(&stream->task);
  sluice_stream_free(stream);
}

static void delay_close(sluice_stream *stream) {
  sluice_blocking_call call =
      blocking_call_begin(stream, allowed_timeout(atomic_load(&stream->close_delay_ns)));
  if (call.timeout_ns > 0 && is_running(state_of(stream))) {
    sluice_stream_request_stop(stream);
  }
  while (!has_ended(state_of(stream)) && blocking_call_wait(&call)) {
  }
  blocking_call_end(&call);
}

static bool check_may_end(const sluice_stream *stream, const char *verb) {
  return check_stream(stream) && sluice_stream_check_outside_callback(stream) &&
         sluice_check_off_audio_thread(verb, "a stream");
}

static sluice_result end(sluice_stream *stream, sluice_request request) {
  sluice_result result = sluice_stream_apply_request(stream, request, 0);
  if (result == SLUICE_OK && sluice_poller_is_within(&stream->task)) {
    stream->was_ended_by_task = true;
  }
  release_resources(stream);
  return result;
}

sluice_result sluice_stream_release(sluice_stream *stream) {
  return check_may_end(stream, "release") ? end(stream, REQUEST_RELEASE) : sluice_last_error()->code;
}

sluice_result sluice_stream_close(sluice_stream *stream) {
  if (!check_may_end(stream, "close")) {
    return sluice_last_error()->code;
  }
  delay_close(stream);
  return end(stream, REQUEST_CLOSE);
}

sluice_result sluice_stream_destroy(sluice_stream *stream) {
  if (stream == NULL) {
    return SLUICE_OK;
  }
  bool must_defer = sluice_on_audio_thread || sluice_stream_is_in_own_callback(stream);
  sluice_stream_state state = state_of(stream);
  if (must_defer && (state == SLUICE_STREAM_CLOSING || state == SLUICE_STREAM_CLOSED)) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE, "a stream that is %s cannot be freed from a data callback",
                       sluice_state_name(state));
  }
  if (state != SLUICE_STREAM_CLOSED) {
    sluice_stream_apply_request(stream, REQUEST_CLOSE, 0);
  }
  if (must_defer) {
    atomic_store(&stream->destroy_is_deferred, true);
  } else if (sluice_poller_is_within(&stream->task)) {
    release_resources(stream); /* This cannot wait, since the error callback may open another stream. */
    atomic_store(&stream->destroy_is_deferred, true);
  } else {
    sluice_stream_dispose(stream);
  }
  return SLUICE_OK;
}
