#include "stream/update.h"

#include "base/system.h"
#include "stream/ring_owner.h"
#include "stream/state.h"
#include "stream/take.h"
#include "stream/timestamp.h"

static sluice_session_type session_type_of(const sluice_stream *stream) {
  uint32_t status = status_of(stream);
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

/* A lost device comes back by itself. Any other failure, such as a trap or a lack of memory, might not end.
 */
static bool can_continue_after(const sluice_stream *stream, sluice_result result) {
  return result == SLUICE_OK ||
         (result == SLUICE_ERROR_DISCONNECTED && stream->grant.config.survives_device_loss);
}

bool sluice_stream_follow_device(sluice_stream *stream) {
  sluice_track *track = &stream->track;
  sluice_track_set_session_type(track, session_type_of(stream));
  sluice_result result = sluice_track_update(track);
  sluice_device_state device = track->device.state;
  atomic_store(&stream->is_device_halted, device == SLUICE_DEVICE_WAITING_FOR_GESTURE ||
                                              device == SLUICE_DEVICE_SUSPENDED ||
                                              device == SLUICE_DEVICE_FAILED);
  sluice_endpoint_status endpoint;
  if (!can_continue_after(stream, result) ||
      sluice_endpoint_check(stream->endpoint, &track->device, &endpoint) != SLUICE_OK) {
    sluice_stream_publish_timing(stream); /* This is the position that the disconnected stream keeps. */
    return false;
  }
  /* When another output device is requested, a stream plays on until the page begins to switch. */
  bool plays_on = is_output(stream) && atomic_load(&stream->routed) && track->device.output_id != 0;
  atomic_store(&stream->routed,
               endpoint.ready || plays_on || atomic_load(&track->engine->drive) != DRIVE_DEVICE);
  if (is_output(stream) && endpoint.ready) {
    atomic_store(&stream->routed_device_id, track->device.output_id);
  }
  stream->input_latency_frames = endpoint.latency_frames;
  sluice_stream_publish_timing(stream);
  return true;
}

/* If the device is suspended or lost, or the caller may not wait, the stream becomes STOPPED before its
 * queue has played out. */
static void try_to_complete_stop(sluice_stream *stream, uint32_t status, bool is_silent, bool at_once) {
  bool is_halted = atomic_load(&stream->is_device_halted);
  if (is_silent && atomic_load(&stream->track.voice.played) >= atomic_load(&stream->stop_position)) {
    sluice_stream_complete_drain(stream, status);
  } else if (state_in(status) == SLUICE_STREAM_STOPPING && (at_once || is_halted)) {
    sluice_stream_drain_in_background(stream, status);
  }
}

static void try_to_complete(sluice_stream *stream, bool can_move, bool at_once) {
  sluice_track *track = &stream->track;
  uint32_t status = status_of(stream);
  sluice_stream_state state = state_in(status);
  /* A skip waits for a callback that runs inside the mixer, which may itself be waiting for the caller. The
   * task makes the skip once that callback has returned. */
  if (has_flush_pending(stream) && (stream->grant.runs_ahead || !is_in_callback(stream))) {
    sluice_track_skip_to(track, atomic_load(&stream->flush_position));
  }

  bool in_callback = is_in_callback(stream);
  bool is_silent = !atomic_load(&track->voice.active) || track->device.state != SLUICE_DEVICE_RUNNING;
  if ((state == SLUICE_STREAM_FLUSHING && !in_callback) ||
      (state == SLUICE_STREAM_STARTING && can_move && !stream->grant.runs_ahead) ||
      (state == SLUICE_STREAM_PAUSING && !in_callback && (is_silent || at_once))) {
    sluice_stream_complete_transition(stream, state);
  } else if (is_output(stream) && (status & DRAINING) != 0 && !in_callback) {
    try_to_complete_stop(stream, status, is_silent, at_once);
  }
}

bool sluice_stream_update(sluice_stream *stream, bool at_once) {
  if (sluice_on_audio_thread) {
    return false;
  }
  bool can_move = false;
  pthread_mutex_lock(&stream->lock);
  if (!stream->released) {
    sluice_stream_end_take(stream); /* This comes first, so that the timestamp is for the next take. */
  }
  if (!has_ended(state_of(stream))) {
    if (!sluice_stream_follow_device(stream) || sluice_poller_check() != SLUICE_OK) {
      sluice_stream_disconnect(stream);
      sluice_stream_end_take(stream);
    }
    can_move = stream->track.device.state == SLUICE_DEVICE_RUNNING && atomic_load(&stream->routed);
    try_to_complete(stream, can_move, at_once);
  } else if (!stream->released) {
    sluice_track_set_session_type(&stream->track, SESSION_NONE);
  }
  pthread_mutex_unlock(&stream->lock);
  return can_move;
}
