#include "stream/errors.h"

#include "stream/callback.h"
#include "stream/ring_owner.h"
#include "stream/state.h"

/* Only one stream at a time runs its error callbacks. A lost device disconnects several streams at once, and
 * their callbacks often take the same lock and destroy each other's streams, which would deadlock. */
static atomic_flag is_reporting = ATOMIC_FLAG_INIT;

/* The sequence ends if the stream is destroyed, or if another thread closes it. */
static bool may_continue(const sluice_stream *stream) {
  return (state_of(stream) == SLUICE_STREAM_DISCONNECTED || stream->was_ended_by_task) &&
         !atomic_load(&stream->destroy_is_deferred);
}

static void run_sequence(sluice_stream *stream) {
  const sluice_stream_config *config = &stream->grant.config;
  if (!may_continue(stream) ||
      (config->on_error != NULL && config->on_error(stream, &stream->error, config->context))) {
    return;
  }
  if (!has_data_callback(config)) {
    return; /* The program's own thread may be reading or writing, so the close is left to it. */
  }
  if (may_continue(stream) && config->on_error_before_close != NULL) {
    config->on_error_before_close(stream, &stream->error, config->context);
  }
  if (may_continue(stream)) {
    sluice_stream_close(stream);
  }
  if (may_continue(stream) && config->on_error_after_close != NULL) {
    config->on_error_after_close(stream, &stream->error, config->context);
  }
}

/* An input's data callback gets all that was captured first. */
static bool is_still_delivering(const sluice_stream *stream, uint32_t status) {
  return !is_output(stream) &&
         ((status & CAPTURE_ENDED) == 0 || sluice_stream_has_undelivered_frames(stream));
}

void sluice_stream_warn_of_unused_callbacks(const sluice_stream_config *config) {
  if (!has_data_callback(config) &&
      (config->on_error_before_close != NULL || config->on_error_after_close != NULL)) {
    sluice_warn("Sluice never calls on_error_before_close or on_error_after_close for a stream with no data "
                "callback, because it does not close such a stream; use on_error");
  }
}

void sluice_stream_report_error(sluice_stream *stream) {
  uint32_t status = status_of(stream);
  bool is_due = state_in(status) == SLUICE_STREAM_DISCONNECTED && !stream->error_was_reported &&
                !is_still_delivering(stream, status);
  if (!is_due || atomic_flag_test_and_set(&is_reporting)) {
    return; /* A later turn tries again. */
  }
  stream->error_was_reported = true;
  wait_for_ring(stream);
  run_sequence(stream);
  atomic_flag_clear(&is_reporting);
}
