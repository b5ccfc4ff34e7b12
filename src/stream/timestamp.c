#include "stream/timestamp.h"

#include "base/arith.h"
#include "base/system.h"
#include "stream/callback.h"
#include "stream/state.h"

void sluice_stream_publish_timing(sluice_stream *stream) {
  const sluice_track *track = &stream->track;
  int64_t time_ns = track->heard_at_ns;
  if (!is_output(stream) && track->device.sample_rate > 0) {
    /* The track follows the output clock. A recorded frame reached the microphone earlier than the block that
     * was rendered with it reaches the speaker, by the input latency plus the output latency. */
    time_ns -= rescale((int64_t)stream->input_latency_frames + track->device.latency_frames,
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
  atomic_store(&stream->timings[count % 2].fixed_delay_ns, track->is_advancing ? -1 : delay_ns);
  atomic_store(&stream->timing_count, count);
}

/* The task may have been asleep, so a reader that can take the lock updates the timing itself. A data
 * callback that runs inside the mixer cannot, because the lock's holder may be waiting for it. It wakes the
 * task instead, for the sake of its next call. One that runs ahead has just had an update. */
static void refresh(sluice_stream *stream) {
  bool is_in_own_callback = sluice_stream_is_in_own_callback(stream);
  if (!sluice_on_audio_thread && !is_in_own_callback) {
    pthread_mutex_lock(&stream->lock);
    if (!has_ended(state_of(stream))) {
      sluice_track_update_position(&stream->track);
      sluice_stream_publish_timing(stream);
    }
    pthread_mutex_unlock(&stream->lock);
  } else if (!is_in_own_callback || !stream->grant.runs_ahead) {
    sluice_poller_wake(&stream->task);
  }
}

sluice_timing sluice_stream_read_timing(const sluice_stream *stream) {
  refresh((sluice_stream *)stream); /* Only cached values change, so the getters still take a const stream. */
  for (;;) {
    uint32_t count = atomic_load(&stream->timing_count);
    uint32_t slot = count % 2;
    sluice_timing copy = {
        {atomic_load(&stream->timings[slot].position), atomic_load(&stream->timings[slot].time_ns)},
        {atomic_load(&stream->timings[slot].next_position), atomic_load(&stream->timings[slot].next_ns)},
        atomic_load(&stream->timings[slot].fixed_delay_ns)};
    if (atomic_load(&stream->timing_count) == count) {
      /* A silent output's next frame is a fixed delay away, however long ago that was published. */
      if (is_output(stream) && copy.fixed_delay_ns >= 0 && copy.heard.position == copy.next.position &&
          !has_ended(state_of(stream))) {
        copy.heard.time_ns = sluice_now_ns() + copy.fixed_delay_ns;
      }
      return copy;
    }
  }
}

sluice_timestamp sluice_stream_latest_timestamp(const sluice_stream *stream) {
  return sluice_stream_read_timing(stream).heard;
}
