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
    sluice_nap(GATE_NAP_NS);
  }
}

static void blame_for_fault(sluice_stream *stream) {
  sluice_fail(SLUICE_ERROR_INTERNAL,
              "the low-latency data callback %s; in another performance mode it would run on a pthread",
              sluice_audio_fault);
  sluice_audio_fault[0] = '\0';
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
    sluice_stream_disconnect(stream);
    atomic_store(&stream->gate, GATE_FREE);
  }
}

static void call(sluice_stream *stream, int32_t frame_count) {
  const sluice_stream_config *config = &stream->grant.config;
  sluice_ring *ring = &stream->track.voice.ring;
  if (is_output(stream)) {
    sluice_samples_silence(config->format, stream->callback_frames,
                           (size_t)frame_count * (size_t)config->channel_count);
  } else {
    sluice_ring_take(ring, stream->callback_frames, frame_count);
  }

  in_callback_of = stream;
  sluice_callback_result result =
      config->on_data(stream, stream->callback_frames, frame_count, config->context);
  in_callback_of = NULL;

  if (sluice_on_audio_thread && sluice_audio_fault[0] != '\0') {
    blame_for_fault(stream);
    return;
  }
  if (is_output(stream)) {
    sluice_ring_put(ring, stream->callback_frames, frame_count);
    raise_mark(&stream->stop_mark, sluice_ring_written(ring)); /* A stop may have come meanwhile. */
  }
  if (result != SLUICE_CONTINUE) {
    sluice_stream_step(stream, REQUEST_STOP, 0);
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
  return is_running(state_of(stream)) && atomic_load(&stream->routed) && !has_flush_pending(stream);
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
