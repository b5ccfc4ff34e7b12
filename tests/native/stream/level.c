/* The level of a stream that has metering. */
#include "support/rig.h"

#define LATENCY 9600
#define WINDOW 2048

static test_rig rig;
static test_rig other;

static sluice_level level_of(const test_rig *measured) {
  sluice_level level;
  assert_ok(sluice_stream_get_level(measured->stream, &level));
  return level;
}

static void start(test_rig *started, sluice_direction direction, int32_t channel_count) {
  rig_init(started, direction);
  started->config.channel_count = channel_count;
  started->config.buffer_capacity_frames = 48000;
  started->config.metering = true;
  rig_start(started);
}

static void write_level(test_rig *written, float level, int32_t frame_count) {
  for (int32_t frame = 0; frame < frame_count; frame++) {
    written->samples[frame] = frame % 4 == 0 ? -level : 0;
  }
  assert_equal(sluice_stream_write(written->stream, written->samples, frame_count, 0), frame_count);
}

TEST(an_output_is_measured_alone_after_its_volume_and_when_it_is_heard) {
  sluice_null_device_config device = test_device();
  device.latency_frames = LATENCY;
  use_device(device);
  start(&other, SLUICE_OUTPUT, 1);
  start(&rig, SLUICE_OUTPUT, 1);
  assert_ok(sluice_stream_set_volume(rig.stream, 0.5));
  write_level(&rig, 0.5F, 2 * WINDOW);
  write_level(&other, 0.125F, 48000);
  play(LATENCY);
  assert_that(played(WINDOW, 0) == -0.375F, "both have been rendered");
  assert_that(level_of(&rig).peak == 0, "nothing has been heard");
  play(2 * WINDOW);
  sluice_level level = level_of(&rig);
  assert_that(level.peak == 0.25F && level.rms == 0.125F, "peak %g, RMS %g", level.peak, level.rms);
  play(2 * WINDOW);
  assert_that(level_of(&rig).peak == 0 && level_of(&other).peak == 0.125F, "only the first has ended");
  assert_ok(sluice_stream_close(other.stream));
  assert_that(level_of(&other).peak == 0, "a closed stream is silent");
  rig_destroy(&rig);
  rig_destroy(&other);
}

TEST(an_input_is_measured_as_it_is_captured_and_falls_silent_when_it_stops) {
  use_device(test_device());
  start(&rig, SLUICE_INPUT, 2);
  feed_counter(0, 2 * WINDOW);
  play(2 * WINDOW);
  float peak = level_of(&rig).peak;
  assert_that(peak >= -counter_at(2 * WINDOW - 256, 1) && peak <= -counter_at(2 * WINDOW - 1, 1), "peak %g",
              peak);
  assert_ok(sluice_stream_request_stop(rig.stream));
  play(256 * 256); /* The meter's history has come round to the same place. */
  assert_that(level_of(&rig).peak == 0, "the old level has gone");
  rig_destroy(&rig);
}

TEST(a_stream_with_no_metering_says_how_to_get_it) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig_open(&rig);
  sluice_level level;
  assert_refused(sluice_stream_get_level(rig.stream, &level), SLUICE_ERROR_INVALID_STATE, "set metering");
  assert_refused(sluice_stream_get_level(rig.stream, NULL), SLUICE_ERROR_NULL, "level");
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_output_is_measured_alone_after_its_volume_and_when_it_is_heard),
      cmocka_unit_test(an_input_is_measured_as_it_is_captured_and_falls_silent_when_it_stops),
      cmocka_unit_test(a_stream_with_no_metering_says_how_to_get_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
