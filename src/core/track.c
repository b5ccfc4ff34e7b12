#include "core/track.h"

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"

static void attach_if_fitted(sluice_track *track) {
  if (track->voice.device_rate != 0) {
    sluice_mixer_attach(track->slot, &track->voice);
  }
}

/* Returns: false, with the last error set, if memory ran out. */
static bool follow_format(sluice_track *track, const sluice_device_status *device) {
  sluice_voice *voice = &track->voice;
  if (device->sample_rate == 0 ||
      (device->sample_rate == voice->device_rate && device->channel_count == voice->device_channels)) {
    return true;
  }
  sluice_mixer_detach(&track->engine->mixer, track->slot);
  bool fitted = sluice_voice_fit(voice, device->sample_rate, device->channel_count);
  attach_if_fitted(track);
  if (!fitted) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory to resample from %d to %d Hz", (int)voice->sample_rate,
                (int)device->sample_rate);
    return false;
  }
  sluice_clock_init(&track->clock, device->sample_rate);
  return true;
}

void sluice_track_set_need(sluice_track *track, sluice_need need) {
  if (need != track->need && track->engine->device != NULL) {
    sluice_device_change_need(track->engine->device, track->need, need);
  }
  track->need = need;
}

sluice_result sluice_track_open(sluice_track *track, sluice_engine *engine,
                                const sluice_voice_config *config) {
  *track = (sluice_track){.engine = engine};
  track->failures_seen = sluice_engine_read(engine).failure_count;
  sluice_voice_init(&track->voice, config);
  track->slot = sluice_engine_join(engine);
  if (track->slot == NULL) {
    return sluice_last_error()->code;
  }

  sluice_device_snapshot device = sluice_engine_read(engine);
  if (!follow_format(track, &device.status)) {
    sluice_track_close(track);
    return SLUICE_ERROR_NO_MEMORY;
  }
  sluice_track_set_need(track, NEED_AUTO);
  return SLUICE_OK;
}

void sluice_track_close(sluice_track *track) {
  sluice_track_set_need(track, NEED_NONE);
  sluice_mixer_detach(&track->engine->mixer, track->slot);
  sluice_voice_release(&track->voice);
  sluice_engine_leave(track->engine, track->slot);
}

static int64_t still_queued(const sluice_device_snapshot *device, int64_t now_ns) {
  int64_t elapsed_ns = device->status.state == SLUICE_DEVICE_RUNNING ? now_ns - device->queued_at_ns : 0;
  return max_i64(0, device->queued_frames -
                        rescale(elapsed_ns, SLUICE_NS_PER_SECOND, device->status.sample_rate));
}

static void follow_position(sluice_track *track, const sluice_device_snapshot *device) {
  const sluice_voice *voice = &track->voice;
  uint64_t moved =
      voice->direction == SLUICE_OUTPUT ? atomic_load(&voice->played) : sluice_ring_written(&voice->ring);
  sluice_glimpse now = {.time_ns = sluice_now_ns()};
  now.rendered = atomic_load(&track->engine->mixer.rendered);

  int32_t latency = device->status.latency_frames;
  uint64_t audible = now.rendered;
  if (!device->hand_driven && device->has_queue) {
    audible -= (uint64_t)still_queued(device, now.time_ns);
  } else if (!device->hand_driven) {
    audible = sluice_clock_heard(&track->clock, now, latency);
  } else if (device->status.state == SLUICE_DEVICE_RUNNING) {
    audible -= (uint64_t)latency; /* Its time is its frames. Once it stops, all of them have been heard. */
  }
  bool is_over = device->hand_driven && device->status.state != SLUICE_DEVICE_RUNNING;
  track->heard =
      later(track->heard, is_over ? moved : sluice_timeline_find(&voice->timeline, audible, moved));
  track->heard_at_ns = now.time_ns;
}

sluice_result sluice_track_update(sluice_track *track) {
  sluice_device_snapshot device = sluice_engine_read(track->engine);
  track->device = device.status;
  bool was_short = track->short_of_memory;
  track->short_of_memory = !follow_format(track, &device.status);
  follow_position(track, &device);

  if (track->short_of_memory && !was_short) {
    return SLUICE_ERROR_NO_MEMORY;
  }
  if (device.failure_count != track->failures_seen) {
    track->failures_seen = device.failure_count;
    return device.status.error.code == SLUICE_OK ? SLUICE_OK : sluice_fail_again(&device.status.error);
  }
  return SLUICE_OK;
}

/* A device with a queue of its own plays that when it comes back. */
bool sluice_track_has_sound_in_flight(const sluice_track *track) {
  return track->heard != sluice_ring_consumed(&track->voice.ring) &&
         !sluice_engine_read(track->engine).has_queue;
}

void sluice_track_begin_flush(sluice_track *track) {
  sluice_mixer_detach(&track->engine->mixer, track->slot);
  track->heard = sluice_ring_consumed(&track->voice.ring);
}

void sluice_track_end_flush(sluice_track *track, int32_t index) {
  sluice_voice_flush(&track->voice, index);
  attach_if_fitted(track);
}

void sluice_track_skip_to(sluice_track *track, uint64_t position) {
  sluice_track_begin_flush(track);
  track->heard = later(track->heard, position);
  sluice_voice_skip_to(&track->voice, track->heard);
  attach_if_fitted(track);
}
