/* Tells the level of a stream that has metering. */
#include "base/system.h"
#include "stream/callback.h"
#include "stream/state.h"

sluice_result sluice_stream_get_level(sluice_stream *stream, sluice_level *level) {
  if (!check_stream(stream) || !sluice_check_not_null("level", level != NULL) ||
      !sluice_check_off_audio_thread("meter", "a stream") || !sluice_stream_check_outside_callback(stream)) {
    return sluice_last_error()->code;
  }
  if (!stream->grant.config.metering) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE, "the stream has no level; set metering in its config");
  }
  sluice_track *track = &stream->track;
  *level = (sluice_level){0};
  pthread_mutex_lock(&stream->lock);
  if (!has_ended(state_of(stream))) {
    sluice_track_update_position(track);
    if (track->device.state == SLUICE_DEVICE_RUNNING) {
      *level = sluice_level_meter_read(
          &stream->meter, is_output(stream) ? track->audible : atomic_load(&track->engine->mixer.rendered));
    }
  }
  pthread_mutex_unlock(&stream->lock);
  return SLUICE_OK;
}
