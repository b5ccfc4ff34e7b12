#include "support/collector.h"

static bool query_input(void *context, sluice_audio_format format) {
  (void)context;
  return sluice_format_is_known(format);
}

static sluice_result set_input(void *context, sluice_audio_format format) {
  ((collector *)context)->format = format;
  return SLUICE_OK;
}

static sluice_audio_format get_input(void *context) {
  return ((collector *)context)->format;
}

static sluice_result process(void *context, const sluice_chunk *chunk) {
  collector *self = context;
  int32_t channels = chunk->format.channel_count;
  if (!sluice_format_is_known(chunk->format)) {
    return SLUICE_OK;
  }
  int32_t units = chunk->format.linear ? 1 : channels * sluice_bytes_per_sample(chunk->format.sample_format);
  int32_t count = (int32_t)chunk->size / units;
  assert_equal(count * units, chunk->size);
  assert_true((self->frames + count) * channels <= RIG_SAMPLES && self->time_count < COUNT_OF(self->times));
  float *to = self->samples + (ptrdiff_t)self->frames * channels;
  if (!chunk->format.linear && count > 0) {
    sluice_convert_samples(chunk->format.sample_format, chunk->data, SLUICE_SAMPLE_F32, to, count * channels);
  }
  for (int32_t index = 0; chunk->format.linear && index < count * channels; index++) {
    to[index] = chunk->planes[index % channels][index / channels];
  }
  if (chunk->has_time) {
    self->times[self->time_count++] = (time_found){self->frames, chunk->time};
  }
  self->format = chunk->format;
  self->frames += count;
  self->ends += chunk->end_of_stream;
  return SLUICE_OK;
}

void collector_init(collector *self) {
  memset(self, 0, offsetof(collector, times));
  self->sink = (sluice_sink){self, query_input, set_input, get_input, .process = process};
}

void feed_chunk(sluice_filter *filter, sluice_chunk chunk, collector *into) {
  assert_ok(sluice_sink_process(&filter->sink, &chunk));
  assert_ok(sluice_transfer(&filter->source, &into->sink));
}

void feed_raw(sluice_filter *filter, sluice_audio_format format, const void *bytes, size_t size,
              rng *splitter, collector *into) {
  char piece[5000];
  for (size_t done = 0, count = 0; done < size; done += count) {
    count = (size_t)rng_block(splitter,
                              size - done < sizeof piece ? (int32_t)(size - done) : (int32_t)sizeof piece);
    memcpy(piece, (const char *)bytes + done, count);
    feed_chunk(filter, (sluice_chunk){.format = format, .data = piece, .size = count}, into);
  }
  feed_chunk(filter, (sluice_chunk){.format = format, .end_of_stream = true}, into);
}

sluice_filter *chain_of(sluice_audio_format output, sluice_filter *first, sluice_filter *second) {
  sluice_filter *chain =
      sluice_chain_create(&(sluice_chain_config){output, .quality = SLUICE_QUALITY_MEDIUM});
  assert_ok(first != NULL ? sluice_chain_append(chain, first) : SLUICE_OK);
  assert_ok(second != NULL ? sluice_chain_append(chain, second) : SLUICE_OK);
  return chain;
}

sluice_chunk counter_chunk(sluice_audio_format format, int64_t first, int32_t frame_count) {
  static float memory[RIG_SAMPLES];
  make_counter(&(sluice_stream_config){.format = format.sample_format, .channel_count = format.channel_count},
               memory, first, frame_count);
  return (sluice_chunk){.format = format,
                        .data = memory,
                        .size =
                            (size_t)frame_count *
                            (size_t)(format.channel_count * sluice_bytes_per_sample(format.sample_format))};
}
