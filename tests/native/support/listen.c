#include "support/listen.h"

#include <time.h>

#include "support/client.h"
#include "support/test.h"

#define MAX_SAMPLES (1 << 21)

static sluice_null_device_config device;
static float samples[MAX_SAMPLES];
static int32_t recorded;

sluice_null_device_config test_device(void) {
  sluice_null_device_config config;
  sluice_null_device_config_init(&config);
  config.hand_driven = true;
  config.record_frames = MAX_SAMPLES / SLUICE_MAX_SPEAKER_CHANNELS;
  config.feed_frames = 1 << 16;
  return config;
}

void use_device(sluice_null_device_config config) {
  assert_equal(sluice_null_device_configure(&config), SLUICE_OK);
  device = config;
  recorded = 0;
}

void play(int32_t frame_count) {
  assert_equal(sluice_null_device_advance(frame_count), SLUICE_OK);
}

int32_t frames_played(void) {
  recorded += sluice_null_device_read(samples + (ptrdiff_t)recorded * device.channel_count,
                                      MAX_SAMPLES / device.channel_count - recorded);
  return recorded;
}

float played(int32_t frame, int32_t channel) {
  assert_that(frame < recorded || frame < frames_played(), "frame %d has not been played", frame);
  return samples[frame * device.channel_count + channel];
}

tone_fit played_tone(int32_t first, int32_t end, int32_t channel, double hz) {
  assert_that(end <= frames_played(), "frame %d has not been played", end);
  return tone_measure(samples + channel, device.channel_count, first, end, hz / device.sample_rate);
}

static void assert_sample(int32_t frame, int32_t channel, double expected, double tolerance) {
  assert_that(fabs(played(frame, channel) - expected) <= tolerance, "frame %d, channel %d is %.9g, not %.9g",
              frame, channel, played(frame, channel), expected);
}

void assert_counter(int32_t first, int32_t end, int64_t counter_frame) {
  assert_that(first < end, "frames %d to %d are no frames", first, end);
  for (int32_t index = 0; index < (end - first) * device.channel_count; index++) {
    int32_t frame = index / device.channel_count;
    int32_t channel = index % device.channel_count;
    assert_sample(first + frame, channel, counter_at(counter_frame + frame, channel), 0);
  }
}

void assert_silence(int32_t first, int32_t end) {
  for (int32_t index = first * device.channel_count; index < end * device.channel_count; index++) {
    assert_sample(index / device.channel_count, index % device.channel_count, 0, 0);
  }
}

void assert_smooth(int32_t first, int32_t end, double step) {
  for (int32_t frame = first + 1; frame < end; frame++) {
    assert_sample(frame, 0, played(frame - 1, 0), step);
  }
}

void sleep_ms(int milliseconds) {
  nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
}
