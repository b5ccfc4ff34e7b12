#include "support/spy.h"

#include "base/arith.h"
#include "base/system.h"

static void acquire_reference(sluice_streamer *streamer) {
  ((spy *)streamer)->references++;
}

static void release_reference(sluice_streamer *streamer) {
  ((spy *)streamer)->references--;
}

static void expect_open(spy *self, bool is_open) {
  if ((self->opens > self->closes) != is_open || self->references < 2 || sluice_on_audio_thread) {
    self->has_seen_a_breach = true;
  }
}

static bool open_stream(sluice_streamer *streamer, sluice_streamer_format *format) {
  spy *self = (spy *)streamer;
  expect_open(self, false);
  self->offer = *format;
  if (self->edit_format != NULL) {
    self->edit_format(format);
  }
  self->format = *format;
  self->opens += !self->refuses;
  return !self->refuses;
}

static sluice_pace write_stream_data(sluice_streamer *streamer, const void *data, size_t bytes) {
  spy *self = (spy *)streamer;
  int32_t channels = self->format.channel_count;
  int32_t frame_size = channels * sluice_bytes_per_sample(self->format.sample_format);
  int32_t count = (int32_t)bytes / frame_size;
  expect_open(self, true);
  self->has_seen_a_breach |= count * frame_size != (int32_t)bytes;
  if (self->in_write != NULL) {
    self->in_write();
  }
  int32_t first = min_i32(self->frames * channels, RIG_SAMPLES);
  sluice_convert_samples(self->format.sample_format, data, SLUICE_SAMPLE_F32, self->samples + first,
                         min_i32(count * channels, RIG_SAMPLES - first));
  self->frames += count;
  return self->pace;
}

static void close_stream(sluice_streamer *streamer) {
  spy *self = (spy *)streamer;
  expect_open(self, true);
  self->closes++;
}

void spy_init(spy *self) {
  memset(self, 0, offsetof(spy, samples));
  self->streamer =
      (sluice_streamer){acquire_reference, release_reference, open_stream, write_stream_data, close_stream};
  self->references = 1;
}

sluice_result use_spies(sluice_engine *engine, bool use_device, spy *first, spy *second) {
  sluice_output output;
  sluice_output_init(&output);
  output.use_device = use_device;
  output.streamers[0] = (sluice_streamer *)first;
  output.streamers[5] = (sluice_streamer *)second;
  output.buffer_ms = 100;
  return sluice_engine_set_output(engine, &output);
}

void assert_spied(const spy *self, int32_t first, int32_t end, int64_t counter_frame) {
  assert_that(first < end && end <= self->frames, "frames %d to %d have not been streamed", first, end);
  for (int32_t index = 2 * first; index < 2 * end; index++) {
    assert_that(self->samples[index] == counter_at(counter_frame + index / 2 - first, index % 2),
                "streamed frame %d is %.9g", index / 2, self->samples[index]);
  }
}

void assert_released(const spy *self) {
  assert_equal(self->references, 1);
  assert_equal(self->closes, self->opens);
  assert_false(self->has_seen_a_breach);
}
