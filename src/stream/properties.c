/* What can be read or set in any state, with no lock. */
#include "stream/stream.h"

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

sluice_result sluice_stream_set_volume(sluice_stream *stream, double volume) {
  if (!check_stream(stream) || !sluice_check_volume(volume)) {
    return sluice_last_error()->code;
  }
  if (!is_output(stream)) {
    return sluice_fail(SLUICE_ERROR_UNIMPLEMENTED, "an input stream has no volume");
  }
  atomic_store(&stream->track.voice.volume, (float)volume);
  return SLUICE_OK;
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
