#include "support/rig.h"

#include "base/arith.h"
#include "base/system.h"

void make_counter(const sluice_stream_config *config, void *frames, int64_t first, int32_t frame_count) {
  char *to = frames;
  for (int64_t frame = first; frame < first + frame_count; frame++) {
    for (int channel = 0; channel < config->channel_count; channel++) {
      float sample = counter_at(frame, channel);
      sluice_convert_samples(SLUICE_SAMPLE_F32, &sample, config->format, to, 1);
      to += sluice_bytes_per_sample(config->format);
    }
  }
}

static void keep(test_rig *rig, const sluice_stream_config *config, const void *frames, int32_t frame_count) {
  int64_t first = min_i64(rig->frames * config->channel_count, RIG_SAMPLES);
  int64_t count = min_i64((int64_t)frame_count * config->channel_count, RIG_SAMPLES - first);
  sluice_convert_samples(config->format, frames, SLUICE_SAMPLE_F32, rig->samples + first, (int32_t)count);
}

static sluice_callback_result on_data(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  test_rig *rig = context;
  const sluice_stream_config *config = sluice_stream_get_config(stream);
  if (config->direction == SLUICE_OUTPUT) {
    make_counter(config, frames, rig->frames, frame_count);
  } else {
    keep(rig, config, frames, frame_count);
  }
  rig->smallest = rig->calls == 0 ? frame_count : min_i32(rig->smallest, frame_count);
  rig->largest = max_i32(rig->largest, frame_count);
  rig->was_on_audio_thread = sluice_on_audio_thread;
  bool stops = rig->frames < rig->stop_at && rig->frames + frame_count >= rig->stop_at;
  rig->frames += frame_count;
  rig->calls++;
  if (rig->in_callback != NULL) {
    rig->in_callback(rig);
  }
  return stops ? SLUICE_STOP : SLUICE_CONTINUE;
}

void rig_init(test_rig *rig, sluice_direction direction) {
  memset(rig, 0, offsetof(test_rig, samples));
  sluice_stream_config_init(&rig->config);
  rig->config.direction = direction;
  rig->config.context = rig;
}

void rig_use_callback(test_rig *rig, sluice_performance_mode mode) {
  rig->config.on_data = on_data;
  rig->config.performance_mode = mode;
}

void rig_open(test_rig *rig) {
  assert_ok(sluice_stream_open(&rig->config, &rig->stream));
}

void rig_start(test_rig *rig) {
  if (rig->stream == NULL) {
    rig_open(rig);
  }
  assert_ok(sluice_stream_request_start(rig->stream));
}

void rig_destroy(test_rig *rig) {
  assert_ok(sluice_stream_destroy(rig->stream));
  rig->stream = NULL;
}

static void *allocate_frames(const test_rig *rig, int32_t frame_count) {
  return malloc((size_t)frame_count * (size_t)sluice_stream_get_bytes_per_frame(rig->stream) + 1);
}

int32_t rig_write(test_rig *rig, int32_t frame_count) {
  void *frames = allocate_frames(rig, frame_count);
  make_counter(sluice_stream_get_config(rig->stream), frames, rig->frames, frame_count);
  int32_t result = sluice_stream_write(rig->stream, frames, frame_count, 0);
  rig->frames += max_i32(0, result);
  free(frames);
  return result;
}

int32_t rig_read(test_rig *rig, int32_t frame_count) {
  void *frames = allocate_frames(rig, frame_count);
  int32_t result = sluice_stream_read(rig->stream, frames, frame_count, 0);
  keep(rig, sluice_stream_get_config(rig->stream), frames, max_i32(0, result));
  rig->frames += max_i32(0, result);
  free(frames);
  return result;
}

void feed_counter(int64_t first, int32_t frame_count) {
  for (int64_t frame = first; frame < first + frame_count; frame++) {
    assert_equal(sluice_null_device_feed((float[]){counter_at(frame, 0), counter_at(frame, 1)}, 1), 1);
  }
}

void assert_recorded(const test_rig *rig, int32_t first, int32_t end, int64_t counter_frame) {
  int32_t channels = sluice_stream_get_config(rig->stream)->channel_count;
  assert_that(first < end && end <= rig->frames, "frames %d to %d have not been recorded", first, end);
  for (int32_t index = first * channels; index < end * channels; index++) {
    float expected = counter_at(counter_frame + index / channels - first, index % channels);
    assert_that(rig->samples[index] == expected, "recorded frame %d is %.9g, not %.9g", index / channels,
                rig->samples[index], expected);
  }
}
