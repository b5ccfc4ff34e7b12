#include "stream/callback.h"

#include <math.h>

#include "base/arith.h"
#include "base/system.h"
#include "stream/ring_owner.h"
#include "stream/state.h"

static _Thread_local const sluice_stream *in_callback_of;

bool sluice_stream_is_in_own_callback(const sluice_stream *stream) {
  return in_callback_of == stream;
}

bool sluice_stream_check_outside_callback(const sluice_stream *stream) {
  if (in_callback_of == stream) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE,
                "a data callback cannot make requests of its own stream; to stop it, return SLUICE_STOP");
  }
  return in_callback_of != stream;
}

/* Disconnects the stream with the last error, and makes no more data callbacks. */
static void end_after_fault(sluice_stream *stream) {
  atomic_store(&stream->callback_has_quit, true);
  sluice_stream_disconnect(stream);
}

static void end_after_audio_fault(sluice_stream *stream) {
  sluice_fail(SLUICE_ERROR_INTERNAL,
              "the low-latency data callback %s; set callback_on_pthread to run it on a pthread",
              sluice_audio_fault);
  sluice_audio_fault[0] = '\0';
  end_after_fault(stream);
}

void sluice_stream_recover_in_block(void *context) {
  sluice_stream *stream = context;
  in_callback_of = NULL;
  end_after_audio_fault(stream);
  release_ring(stream);
}

void sluice_stream_recover_in_turn(void *context) {
  sluice_stream *stream = context;
  if (in_callback_of == stream) {
    in_callback_of = NULL;
    atomic_store(&stream->blocking_calls, 0);
    sluice_fail(SLUICE_ERROR_INTERNAL, "the data callback trapped or threw");
    end_after_fault(stream);
    release_ring(stream);
  }
}

/* Makes the callback's buffer ready. An output's starts out silent, and an input's is padded with silence at
 * the end of a take. Returns: the recorded frames in it. They stay in the ring for a partial callback. */
static int32_t prepare_frames(sluice_stream *stream, int32_t frame_count) {
  const sluice_stream_config *config = &stream->grant.config;
  sluice_ring *ring = &stream->track.voice.ring;
  int32_t recorded = is_output(stream) ? 0 : min_i32(frame_count, sluice_ring_fill(ring));
  if (recorded > 0 && config->on_partial_data != NULL) {
    sluice_ring_peek(ring, stream->callback_frames, recorded);
  } else if (recorded > 0) {
    sluice_ring_take(ring, stream->callback_frames, recorded);
  }
  sluice_samples_silence(config->format,
                         (char *)stream->callback_frames +
                             (size_t)recorded * (size_t)stream->grant.bytes_per_frame,
                         (size_t)(frame_count - recorded) * (size_t)config->channel_count);
  return recorded;
}

typedef struct callback_outcome {
  int32_t handled_frames;
  bool stops;
} callback_outcome;

static callback_outcome call_program(sluice_stream *stream, int32_t frame_count) {
  const sluice_stream_config *config = &stream->grant.config;
  if (config->on_partial_data != NULL) {
    int32_t handled = config->on_partial_data(stream, stream->callback_frames, frame_count, config->context);
    return (callback_outcome){clamp_i32(handled, 0, frame_count), handled < 0};
  }
  sluice_callback_result result =
      config->on_data(stream, stream->callback_frames, frame_count, config->context);
  return (callback_outcome){frame_count, result != SLUICE_CONTINUE};
}

/* Makes one data callback. The caller must own the ring. Returns: the frames that it handled. */
static int32_t call(sluice_stream *stream, int32_t frame_count) {
  sluice_ring *ring = &stream->track.voice.ring;
  uint32_t discards_before = atomic_load(&stream->discard_count);
  int32_t recorded = prepare_frames(stream, frame_count);
  atomic_store(&stream->is_tuned, false);

  const sluice_stream *outer = in_callback_of; /* Another stream's callback may be stopping this one. */
  in_callback_of = stream;
  callback_outcome outcome = call_program(stream, frame_count);
  in_callback_of = outer;

  if (sluice_on_audio_thread && sluice_audio_fault[0] != '\0') {
    end_after_audio_fault(stream);
    return 0;
  }
  if (is_output(stream)) {
    sluice_ring_put(ring, stream->callback_frames, outcome.handled_frames);
    sluice_stream_commit_callback(stream, discards_before);
  } else if (stream->grant.config.on_partial_data != NULL) {
    sluice_ring_skip(ring, min_i32(outcome.handled_frames, recorded));
  }
  if (outcome.stops) {
    atomic_store(&stream->callback_has_quit, true);
    if (!is_between_takes(status_of(stream))) { /* Otherwise the result is for the previous take. */
      sluice_stream_apply_request(stream, REQUEST_STOP, 0);
    }
  }
  return outcome.handled_frames;
}

