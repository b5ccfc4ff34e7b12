/* The properties of a stream that can be read or set without a change of state. */
#include <math.h>

#include "base/arith.h"
#include "base/system.h"
#include "stream/state.h"

const sluice_stream_config *sluice_stream_get_config(const sluice_stream *stream) {
  return check_stream(stream) ? &stream->grant.config : NULL;
}

int32_t sluice_stream_get_bytes_per_frame(const sluice_stream *stream) {
  return check_stream(stream) ? stream->grant.bytes_per_frame : SLUICE_ERROR_NULL;
}

int32_t sluice_stream_get_frames_per_burst(const sluice_stream *stream) {
  return check_stream(stream) ? stream->grant.burst_frames : SLUICE_ERROR_NULL;
}

int32_t sluice_stream_get_buffer_size(const sluice_stream *stream) {
  return check_stream(stream) ? atomic_load(&stream->buffer_frames) : SLUICE_ERROR_NULL;
}

int32_t sluice_stream_get_xrun_count(const sluice_stream *stream) {
  return check_stream(stream) ? atomic_load(&stream->track.voice.xrun_count) : SLUICE_ERROR_NULL;
}

int32_t sluice_stream_get_target_delay_ms(const sluice_stream *stream) {
  return check_stream(stream) ? (int32_t)lroundf(1000 * atomic_load(&stream->track.voice.target_delay))
                              : SLUICE_ERROR_NULL;
}

static bool check_has_volume(const sluice_stream *stream) {
  if (!is_output(stream)) {
    sluice_fail(SLUICE_ERROR_UNIMPLEMENTED, "an input stream has no volume");
  }
  return is_output(stream);
}

sluice_result sluice_stream_set_volume(sluice_stream *stream, double volume) {
  if (!check_stream(stream) || !sluice_check_volume(volume) || !check_has_volume(stream)) {
    return sluice_last_error()->code;
  }
  sluice_volume_set(&stream->track.voice.volume, (float)volume);
  return SLUICE_OK;
}

sluice_result sluice_stream_fade(sluice_stream *stream, double volume, int64_t duration_ns) {
  double seconds = (double)duration_ns / SLUICE_NS_PER_SECOND;
  if (!check_stream(stream) || !sluice_check_real("volume", volume, 0, SLUICE_MAX_GAIN) ||
      !sluice_check_real("duration in seconds", seconds, 0, 600) || !check_has_volume(stream)) {
    return sluice_last_error()->code;
  }
  if (duration_ns == 0) {
    sluice_volume_set(&stream->track.voice.volume, (float)volume);
  } else {
    sluice_volume_fade(&stream->track.voice.volume, (float)volume, (float)seconds);
  }
  return SLUICE_OK;
}

/* The time stretcher is made on first use, to save its memory in streams that never change speed. */
static sluice_result add_stretcher(sluice_stream *stream) {
  if (sluice_on_audio_thread) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE,
                       "the first change of speed allocates, so the audio thread cannot make it");
  }
  const sluice_stream_config *config = &stream->grant.config;
  sluice_voice *voice = &stream->track.voice;
  pthread_mutex_lock(&stream->lock);
  if (!stream->released && atomic_load(&voice->stretch) == NULL) {
    atomic_store(&voice->stretch, sluice_stretch_create(config->sample_rate, config->channel_count));
  }
  bool is_short = !stream->released && atomic_load(&voice->stretch) == NULL;
  pthread_mutex_unlock(&stream->lock);
  return is_short ? sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory to change speed") : SLUICE_OK;
}

sluice_result sluice_stream_set_speed(sluice_stream *stream, double speed) {
  if (!check_stream(stream) || !sluice_check_speed(speed)) {
    return sluice_last_error()->code;
  }
  if (has_ended(state_of(stream))) {
    return sluice_stream_refuse_ended(stream, "change the speed of");
  }
  if (!is_output(stream)) {
    return sluice_fail(SLUICE_ERROR_UNIMPLEMENTED, "an input stream has no speed");
  }
  sluice_voice *voice = &stream->track.voice;
  sluice_result result =
      speed != 1 && atomic_load(&voice->stretch) == NULL ? add_stretcher(stream) : SLUICE_OK;
  if (result == SLUICE_OK) {
    atomic_store(&voice->wanted_speed, speed);
  }
  return result;
}

double sluice_stream_get_speed(const sluice_stream *stream) {
  return check_stream(stream) ? atomic_load(&stream->track.voice.wanted_speed) : 0;
}

sluice_result sluice_stream_set_close_delay(sluice_stream *stream, int64_t delay_ns) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  if (delay_ns < 0) {
    return sluice_fail(SLUICE_ERROR_OUT_OF_RANGE, "close delay %lld ns is below 0", (long long)delay_ns);
  }
  atomic_store(&stream->close_delay_ns, delay_ns);
  return SLUICE_OK;
}
