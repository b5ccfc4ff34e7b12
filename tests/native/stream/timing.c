/* Timestamps and latency. */
#include <time.h>

#include "base/system.h"
#include "support/rig.h"

static test_rig rig;
static int64_t polled_after_ns;

static void start_with_latency(sluice_direction direction, int32_t sample_rate) {
  sluice_null_device_config device = test_device();
  device.latency_frames = 960;
  use_device(device);
  rig_init(&rig, direction);
  rig.config.sample_rate = sample_rate;
  rig_start(&rig);
}

static void play_and_poll(int32_t frame_count) {
  play(frame_count);
  polled_after_ns = sluice_now_ns();
  play(0);
}

/* Real time passes between the poll and the question, and that much is allowed for. */
static void assert_timing(int64_t position, int64_t age_ns, double latency_ms) {
  sluice_timestamp stamp;
  double found_ms = 0;
  assert_ok(sluice_stream_get_timestamp(rig.stream, &stamp));
  assert_ok(sluice_stream_get_latency_ms(rig.stream, &found_ms));
  int64_t now_ns = sluice_now_ns();
  assert_near(stamp.position, position, 1);
  assert_in_range(stamp.time_ns + age_ns, polled_after_ns, now_ns);
  assert_near(found_ms, latency_ms, 0.05 + (double)(now_ns - polled_after_ns) / MS);
}

TEST(an_output_tells_what_is_heard_and_how_long_the_next_frame_will_take) {
  for (int32_t scale = 1; scale <= 2; scale++) {
    start_with_latency(SLUICE_OUTPUT, 48000 / scale);
    rig_write(&rig, 4800 / scale);
    play_and_poll(2400);
    assert_timing(1440 / scale, 0, 70);
    rig_destroy(&rig);
  }
}

TEST(an_underruns_silence_is_not_in_the_position) {
  start_with_latency(SLUICE_OUTPUT, 48000);
  rig_write(&rig, 480);
  play_and_poll(4800);
  assert_timing(480, 0, 0);
  rig_write(&rig, 2400);
  play_and_poll(1440);
  assert_timing(960, 0, 40);
  rig_destroy(&rig);
}

TEST(flushed_frames_are_in_the_position) {
  start_with_latency(SLUICE_OUTPUT, 48000);
  sluice_stream_request_pause(rig.stream);
  rig_write(&rig, 1000);
  sluice_stream_request_flush(rig.stream);
  rig_write(&rig, 2400);
  rig_start(&rig);
  play_and_poll(1440);
  assert_timing(1480, 0, 40);
  rig_destroy(&rig);
}

TEST(an_input_tells_when_a_frame_was_captured_and_how_old_the_next_one_is) {
  start_with_latency(SLUICE_INPUT, 48000);
  play_and_poll(4800);
  assert_timing(3840, 20 * MS, 100);
  rig_read(&rig, 2400);
  assert_timing(3840, 20 * MS, 50);
  rig_destroy(&rig);
}

TEST(timing_needs_a_started_stream_and_a_clock_that_only_goes_on) {
  sluice_timestamp stamp;
  double latency_ms = 0;
  start_with_latency(SLUICE_OUTPUT, 48000);
  assert_equal(sluice_stream_get_timestamp(rig.stream, NULL), SLUICE_ERROR_NULL);
  assert_equal(sluice_stream_get_latency_ms(rig.stream, NULL), SLUICE_ERROR_NULL);
  assert_ok(sluice_stream_get_timestamp_on_clock(rig.stream, CLOCK_BOOTTIME, &stamp));
  assert_refused(sluice_stream_get_timestamp_on_clock(rig.stream, CLOCK_REALTIME, &stamp),
                 SLUICE_ERROR_ILLEGAL_ARGUMENT, "CLOCK_MONOTONIC");
  sluice_stream_request_pause(rig.stream);
  assert_refused(sluice_stream_get_timestamp(rig.stream, &stamp), SLUICE_ERROR_INVALID_STATE, "is paused");
  sluice_stream_close(rig.stream);
  assert_equal(sluice_stream_get_timestamp(rig.stream, &stamp), SLUICE_ERROR_INVALID_STATE);
  assert_equal(sluice_stream_get_latency_ms(rig.stream, &latency_ms), SLUICE_ERROR_INVALID_STATE);
  rig_destroy(&rig);
}

TEST(at_twice_the_speed_the_queue_takes_half_as_long) {
  start_with_latency(SLUICE_OUTPUT, 48000);
  rig_write(&rig, 4800);
  sluice_stream_set_speed(rig.stream, 2);
  play_and_poll(0);
  assert_timing(0, 0, 50);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_output_tells_what_is_heard_and_how_long_the_next_frame_will_take),
      cmocka_unit_test(an_underruns_silence_is_not_in_the_position),
      cmocka_unit_test(flushed_frames_are_in_the_position),
      cmocka_unit_test(an_input_tells_when_a_frame_was_captured_and_how_old_the_next_one_is),
      cmocka_unit_test(timing_needs_a_started_stream_and_a_clock_that_only_goes_on),
      cmocka_unit_test(at_twice_the_speed_the_queue_takes_half_as_long),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