/* Returns: the size of the next callback, or 0 if the ring is not ready for one. */
static int32_t next_size(const sluice_stream *stream, int32_t wanted) {
  const sluice_ring *ring = &stream->track.voice.ring;
  int32_t possible = is_output(stream) ? ring->capacity - sluice_ring_fill(ring) : sluice_ring_fill(ring);
  int32_t size = stream->grant.callback_frames;
  if (stream->grant.callbacks_vary) {
    return min_i32(size, min_i32(wanted, possible));
  }
  return size <= possible ? size : 0;
}

static bool may_call(const sluice_stream *stream) {
  uint32_t status = status_of(stream);
  return is_running(state_in(status)) && !is_between_takes(status) && atomic_load(&stream->routed) &&
         !has_flush_pending(stream);
}

/* Returns: the frames that callbacks should move, to fill an output's ring to `fill` or to empty an input's.
 */
static int32_t wanted_frames(const sluice_stream *stream, int32_t fill) {
  int32_t queued = sluice_ring_fill(&stream->track.voice.ring);
  return is_output(stream) ? fill - queued : queued;
}

bool sluice_stream_is_callback_due(const sluice_stream *stream, int32_t fill) {
  int32_t wanted = wanted_frames(stream, fill);
  return wanted > 0 && may_call(stream) && next_size(stream, wanted) > 0;
}

/* The amount is fixed at the start, so that a callback that cannot keep up does not hold the thread for ever.
 */
void sluice_stream_run_callbacks(void *context, int32_t fill) {
  sluice_stream *stream = context;
  int32_t wanted = wanted_frames(stream, fill);
  while (wanted > 0 && may_call(stream) && acquire_ring(stream, OWNER_CALLBACK)) {
    int32_t size = may_call(stream) ? next_size(stream, wanted) : 0;
    int32_t handled = size > 0 ? call(stream, size) : 0;
    release_ring(stream);
    wanted = handled > 0 ? wanted - handled : 0;
  }
}

int32_t sluice_stream_run_ahead_fill(const sluice_stream *stream) {
  int32_t size = atomic_load(&stream->buffer_frames);
  double speed = atomic_load(&stream->track.voice.wanted_speed);
  if (stream->grant.runs_just_ahead && speed != 1) {
    /* The voice takes frames at its speed, and as many again as at speed 1 while the stretcher builds up its
     * look-ahead. So small a buffer must be scaled to last as long. */
    return (int32_t)(size * (fmax(1, speed) + 1));
  }
  return max_i32(size, stream->grant.least_ahead_frames);
}

bool sluice_stream_has_undelivered_frames(const sluice_stream *stream) {
  return !is_output(stream) && has_data_callback(&stream->grant.config) &&
         !atomic_load(&stream->callback_has_quit) && sluice_ring_fill(&stream->track.voice.ring) > 0;
}

static bool may_deliver(const sluice_stream *stream) {
  return (status_of(stream) & CAPTURE_ENDED) != 0 && sluice_stream_has_undelivered_frames(stream);
}

bool sluice_stream_deliver_take(sluice_stream *stream) {
  const sluice_grant *grant = &stream->grant;
  bool has_called = false;
  while (may_deliver(stream) && acquire_ring(stream, OWNER_CALLBACK)) {
    if (may_deliver(stream)) {
      int32_t left = sluice_ring_fill(&stream->track.voice.ring);
      bool is_fixed = grant->config.frames_per_callback != SLUICE_UNSPECIFIED;
      if (call(stream, is_fixed ? grant->callback_frames : min_i32(grant->callback_frames, left)) == 0) {
        atomic_store(&stream->callback_has_quit, true); /* Otherwise the stop might never complete. */
      }
      has_called = true;
    }
    release_ring(stream);
  }
  return has_called;
}
