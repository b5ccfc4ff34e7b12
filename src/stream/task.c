#include "stream/task.h"

#include "base/arith.h"
#include "stream/callback.h"
#include "stream/close.h"
#include "stream/errors.h"
#include "stream/state.h"
#include "stream/update.h"

static void take_turn(void *context) {
  sluice_stream *stream = context;
  bool can_move = sluice_stream_update(stream, false);
  if (sluice_stream_deliver_take(stream)) {
    can_move = sluice_stream_update(stream, false);
  }
  if (can_move && stream->grant.runs_ahead && is_running(state_of(stream))) {
    sluice_stream_run_callbacks(
        stream, max_i32(atomic_load(&stream->buffer_frames), stream->grant.least_ahead_frames));
    sluice_stream_complete_transition(stream, SLUICE_STREAM_STARTING);
  }
  sluice_stream_report_error(stream);
  if (atomic_load(&stream->destroy_is_deferred)) {
    sluice_stream_dispose(stream);
  }
}

sluice_result sluice_stream_start_task(sluice_stream *stream) {
  stream->task.take_turn = take_turn;
  stream->task.abandon_turn = sluice_stream_recover_in_turn;
  stream->task.context = stream;
  return sluice_poller_add(&stream->task);
}
