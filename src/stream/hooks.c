#include "stream/hooks.h"

#include "base/arith.h"
#include "stream/callback.h"
#include "stream/state.h"

#define CLOCK_SAMPLES_PER_SECOND 8

static void apply_state(void *context) {
  sluice_stream *stream = context;
  sluice_voice *voice = &stream->track.voice;
  uint32_t status = status_of(stream);
  bool flushing = has_flush_pending(stream);
  bool draining = (status & DRAINING) != 0;
  /* A stream that runs ahead stays STARTING until its first callbacks have filled the buffer. */
  bool started =
      stream->grant.runs_ahead ? state_in(status) == SLUICE_STREAM_STARTED : is_running(state_in(status));
  bool moves = is_output(stream) ? started || draining : started && !draining;

  voice->has_limit = flushing || draining;
  voice->limit = atomic_load(flushing ? &stream->flush_position : &stream->stop_position);
  voice->fades_at_end = (status & FADE_AT_END) != 0;
  atomic_store_explicit(&voice->ended, draining, memory_order_relaxed);
  atomic_store_explicit(&voice->playing, moves && !flushing && atomic_load(&stream->routed),
                        memory_order_relaxed);
}

/* Returns: false if an engine that can wait should, because the stream is about to have more frames. */
static bool is_ready(void *context, int32_t fill) {
  const sluice_stream *stream = context;
  const sluice_voice *voice = &stream->track.voice;
  bool is_supplied = voice->hooks.run_data_callback != NULL ||
                     sluice_ring_fill(&voice->ring) >= min_i32(fill, atomic_load(&stream->buffer_frames));
  return !is_running(state_of(stream)) || (is_supplied && !has_flush_pending(stream));
}

/* A clock sample is most accurate just after the device has rendered, so the audio thread chooses the
 * moments: when the stream begins to move, and a few times a second for as long as it does, or waits for
 * a start time. */
static bool needs_clock_sample(sluice_stream *stream, uint64_t moved) {
  bool is_moving = moved != stream->last_moved;
  bool is_due = is_moving && moved >= stream->next_clock_sample;
  stream->last_moved = moved;
  if (stream->track.voice.schedule.wants_origin) {
    stream->track.voice.schedule.wants_origin = false;
    is_due = true;
  }
  if (is_due) {
    stream->next_clock_sample =
        moved + (uint64_t)(stream->grant.config.sample_rate / CLOCK_SAMPLES_PER_SECOND);
    atomic_store(&stream->is_clock_sample_due, true);
  } else if (!is_moving) {
    stream->next_clock_sample = 0;
  }
  return is_due;
}

/* Wakes the stream's task if this slice has given it work. */
static void after_slice(void *context) {
  sluice_stream *stream = context;
  uint64_t moved = sluice_track_current_position(&stream->track);
  bool has_drained = (status_of(stream) & DRAINING) != 0 && moved >= atomic_load(&stream->stop_position);
  if (needs_clock_sample(stream, moved) || has_drained ||
      (stream->grant.runs_ahead &&
       sluice_stream_is_callback_due(stream, sluice_stream_run_ahead_fill(stream)))) {
    sluice_poller_wake(&stream->task);
  }
}

static void measure(void *context, sluice_planes frames, int32_t frame_count, uint64_t device_position) {
  sluice_stream *stream = context;
  sluice_level_meter_add(&stream->meter, frames, frame_count, device_position);
}

sluice_voice_hooks sluice_stream_voice_hooks(sluice_stream *stream) {
  bool calls_in_block = has_data_callback(&stream->grant.config) && !stream->grant.runs_ahead;
  return (sluice_voice_hooks){.context = stream,
                              .apply_state = apply_state,
                              .run_data_callback = calls_in_block ? sluice_stream_run_callbacks : NULL,
                              .data_callback_trapped = sluice_stream_recover_in_block,
                              .after_slice = after_slice,
                              .monitor = stream->grant.config.metering ? measure : NULL,
                              .is_ready = is_ready};
}
