/* The three error callbacks. */
#include "stream/stream.h"

/* Streams are told one at a time. A lost device ends several at once, and their callbacks tend to take one
 * lock and destroy each other's streams, which would deadlock. */
static atomic_flag is_telling = ATOMIC_FLAG_INIT;

static _Thread_local const sluice_stream *being_told;
static _Thread_local bool was_ended_here;

void sluice_stream_note_ending(const sluice_stream *stream, sluice_result result) {
  was_ended_here = was_ended_here || (stream == being_told && result == SLUICE_OK);
}

/* The sequence ends if the stream is destroyed, or if another thread closes it. */
static bool goes_on(const sluice_stream *stream) {
  return (state_of(stream) == SLUICE_STREAM_DISCONNECTED || was_ended_here) &&
         !atomic_load(&stream->is_left_to_task);
}

static void tell(sluice_stream *stream) {
  const sluice_stream_config *config = &stream->grant.config;
  if (!goes_on(stream) ||
      (config->on_error != NULL && config->on_error(stream, &stream->error, config->context))) {
    return;
  }
  if (config->on_data == NULL) {
    return; /* The program's own thread may be reading or writing, so the close is left to it. */
  }
  if (goes_on(stream) && config->on_error_before_close != NULL) {
    config->on_error_before_close(stream, &stream->error, config->context);
  }
  if (goes_on(stream)) {
    sluice_stream_close(stream);
  }
  if (goes_on(stream) && config->on_error_after_close != NULL) {
    config->on_error_after_close(stream, &stream->error, config->context);
  }
}

/* An input's data callback gets all that was captured first. */
static bool is_still_delivering(const sluice_stream *stream, uint32_t status) {
  return !is_output(stream) && ((status & CAPTURE_ENDED) == 0 || sluice_stream_owes_frames(stream));
}

void sluice_stream_warn_of_unused_callbacks(const sluice_stream_config *config) {
  if (config->on_data == NULL &&
      (config->on_error_before_close != NULL || config->on_error_after_close != NULL)) {
    sluice_warn("Sluice never calls on_error_before_close or on_error_after_close for a stream with no data "
                "callback, because it does not close such a stream; use on_error");
  }
}

void sluice_stream_tell_of_error(sluice_stream *stream) {
  uint32_t status = atomic_load(&stream->status);
  bool is_due = state_in(status) == SLUICE_STREAM_DISCONNECTED && !stream->error_was_told &&
                !is_still_delivering(stream, status);
  if (!is_due || atomic_flag_test_and_set(&is_telling)) {
    return; /* A later turn tries again. */
  }
  stream->error_was_told = true;
  sluice_stream_await_gate(stream);
  being_told = stream;
  tell(stream);
  being_told = NULL;
  was_ended_here = false;
  atomic_flag_clear(&is_telling);
}
