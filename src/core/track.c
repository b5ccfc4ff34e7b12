#include "core/track.h"

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"
#include "core/capture.h"

/* The device's clock drifts against the system's, so a clock sample older than this is of no use. */
#define CLOCK_SAMPLE_LIFETIME_NS SLUICE_NS_PER_SECOND

/* A voice cannot be mixed until it knows the device's format. */
static void attach_if_ready(sluice_track *track) {
  if (track->voice.device_rate != 0) {
    sluice_mixer_attach(track->slot, &track->voice);
  }
}

/* Returns: false, with the last error set, if memory ran out. */
static bool set_format(sluice_track *track, const sluice_device_status *device) {
  sluice_voice *voice = &track->voice;
  sluice_mixer_detach(&track->engine->mixer, track->slot);
  if (voice->direction == SLUICE_INPUT) {
    sluice_voice_end_capture(voice);
  }
  bool could_trim = voice->can_trim;
  voice->can_trim = could_trim || track->needs_trim;
  bool has_format = sluice_voice_set_device_format(voice, device->sample_rate, device->channel_count);
  voice->can_trim = has_format ? voice->can_trim : could_trim;
  attach_if_ready(track);
  if (!has_format) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory to resample from %d to %d Hz", (int)voice->sample_rate,
                (int)device->sample_rate);
    return false;
  }
  sluice_clock_init(&track->clock, device->sample_rate);
  return true;
}

static bool follow_format(sluice_track *track, const sluice_device_status *device) {
  const sluice_voice *voice = &track->voice;
  return device->sample_rate == 0 ||
         (device->sample_rate == voice->device_rate && device->channel_count == voice->device_channels) ||
         set_format(track, device);
}

sluice_result sluice_track_allow_trim(sluice_track *track) {
  const sluice_voice *voice = &track->voice;
  sluice_device_status format = {.sample_rate = voice->device_rate, .channel_count = voice->device_channels};
  track->needs_trim = true;
  track->needs_trim = voice->can_trim || voice->device_rate == 0 || set_format(track, &format);
  return track->needs_trim ? SLUICE_OK : SLUICE_ERROR_NO_MEMORY;
}

void sluice_track_set_session_type(sluice_track *track, sluice_session_type session_type) {
  if (session_type != track->session_type && track->engine->device != NULL) {
    sluice_device_change_session_type(track->engine->device, track->session_type, session_type);
  }
  track->session_type = session_type;
}

sluice_result sluice_track_open(sluice_track *track, sluice_engine *engine,
                                const sluice_voice_config *config) {
  *track = (sluice_track){.engine = engine};
  track->failures_seen = sluice_engine_read(engine).failure_count;
  sluice_voice_init(&track->voice, config);
  track->voice.device_speaker_mask = engine->speaker_mask;
  track->slot = sluice_engine_add_stream(engine);
  if (track->slot == NULL) {
    return sluice_last_error()->code;
  }

  sluice_device_snapshot device = sluice_engine_read(engine);
  if (!follow_format(track, &device.status)) {
    sluice_track_close(track);
    return SLUICE_ERROR_NO_MEMORY;
  }
  sluice_track_set_session_type(track, SESSION_AUTO);
  return SLUICE_OK;
}

void sluice_track_close(sluice_track *track) {
  sluice_track_set_session_type(track, SESSION_NONE);
  sluice_mixer_detach(&track->engine->mixer, track->slot);
  sluice_voice_release(&track->voice);
  sluice_engine_remove_stream(track->engine, track->slot);
}

static int64_t frames_still_queued(const sluice_device_snapshot *device, int64_t now_ns) {
  int64_t elapsed_ns = device->status.state == SLUICE_DEVICE_RUNNING ? now_ns - device->queued_at_ns : 0;
  return max_i64(0, device->queued_frames -
                        rescale(elapsed_ns, SLUICE_NS_PER_SECOND, device->status.sample_rate));
}

uint64_t sluice_track_current_position(const sluice_track *track) {
  const sluice_voice *voice = &track->voice;
  return voice->direction == SLUICE_OUTPUT ? atomic_load(&voice->played) : sluice_ring_written(&voice->ring);
}

/* Returns: the device position that is at the speaker, by the method that suits the device's timebase. */
static uint64_t find_audible(sluice_track *track, const sluice_device_snapshot *device,
                             sluice_clock_sample now) {
  bool is_running = device->status.state == SLUICE_DEVICE_RUNNING;
  if (device->timebase == TIMEBASE_FRAME_COUNT) {
    /* The latency counts only while it runs. Once it stops, all of its frames have been heard. */
    return now.rendered - (uint64_t)(is_running ? device->status.latency_frames : 0);
  }
  if (device->timebase == TIMEBASE_QUEUE) {
    return now.rendered - (uint64_t)frames_still_queued(device, now.time_ns);
  }
  if (now.time_ns - track->heard_at_ns > CLOCK_SAMPLE_LIFETIME_NS) {
    sluice_clock_note_stop(&track->clock);
  }
  uint64_t audible = sluice_clock_heard(&track->clock, now, device->status.latency_frames);
  if (!is_running) {
    sluice_clock_note_stop(&track->clock);
  }
  return audible;
}

