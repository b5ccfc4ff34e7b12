#include "stream/task.h"

#include "base/arith.h"
#include "stream/callback.h"
#include "stream/close.h"
#include "stream/errors.h"
#include "stream/growth.h"
#include "stream/state.h"
#include "stream/update.h"

/* A device renders several blocks in one burst, and the audio thread may wake the task in the first of them.
 * So each clock sample is followed by a second one, this much later, which sees the whole burst. */
#define SECOND_CLOCK_SAMPLE_NS (2 * SLUICE_NS_PER_MS)

/* Returns: whether the task is waiting for something that will not wake it, such as the end of a fade or of
 * another thread's callback. All such waits are short. */
static bool must_poll(const sluice_stream *stream) {
  uint32_t status = status_of(stream);
  sluice_stream_state state = state_in(status);
  if (has_ended(state)) {
    return state != SLUICE_STREAM_DISCONNECTED || !stream->error_was_reported;
  }
  if (has_flush_pending(stream)) {
    return true;
  }
  if ((status & DRAINING) != 0) {
    return !is_output(stream) ||
           sluice_track_current_position(&stream->track) >= atomic_load(&stream->stop_position);
  }
  return state == SLUICE_STREAM_PAUSING || state == SLUICE_STREAM_FLUSHING;
}

static void fill_buffer(sluice_stream *stream) {
  sluice_stream_grow_after_underrun(stream);
  int32_t fill = sluice_stream_run_ahead_fill(stream);
  sluice_stream_run_callbacks(stream, fill);
  /* If a tuner in the callback has just grown the buffer, that must count for the device's next burst. */
  if (sluice_stream_run_ahead_fill(stream) > fill) {
    sluice_stream_run_callbacks(stream, sluice_stream_run_ahead_fill(stream));
  }
}

static void report_routing(sluice_stream *stream) {
  const sluice_stream_config *config = &stream->grant.config;
  int32_t device_id = atomic_load(&stream->routed_device_id);
  if (config->on_routing_changed != NULL && device_id != stream->reported_device_id &&
      !has_ended(state_of(stream))) {
    stream->reported_device_id = device_id;
    config->on_routing_changed(stream, device_id, config->context);
  }
}

static void take_turn(void *context) {
  sluice_stream *stream = context;
  /* Without threads, a blocking stop makes an input's last callback outside any turn, and that may have
   * trapped. */
  sluice_stream_recover_in_turn(stream);
  bool is_first_sample = atomic_exchange(&stream->is_clock_sample_due, false);
  bool can_move = sluice_stream_update(stream, false);
  if (sluice_stream_deliver_take(stream)) {
    can_move = sluice_stream_update(stream, false);
  }
  if (can_move && stream->grant.runs_ahead && is_running(state_of(stream))) {
    fill_buffer(stream);
    sluice_stream_complete_transition(stream, SLUICE_STREAM_STARTING);
  }
  report_routing(stream);
  sluice_stream_report_error(stream);
  stream->task.sleep_ns = is_first_sample ? SECOND_CLOCK_SAMPLE_NS : SLUICE_UNTIL_WOKEN;
  if (must_poll(stream)) {
    stream->task.sleep_ns = SLUICE_TASK_POLLS;
  }
  if (atomic_load(&stream->destroy_is_deferred)) {
    sluice_stream_dispose(stream);
  }
}

sluice_result sluice_stream_start_task(sluice_stream *stream) {
  stream->task.take_turn = take_turn;
  stream->task.abandon_turn = sluice_stream_recover_in_turn;
  stream->task.context = stream;
  stream->task.is_urgent = stream->grant.runs_just_ahead;
  return sluice_poller_add(&stream->task);
}
