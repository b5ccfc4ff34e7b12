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
  assert_timing(480, -20 * MS, 20);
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
  assert_timing(0, -20 * MS, 70);
  rig_destroy(&rig);
}

enum { LONG_LATENCY = 9600, STEP = 480 };

static void use_slow_device(void) {
  sluice_null_device_config device = test_device();
  device.latency_frames = LONG_LATENCY;
  use_device(device);
}

/* Keeps 100 ms queued for 300 ms. The next frame of the stream is mixed into the next frame of the device. */
static void assert_timing_of_a_run(void) {
  int64_t first = sluice_stream_get_frames_read(rig.stream);
  for (int32_t elapsed = 0; elapsed < 14400; elapsed += STEP) {
    play_and_poll(elapsed == 0 ? 0 : STEP);
    rig_write(&rig, 4800 - sluice_stream_get_available_frames(rig.stream));
    int64_t wait = elapsed < LONG_LATENCY ? LONG_LATENCY - elapsed : 0;
    assert_timing(first + elapsed + wait - LONG_LATENCY, -wait * MS / 48, 300);
  }
}

TEST(an_outputs_timing_is_right_from_the_first_block_after_a_start_a_pause_an_underrun_or_a_suspension) {
  use_slow_device();
  rig_init(&rig, SLUICE_OUTPUT);
  rig_start(&rig);
  play_and_poll(STEP);
  assert_timing(0, -200 * MS, 200);
  assert_timing_of_a_run();

  sluice_stream_request_pause(rig.stream);
  play(2 * LONG_LATENCY);
  rig_start(&rig);
  assert_timing_of_a_run();

  play_and_poll(2 * LONG_LATENCY);
  assert_timing(rig.frames, -200 * MS, 200);
  assert_timing_of_a_run();

  sluice_null_device_suspend();
  play_and_poll(0);
  assert_timing(rig.frames - 4800, -200 * MS, 300);
  sluice_null_device_resume();
  assert_timing_of_a_run();
  rig_destroy(&rig);
}

TEST(a_gap_that_is_still_on_its_way_to_the_speaker_is_in_the_latency) {
  use_slow_device();
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.buffer_capacity_frames = 12000;
  rig_start(&rig);
  rig_write(&rig, 12000);
  play(14400);
  rig_write(&rig, 4800);
  play_and_poll(STEP);
  assert_timing(14400 + STEP - LONG_LATENCY, 0, 290);
  rig_destroy(&rig);
}

TEST(the_latency_is_when_the_next_frame_is_heard_through_a_resampler_too) {
  use_slow_device();
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.sample_rate = 8000;
  rig.config.channel_count = 1;
  rig_start(&rig);
  for (int round = 0; round < 2; round++) {
    double latency_ms = 0;
    int32_t asked_at = frames_played();
    assert_ok(sluice_stream_get_latency_ms(rig.stream, &latency_ms));
    float click[200] = {[100] = 1};
    sluice_stream_write(rig.stream, click, 200, 0);
    play(4800);
    int32_t peak = asked_at;
    for (int32_t frame = asked_at; frame < frames_played(); frame++) {
      peak = played(frame, 0) > played(peak, 0) ? frame : peak;
    }
    assert_near(latency_ms, (peak - 600 - asked_at + LONG_LATENCY) / 48.0, 0.05);
  }
  rig_destroy(&rig);
}

TEST(an_inputs_timing_is_right_from_the_first_block_of_each_take) {
  use_slow_device();
  rig_init(&rig, SLUICE_INPUT);
  for (int take = 0; take < 2; take++) {
    rig_start(&rig);
    for (int32_t elapsed = 0; elapsed <= LONG_LATENCY; elapsed += STEP) {
      play_and_poll(elapsed == 0 ? 0 : STEP);
      assert_timing((int64_t)take * LONG_LATENCY, elapsed * MS / 48, elapsed / 48.0);
    }
    sluice_stream_request_stop(rig.stream);
    play(STEP);
  }
  rig_destroy(&rig);
}

TEST(an_inputs_oldest_frame_goes_on_ageing_through_an_overrun) {
  use_device(test_device());
  rig_init(&rig, SLUICE_INPUT);
  rig.config.buffer_capacity_frames = 1920;
  rig_start(&rig);
  play_and_poll(9600);
  assert_timing(1920, 0, 200);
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
      cmocka_unit_test(
          an_outputs_timing_is_right_from_the_first_block_after_a_start_a_pause_an_underrun_or_a_suspension),
      cmocka_unit_test(a_gap_that_is_still_on_its_way_to_the_speaker_is_in_the_latency),
      cmocka_unit_test(the_latency_is_when_the_next_frame_is_heard_through_a_resampler_too),
      cmocka_unit_test(an_inputs_timing_is_right_from_the_first_block_of_each_take),
      cmocka_unit_test(an_inputs_oldest_frame_goes_on_ageing_through_an_overrun),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
