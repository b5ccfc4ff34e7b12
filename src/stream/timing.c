/* Timestamps and latency. The audio thread may ask, so they come from the latest settling. */
#include <time.h>

#include "base/arith.h"
#include "base/system.h"
#include "stream/stream.h"

#ifndef CLOCK_BOOTTIME
#define CLOCK_BOOTTIME CLOCK_MONOTONIC
#endif

/* A copy of one of the stream's `stamps`. */
typedef struct timing {
  sluice_timestamp stamp;
  sluice_timestamp next;
  int64_t fixed_delay_ns;
} timing;

void sluice_stream_stamp(sluice_stream *stream, int32_t input_latency_frames) {
  const sluice_track *track = &stream->track;
  int64_t time_ns = track->heard_at_ns;
  if (!is_output(stream) && track->device.sample_rate > 0) {
    /* The frame was at the microphone before its block was made, and that block has only now been heard. */
    time_ns -= rescale((int64_t)input_latency_frames + track->device.latency_frames,
                       track->device.sample_rate, SLUICE_NS_PER_SECOND);
  }
  /* While silence is being heard, the frame that comes after it is still on its way. */
  int64_t silence_ns = max_i64(0, sluice_track_delay_ns(track, track->heard));
  uint64_t next = is_output(stream) ? track->moved : sluice_ring_consumed(&track->voice.ring);
  int64_t delay_ns = sluice_track_delay_ns(track, next);

  uint32_t count = atomic_load(&stream->stamp_count) + 1;
  atomic_store(&stream->stamps[count % 2].position, (int64_t)track->heard);
  atomic_store(&stream->stamps[count % 2].time_ns, time_ns + silence_ns);
  atomic_store(&stream->stamps[count % 2].next_position, (int64_t)next);
  atomic_store(&stream->stamps[count % 2].next_ns, time_ns + delay_ns);
  atomic_store(&stream->stamps[count % 2].fixed_delay_ns, track->is_in_motion ? -1 : delay_ns);
  atomic_store(&stream->stamp_count, count);
}

static timing read_timing(const sluice_stream *stream) {
  for (;;) {
    uint32_t count = atomic_load(&stream->stamp_count);
    uint32_t slot = count % 2;
    timing copy = {
        {atomic_load(&stream->stamps[slot].position), atomic_load(&stream->stamps[slot].time_ns)},
        {atomic_load(&stream->stamps[slot].next_position), atomic_load(&stream->stamps[slot].next_ns)},
        atomic_load(&stream->stamps[slot].fixed_delay_ns)};
    if (atomic_load(&stream->stamp_count) == count) {
      return copy;
    }
  }
}

sluice_timestamp sluice_stream_read_stamp(const sluice_stream *stream) {
  return read_timing(stream).stamp;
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

static int64_t duration_ns(const sluice_stream *stream, int64_t frame_count) {
  return (int64_t)((double)rescale(frame_count, stream->grant.config.sample_rate, SLUICE_NS_PER_SECOND) /
                   sluice_stream_get_speed(stream));
}

static int64_t output_latency_ns(const sluice_stream *stream) {
  timing latest = read_timing(stream);
  bool is_fixed = latest.fixed_delay_ns >= 0;
  uint64_t first = is_fixed ? atomic_load(&stream->track.voice.played) : (uint64_t)latest.next.position;
  first = later(first, atomic_load(&stream->flush_mark));
  return (is_fixed ? latest.fixed_delay_ns : latest.next.time_ns - sluice_now_ns()) +
         duration_ns(stream, distance(first, sluice_ring_written(&stream->track.voice.ring)));
}

static int64_t input_latency_ns(const sluice_stream *stream) {
  sluice_timestamp next = read_timing(stream).next;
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
