/* Timestamps and latency. The audio thread may ask, so they come from the latest settling. */
#include <time.h>

#include "base/arith.h"
#include "base/system.h"
#include "stream/stream.h"

#ifndef CLOCK_BOOTTIME
#define CLOCK_BOOTTIME CLOCK_MONOTONIC
#endif

void sluice_stream_stamp(sluice_stream *stream, int32_t input_latency_frames) {
  const sluice_track *track = &stream->track;
  int64_t time_ns = track->heard_at_ns;
  if (!is_output(stream) && track->device.sample_rate > 0) {
    /* The frame was at the microphone before its block was made, and that block has only now been heard. */
    time_ns -= rescale((int64_t)input_latency_frames + track->device.latency_frames,
                       track->device.sample_rate, SLUICE_NS_PER_SECOND);
  }
  uint32_t count = atomic_load(&stream->stamp_count) + 1;
  atomic_store(&stream->stamps[count % 2].position, (int64_t)track->heard);
  atomic_store(&stream->stamps[count % 2].time_ns, time_ns);
  atomic_store(&stream->stamp_count, count);
}

sluice_timestamp sluice_stream_read_stamp(const sluice_stream *stream) {
  for (;;) {
    uint32_t count = atomic_load(&stream->stamp_count);
    sluice_timestamp stamp = {atomic_load(&stream->stamps[count % 2].position),
                              atomic_load(&stream->stamps[count % 2].time_ns)};
    if (atomic_load(&stream->stamp_count) == count) {
      return stamp;
    }
  }
}

sluice_result sluice_stream_get_timestamp(const sluice_stream *stream, sluice_timestamp *timestamp) {
  if (!check_stream(stream) || !sluice_check_not_null("timestamp", timestamp != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_stream_state state = sluice_stream_get_state(stream);
  if (state != SLUICE_STREAM_STARTED) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE, "a stream that is %s has no timing; it must be started",
                       sluice_state_name(state));
  }
  *timestamp = sluice_stream_read_stamp(stream);
  return SLUICE_OK;
}

sluice_result sluice_stream_get_timestamp_on_clock(const sluice_stream *stream, int clock_id,
                                                   sluice_timestamp *timestamp) {
  static const sluice_choice CLOCKS[] = {
      {CLOCK_MONOTONIC, "CLOCK_MONOTONIC"}, {CLOCK_BOOTTIME, "CLOCK_BOOTTIME"}, {0}};
  if (!sluice_check_not_null("timestamp", timestamp != NULL) ||
      !sluice_check_choice(SLUICE_ERROR_ILLEGAL_ARGUMENT, "clock", clock_id, CLOCKS) ||
      sluice_stream_get_timestamp(stream, timestamp) != SLUICE_OK) {
    return sluice_last_error()->code;
  }
  /* A browser has only the one clock. */
  struct timespec now;
  if (clock_id != CLOCK_MONOTONIC && clock_gettime(clock_id, &now) == 0) {
    timestamp->time_ns += now.tv_sec * SLUICE_NS_PER_SECOND + now.tv_nsec - sluice_now_ns();
  }
  return SLUICE_OK;
}

sluice_result sluice_stream_get_latency_ms(const sluice_stream *stream, double *latency_ms) {
  sluice_timestamp stamp = {0};
  if (!sluice_check_not_null("latency_ms", latency_ms != NULL) ||
      sluice_stream_get_timestamp(stream, &stamp) != SLUICE_OK) {
    return sluice_last_error()->code;
  }
  int64_t next =
      is_output(stream) ? sluice_stream_get_frames_written(stream) : sluice_stream_get_frames_read(stream);
  int64_t frames = (int64_t)((double)(next - stamp.position) / sluice_stream_get_speed(stream));
  int64_t next_ns = stamp.time_ns + rescale(frames, stream->grant.config.sample_rate, SLUICE_NS_PER_SECOND);
  int64_t ahead_ns = next_ns - sluice_now_ns();
  *latency_ms = (double)max_i64(0, is_output(stream) ? ahead_ns : -ahead_ns) / SLUICE_NS_PER_MS;
  return SLUICE_OK;
}
