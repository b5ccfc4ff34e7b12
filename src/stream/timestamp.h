/* Publishes a stream's timing through a seqlock, so that any thread can read it, even the audio thread. */
#ifndef SLUICE_STREAM_TIMESTAMP_H
#define SLUICE_STREAM_TIMESTAMP_H

#include "stream/stream.h"

typedef struct sluice_timing {
  sluice_timestamp heard; /* The frame that is at the speaker or the microphone. */
  /* The next frame to be mixed or read. The latency is projected from this one, because no pause or underrun
   * lies between it and the frames that the program is moving. */
  sluice_timestamp next;
  /* While an output is not moving, its next frame stays this far from being heard. Otherwise it is -1. */
  int64_t fixed_delay_ns;
} sluice_timing;

/* Publishes the result of the track's latest update. It needs the stream's lock. */
void sluice_stream_publish_timing(sluice_stream *stream);

/* These two work in every state, and on any thread. Do not hold the stream's lock. */
sluice_timing sluice_stream_read_timing(const sluice_stream *stream);
sluice_timestamp sluice_stream_latest_timestamp(const sluice_stream *stream);

#endif
