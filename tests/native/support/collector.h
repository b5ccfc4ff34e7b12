/* A sink for tests that keeps all that it is given, as interleaved floats. */
#ifndef TESTS_COLLECTOR_H
#define TESTS_COLLECTOR_H

#include "support/random.h"
#include "support/rig.h"

typedef struct time_found {
  int32_t frame;
  double seconds;
} time_found;

typedef struct collector {
  sluice_sink sink;
  sluice_audio_format format; /* Of the latest chunk. */
  int32_t frames;
  int ends;
  int time_count;
  time_found times[512];
  float samples[RIG_SAMPLES];
} collector;

void collector_init(collector *self);

/* Gives a filter raw bytes in random pieces, and the collector all that comes of them. The end of the stream
 * follows. */
void feed_raw(sluice_filter *filter, sluice_audio_format format, const void *bytes, size_t size,
              rng *splitter, collector *into);

/* Gives it one chunk, which must succeed. */
void feed_chunk(sluice_filter *filter, sluice_chunk chunk, collector *into);

/* A chain of up to two filters, which converts to `output`. */
sluice_filter *chain_of(sluice_audio_format output, sluice_filter *first, sluice_filter *second);

/* The counter in a raw format. It lasts until the next call. */
sluice_chunk counter_chunk(sluice_audio_format format, int64_t first, int32_t frame_count);

#endif
