#include "stream/growth.h"

#include "base/arith.h"

void sluice_stream_grow_after_underrun(sluice_stream *stream) {
  const sluice_grant *grant = &stream->grant;
  int32_t xruns = atomic_load(&stream->track.voice.xrun_count);
  if (grant->runs_just_ahead && xruns != stream->xruns_handled && !atomic_load(&stream->is_tuned)) {
    int32_t size = atomic_load(&stream->buffer_frames);
    int32_t grown = min_i32(size + grant->burst_frames, grant->config.buffer_capacity_frames);
    /* If the program sets a size at this very moment, that one stands. */
    atomic_compare_exchange_strong(&stream->buffer_frames, &size, grown);
  }
  stream->xruns_handled = xruns;
}
