#include "stream/timestamp.h"

#include "base/arith.h"

void sluice_stream_publish_timing(sluice_stream *stream, int32_t input_latency_frames) {
  const sluice_track *track = &stream->track;
  int64_t time_ns = track->heard_at_ns;
  if (!is_output(stream) && track->device.sample_rate > 0) {
    /* The track follows the output clock. A recorded frame reached the microphone earlier than the block that
     * was rendered with it reaches the speaker, by the input latency plus the output latency. */
    time_ns -= rescale((int64_t)input_latency_frames + track->device.latency_frames,
                       track->device.sample_rate, SLUICE_NS_PER_SECOND);
  }
  /* During a pause or an underrun, the timestamp is for the first frame after the silence. */
  int64_t silence_ns = max_i64(0, sluice_track_delay_ns(track, track->heard));
  uint64_t next = is_output(stream) ? track->moved : sluice_ring_consumed(&track->voice.ring);
  int64_t delay_ns = sluice_track_delay_ns(track, next);

  uint32_t count = atomic_load(&stream->timing_count) + 1;
  atomic_store(&stream->timings[count % 2].position, (int64_t)track->heard);
  atomic_store(&stream->timings[count % 2].time_ns, time_ns + silence_ns);
  atomic_store(&stream->timings[count % 2].next_position, (int64_t)next);
  atomic_store(&stream->timings[count % 2].next_ns, time_ns + delay_ns);
  atomic_store(&stream->timings[count % 2].fixed_delay_ns, track->is_in_motion ? -1 : delay_ns);
  atomic_store(&stream->timing_count, count);
}

sluice_timing sluice_stream_read_timing(const sluice_stream *stream) {
  for (;;) {
    uint32_t count = atomic_load(&stream->timing_count);
    uint32_t slot = count % 2;
    sluice_timing copy = {
        {atomic_load(&stream->timings[slot].position), atomic_load(&stream->timings[slot].time_ns)},
        {atomic_load(&stream->timings[slot].next_position), atomic_load(&stream->timings[slot].next_ns)},
        atomic_load(&stream->timings[slot].fixed_delay_ns)};
    if (atomic_load(&stream->timing_count) == count) {
      return copy;
    }
  }
}

sluice_timestamp sluice_stream_latest_timestamp(const sluice_stream *stream) {
  return sluice_stream_read_timing(stream).heard;
}
