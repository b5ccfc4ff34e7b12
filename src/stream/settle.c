/* Makes a stream's voice do what its state says, and moves the state on once it has. */
#include "base/arith.h"
#include "base/system.h"
#include "stream/stream.h"

void sluice_stream_steer(void *context) {
  sluice_stream *stream = context;
  sluice_voice *voice = &stream->track.voice;
  uint32_t status = atomic_load(&stream->status);
  bool flushing = has_flush_pending(stream);
  bool draining = (status & DRAINING) != 0;
  /* A stream that runs ahead stays STARTING until its first callbacks have filled the buffer. */
  bool started =
      stream->grant.runs_ahead ? state_in(status) == SLUICE_STREAM_STARTED : is_running(state_in(status));
  bool moves = is_output(stream) ? started || draining : started && !draining;

  voice->has_limit = flushing || draining;
  voice->limit = atomic_load(flushing ? &stream->flush_mark : &stream->stop_mark);
  voice->fades_at_end = (status & CUT_SHORT) != 0;
  atomic_store_explicit(&voice->ended, draining, memory_order_relaxed);
  atomic_store_explicit(&voice->playing, moves && !flushing && atomic_load(&stream->routed),
                        memory_order_relaxed);
}

bool sluice_stream_is_ready(void *context, int32_t fill) {
  const sluice_stream *stream = context;
  const sluice_voice *voice = &stream->track.voice;
  bool is_supplied = voice->hooks.run_data_callback != NULL ||
                     sluice_ring_fill(&voice->ring) >= min_i32(fill, atomic_load(&stream->buffer_frames));
  return !is_running(state_of(stream)) || (is_supplied && !has_flush_pending(stream));
}

bool sluice_stream_swap_status(sluice_stream *stream, uint32_t from, uint32_t to) {
  bool has_swapped = atomic_compare_exchange_strong(&stream->status, &from, to);
  if (has_swapped) {
    sluice_poller_tick();
  }
  return has_swapped;
}

void sluice_stream_arrive(sluice_stream *stream, sluice_stream_state state) {
  sluice_stream_swap_status(stream, state, sluice_state_settled(state));
}

static sluice_session_type need_of(const sluice_stream *stream) {
  uint32_t status = atomic_load(&stream->status);
  if (!is_running(state_in(status)) && (status & DRAINING) == 0) {
    return SESSION_NONE;
  }
  switch (is_output(stream) ? stream->grant.config.usage : SLUICE_USAGE_VOICE_COMMUNICATION) {
  case SLUICE_USAGE_VOICE_COMMUNICATION:
    return SESSION_PLAY_AND_RECORD;
  case SLUICE_USAGE_MEDIA:
  case SLUICE_USAGE_GAME:
    return SESSION_AUTO;
  case SLUICE_USAGE_ALARM:
  case SLUICE_USAGE_NOTIFICATION_RINGTONE:
    return SESSION_PLAYBACK;
  case SLUICE_USAGE_ASSISTANCE_ACCESSIBILITY:
  case SLUICE_USAGE_ASSISTANCE_NAVIGATION_GUIDANCE:
  case SLUICE_USAGE_ASSISTANT:
    return SESSION_TRANSIENT_SOLO;
  default:
    return SESSION_TRANSIENT;
  }
}

bool sluice_stream_follow_device(sluice_stream *stream) {
  sluice_track *track = &stream->track;
  sluice_track_set_need(track, need_of(stream));
  sluice_endpoint_status endpoint;
  if (sluice_track_update(track) != SLUICE_OK ||
      sluice_endpoint_check(stream->endpoint, &track->device, &endpoint) != SLUICE_OK) {
    return false;
  }
  /* An output that is sounding does not stop for a move that the page has yet to begin. */
  bool plays_on = is_output(stream) && atomic_load(&stream->routed) && track->device.output_id != 0;
  atomic_store(&stream->routed,
               endpoint.ready || plays_on || atomic_load(&track->engine->drive) != DRIVE_DEVICE);
  sluice_stream_stamp(stream, endpoint.latency_frames);
  return true;
}

/* A drain that cannot go on, or that nobody may wait for, goes on behind the state STOPPED. */
static void finish_stop(sluice_stream *stream, uint32_t status, bool is_quiet, bool at_once) {
  sluice_device_state device = stream->track.device.state;
  bool is_held = device == SLUICE_DEVICE_WAITING_FOR_GESTURE || device == SLUICE_DEVICE_SUSPENDED;
  uint64_t end = atomic_load(&stream->stop_mark);
  if (is_quiet && atomic_load(&stream->track.voice.played) >= end) {
    sluice_stream_swap_status(stream, status, SLUICE_STREAM_STOPPED);
  } else if (state_in(status) == SLUICE_STREAM_STOPPING && (at_once || is_held)) {
    raise_mark(&stream->counted_read, end);
    sluice_stream_swap_status(stream, status, SLUICE_STREAM_STOPPED | (status & ~STATE_MASK));
  }
}

static void finish_request(sluice_stream *stream, bool can_move, bool at_once) {
  sluice_track *track = &stream->track;
  uint32_t status = atomic_load(&stream->status);
  sluice_stream_state state = state_in(status);
  if (has_flush_pending(stream)) {
    sluice_track_skip_to(track, atomic_load(&stream->flush_mark));
  }

  bool in_callback = atomic_load(&stream->gate) == GATE_CALLBACK;
  bool is_quiet = !atomic_load(&track->voice.active) || track->device.state != SLUICE_DEVICE_RUNNING;
  if (state == SLUICE_STREAM_FLUSHING ||
      (state == SLUICE_STREAM_STARTING && can_move && !stream->grant.runs_ahead) ||
      (state == SLUICE_STREAM_PAUSING && !in_callback && (is_quiet || at_once))) {
    sluice_stream_arrive(stream, state);
  } else if (is_output(stream) && (status & DRAINING) != 0 && !in_callback) {
    finish_stop(stream, status, is_quiet, at_once);
  }
}

bool sluice_stream_settle(sluice_stream *stream, bool at_once) {
  if (sluice_on_audio_thread) {
    return false;
  }
  bool can_move = false;
  pthread_mutex_lock(&stream->lock);
  if (!stream->released) {
    sluice_stream_end_take(stream); /* First, so that the timestamp is of the next take. */
  }
  if (!has_ended(state_of(stream))) {
    if (!sluice_stream_follow_device(stream) || sluice_poller_check() != SLUICE_OK) {
      sluice_stream_disconnect(stream);
      sluice_stream_end_take(stream);
    }
    can_move = stream->track.device.state == SLUICE_DEVICE_RUNNING && atomic_load(&stream->routed);
    finish_request(stream, can_move, at_once);
  } else if (!stream->released) {
    sluice_track_set_need(&stream->track, SESSION_NONE);
  }
  pthread_mutex_unlock(&stream->lock);
  return can_move;
}