static bool is_rendering(const sluice_track *track, const sluice_device_snapshot *device) {
  return device->status.state == SLUICE_DEVICE_RUNNING &&
         (device->timebase != TIMEBASE_WALL_CLOCK || track->clock.is_running);
}

/* Works out when the voice's next frame will be heard: as part of the run that is under way, or else at the
 * start of the next block. `rendered` must have been read before this is called. */
static void predict_next_frame(sluice_track *track, const sluice_device_snapshot *device, uint64_t rendered) {
  const sluice_voice *voice = &track->voice;
  track->moved = sluice_track_current_position(track);
  track->is_advancing =
      is_rendering(track, device) && device->timebase != TIMEBASE_FRAME_COUNT && atomic_load(&voice->active);

  uint64_t soonest = rendered + (uint64_t)atomic_load(&voice->resampler_delay);
  uint64_t next = later(soonest, sluice_timeline_device_position(&voice->timeline, track->moved, soonest));
  /* If the device is not rendering yet, its first block will take the whole latency to be heard. */
  int64_t device_delay = max_i64(distance(track->audible, rendered),
                                 is_rendering(track, device) ? 0 : device->status.latency_frames);
  track->next_delay = device_delay + distance(rendered, next);
}

static void update_position(sluice_track *track, const sluice_device_snapshot *device) {
  const sluice_voice *voice = &track->voice;
  uint64_t moved = sluice_track_current_position(track);
  sluice_clock_sample now = {.time_ns = sluice_now_ns()};
  now.rendered = atomic_load(&track->engine->mixer.rendered);

  track->audible = find_audible(track, device, now);
  bool has_stopped =
      device->timebase == TIMEBASE_FRAME_COUNT && device->status.state != SLUICE_DEVICE_RUNNING;
  track->heard =
      later(track->heard,
            has_stopped ? moved : sluice_timeline_stream_position(&voice->timeline, track->audible, moved));
  track->heard_at_ns = now.time_ns;
  if (atomic_load(&voice->schedule.start_time) != 0 && is_rendering(track, device) &&
      voice->device_rate != 0) {
    int64_t elapsed_ns = rescale((int64_t)track->audible, voice->device_rate, SLUICE_NS_PER_SECOND);
    atomic_store(&track->engine->mixer.origin, schedule_time(now.time_ns - elapsed_ns));
  }
  predict_next_frame(track, device, now.rendered);
}

int64_t sluice_track_delay_ns(const sluice_track *track, uint64_t position) {
  const sluice_voice *voice = &track->voice;
  if (voice->device_rate == 0) {
    return 0;
  }
  int64_t ahead = distance(track->moved, position);
  uint64_t device_position =
      track->audible + (uint64_t)(track->next_delay + rescale(ahead, voice->sample_rate, voice->device_rate));
  if (ahead < 0) {
    device_position = sluice_timeline_device_position(&voice->timeline, position, device_position);
  }
  return rescale(distance(track->audible, device_position), voice->device_rate, SLUICE_NS_PER_SECOND);
}

void sluice_track_update_position(sluice_track *track) {
  sluice_device_snapshot device = sluice_engine_read(track->engine);
  track->device = device.status;
  update_position(track, &device);
}

sluice_result sluice_track_update(sluice_track *track) {
  sluice_device_snapshot device = sluice_engine_read(track->engine);
  track->device = device.status;
  bool was_out_of_memory = track->is_out_of_memory;
  track->is_out_of_memory = !follow_format(track, &device.status);
  update_position(track, &device);

  if (track->is_out_of_memory && !was_out_of_memory) {
    return SLUICE_ERROR_NO_MEMORY;
  }
  if (device.failure_count != track->failures_seen) {
    track->failures_seen = device.failure_count;
    return device.status.error.code == SLUICE_OK ? SLUICE_OK : sluice_fail_again(&device.status.error);
  }
  return SLUICE_OK;
}

/* A device that renders ahead keeps its queue through a failure, so it loses nothing. */
bool sluice_track_has_sound_in_flight(const sluice_track *track) {
  return track->heard != sluice_ring_consumed(&track->voice.ring) &&
         sluice_engine_read(track->engine).timebase != TIMEBASE_QUEUE;
}

void sluice_track_begin_flush(sluice_track *track) {
  sluice_mixer_detach(&track->engine->mixer, track->slot);
  track->heard = sluice_ring_consumed(&track->voice.ring);
}

void sluice_track_end_flush(sluice_track *track, int32_t index) {
  sluice_voice_flush(&track->voice, index);
  attach_if_ready(track);
}

void sluice_track_end_capture(sluice_track *track) {
  sluice_mixer_detach(&track->engine->mixer, track->slot);
  sluice_voice_end_capture(&track->voice);
  track->heard = sluice_ring_written(&track->voice.ring); /* The next timestamp belongs to the next take. */
  attach_if_ready(track);
}

void sluice_track_skip_to(sluice_track *track, uint64_t position) {
  sluice_track_begin_flush(track);
  track->heard = later(track->heard, position);
  sluice_voice_skip_to(&track->voice, track->heard);
  attach_if_ready(track);
}
