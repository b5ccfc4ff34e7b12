/* The calls that tell a stream's position, timestamp and latency. */
#include <time.h>

#include "base/arith.h"
#include "base/system.h"
#include "stream/state.h"
#include "stream/timestamp.h"

#ifndef CLOCK_BOOTTIME
#define CLOCK_BOOTTIME CLOCK_MONOTONIC
#endif

int64_t sluice_stream_get_frames_heard(const sluice_stream *stream) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  if (!is_output(stream)) {
    return sluice_fail(SLUICE_ERROR_UNIMPLEMENTED, "an input stream is not heard; use its timestamp");
  }
  /* The track may not have carried out the latest flush yet. */
  return max_i64(sluice_stream_latest_timestamp(stream).position,
                 (int64_t)atomic_load(&stream->flush_position));
}

static bool check_started(const sluice_stream *stream) {
  sluice_stream_state state = sluice_stream_get_state(stream);
  if (state != SLUICE_STREAM_STARTED) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE, "a stream that is %s has no timing; it must be started",
                sluice_state_name(state));
  }
  return state == SLUICE_STREAM_STARTED;
}

sluice_result sluice_stream_get_timestamp(const sluice_stream *stream, sluice_timestamp *timestamp) {
  if (!check_stream(stream) || !sluice_check_not_null("timestamp", timestamp != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  if (!check_started(stream)) {
    return SLUICE_ERROR_INVALID_STATE;
  }
  *timestamp = sluice_stream_latest_timestamp(stream);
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
  /* In a browser the two clocks are the same, so there is no offset to add. */
  struct timespec now;
  if (clock_id != CLOCK_MONOTONIC && clock_gettime(clock_id, &now) == 0) {
    timestamp->time_ns += now.tv_sec * SLUICE_NS_PER_SECOND + now.tv_nsec - sluice_now_ns();
  }
  return SLUICE_OK;
}

static int64_t duration_ns(const sluice_stream *stream, int64_t frame_count) {
  return (int64_t)((double)rescale(frame_count, stream->grant.config.sample_rate, SLUICE_NS_PER_SECOND) /
                   sluice_stream_get_speed(stream));
}

static int64_t output_latency_ns(const sluice_stream *stream) {
  sluice_timing latest = sluice_stream_read_timing(stream);
  bool is_fixed = latest.fixed_delay_ns >= 0;
  uint64_t first = is_fixed ? atomic_load(&stream->track.voice.played) : (uint64_t)latest.next.position;
  first = later(first, atomic_load(&stream->flush_position));
  return (is_fixed ? latest.fixed_delay_ns : latest.next.time_ns - sluice_now_ns()) +
         duration_ns(stream, distance(first, sluice_ring_written(&stream->track.voice.ring)));
}

static int64_t input_latency_ns(const sluice_stream *stream) {
  sluice_timestamp next = sluice_stream_read_timing(stream).next;
  return sluice_now_ns() - next.time_ns -
         duration_ns(stream, sluice_stream_get_frames_read(stream) - next.position);
}

sluice_result sluice_stream_get_latency_ms(const sluice_stream *stream, double *latency_ms) {
  if (!sluice_check_not_null("latency_ms", latency_ms != NULL) || !check_stream(stream) ||
      !check_started(stream)) {
    return sluice_last_error()->code;
  }
  int64_t latency_ns = is_output(stream) ? output_latency_ns(stream) : input_latency_ns(stream);
  *latency_ms = (double)max_i64(0, latency_ns) / SLUICE_NS_PER_MS;
  return SLUICE_OK;
}
