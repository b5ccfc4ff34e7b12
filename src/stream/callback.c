/* Data callbacks. They are the same on the audio thread and on a poller, but for how full they keep the ring.
 * On the audio thread that is just the coming block, so no frame waits there. */
#include "base/arith.h"
#include "base/system.h"
#include "stream/stream.h"

#define GATE_NAP_NS 50000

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

void sluice_stream_await_gate(const sluice_stream *stream) {
  while (atomic_load(&stream->gate) != GATE_FREE) {
    sluice_sleep(GATE_NAP_NS);
  }
}

static void blame_for_fault(sluice_stream *stream) {
  sluice_fail(SLUICE_ERROR_INTERNAL,
              "the low-latency data callback %s; in another performance mode it would run on a pthread",
              sluice_audio_fault);
  sluice_audio_fault[0] = '\0';
  atomic_store(&stream->callback_has_quit, true);
  sluice_stream_disconnect(stream);
}

void sluice_stream_pump_abandoned(void *context) {
  sluice_stream *stream = context;
  in_callback_of = NULL;
  blame_for_fault(stream);
  atomic_store(&stream->gate, GATE_FREE);
}

void sluice_stream_abandon_turn(void *context) {
  sluice_stream *stream = context;
  if (in_callback_of == stream) {
    in_callback_of = NULL;
    sluice_fail(SLUICE_ERROR_INTERNAL, "the data callback trapped or threw");
    atomic_store(&stream->callback_has_quit, true);
    sluice_stream_disconnect(stream);
    atomic_store(&stream->gate, GATE_FREE);
  }
}

static void call(sluice_stream *stream, int32_t frame_count) {
  const sluice_stream_config *config = &stream->grant.config;
  sluice_ring *ring = &stream->track.voice.ring;
  /* An input's frames fall short only at the end of a take. The rest is silence, as all of an output's are.
   */
  int32_t recorded = is_output(stream) ? 0 : min_i32(frame_count, sluice_ring_fill(ring));
  if (recorded > 0) {
    sluice_ring_take(ring, stream->callback_frames, recorded);
  }
  sluice_samples_silence(config->format,
                         (char *)stream->callback_frames +
                             (size_t)recorded * (size_t)stream->grant.bytes_per_frame,
                         (size_t)(frame_count - recorded) * (size_t)config->channel_count);

  const sluice_stream *outer = in_callback_of; /* Another stream's callback may be stopping this one. */
  in_callback_of = stream;
  sluice_callback_result result =
      config->on_data(stream, stream->callback_frames, frame_count, config->context);
  in_callback_of = outer;

  if (sluice_on_audio_thread && sluice_audio_fault[0] != '\0') {
    blame_for_fault(stream);
    return;
  }
  if (is_output(stream)) {
    sluice_ring_put(ring, stream->callback_frames, frame_count);
    raise_mark(&stream->stop_mark, sluice_ring_written(ring)); /* A stop may have come meanwhile. */
  }
  if (result != SLUICE_CONTINUE) {
    atomic_store(&stream->callback_has_quit, true);
    if (!is_between_takes(atomic_load(&stream->status))) { /* The answer is not about the next take. */
      sluice_stream_step(stream, REQUEST_STOP, 0);
    }
  }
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
  uint32_t status = atomic_load(&stream->status);
  return is_running(state_in(status)) && !is_between_takes(status) && atomic_load(&stream->routed) &&
         !has_flush_pending(stream);
}

/* The work is measured out first, so that a callback that cannot keep up does not hold the thread for ever.
 */
void sluice_stream_pump(void *context, int32_t fill) {
  sluice_stream *stream = context;
  int32_t queued = sluice_ring_fill(&stream->track.voice.ring);
  int32_t wanted = is_output(stream) ? fill - queued : queued;
  while (wanted > 0 && may_call(stream) && take_gate(stream, GATE_CALLBACK)) {
    int32_t size = may_call(stream) ? next_size(stream, wanted) : 0;
    if (size > 0) {
      call(stream, size);
    }
    atomic_store(&stream->gate, GATE_FREE);
    wanted = size > 0 ? wanted - size : 0;
  }
}

static bool may_deliver(const sluice_stream *stream) {
  return (atomic_load(&stream->status) & CAPTURE_ENDED) != 0 && sluice_stream_owes_frames(stream);
}

bool sluice_stream_deliver_take(sluice_stream *stream) {
  const sluice_grant *grant = &stream->grant;
  bool has_called = false;
  while (may_deliver(stream) && take_gate(stream, GATE_CALLBACK)) {
    if (may_deliver(stream)) {
      int32_t left = sluice_ring_fill(&stream->track.voice.ring);
      bool is_fixed = grant->config.frames_per_callback != SLUICE_UNSPECIFIED;
      call(stream, is_fixed ? grant->callback_frames : min_i32(grant->callback_frames, left));
      has_called = true;
    }
    atomic_store(&stream->gate, GATE_FREE);
  }
  return has_called;
}
