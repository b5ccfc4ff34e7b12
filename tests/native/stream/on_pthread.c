/* Low-latency data callbacks that run on a pthread. */
#include "support/rig.h"

enum { BURST = 128 };

static test_rig rig;
static sluice_latency_tuner *tuner;

static void prepare(sluice_direction direction) {
  rig_init(&rig, direction);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_LOW_LATENCY);
  rig.config.callback_on_pthread = true;
}

/* The device now takes more at a time than the stream was told, as a browser does when it catches up. */
static void lengthen_blocks(int32_t block_frames) {
  sluice_null_device_config device = test_device();
  device.block_frames = block_frames;
  use_device(device);
}

/* The next 0.1 s go on with the counter, and have no underrun. */
static void assert_it_holds(int32_t block_frames) {
  play(4 * block_frames); /* The fade-in after the last underrun. */
  int32_t xruns = sluice_stream_get_xrun_count(rig.stream);
  int32_t first = frames_played();
  int64_t position = sluice_stream_get_frames_read(rig.stream);
  play(4800);
  assert_counter(first, first + 4800, position);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), xruns);
}

TEST(it_plays_bit_for_bit_from_just_two_bursts_ahead) {
  use_device(test_device());
  prepare(SLUICE_OUTPUT);
  rig_start(&rig);
  play(40 * BURST);
  assert_counter(0, 40 * BURST, 0);
  assert_false(rig.was_on_audio_thread);
  assert_equal(rig.frames, 42 * BURST);
  assert_equal(rig.largest, BURST);
  double latency_ms = 0;
  assert_ok(sluice_stream_get_latency_ms(rig.stream, &latency_ms));
  assert_near(latency_ms, 2 * BURST / 48.0, 0.01);

  assert_equal(sluice_stream_set_buffer_size(rig.stream, 0), BURST);
  play(40 * BURST);
  assert_counter(0, 80 * BURST, 0);
  assert_equal(rig.frames, 81 * BURST);
  rig_destroy(&rig);
}

TEST(a_long_burst_is_made_in_short_callbacks) {
  lengthen_blocks(4800);
  prepare(SLUICE_OUTPUT);
  rig_start(&rig);
  play(14400);
  assert_counter(0, 14400, 0);
  assert_true(rig.smallest == 960 && rig.largest == 960);
  rig_destroy(&rig);
}

TEST(the_buffer_grows_a_burst_after_each_underrun_until_it_holds) {
  use_device(test_device());
  prepare(SLUICE_OUTPUT);
  rig_start(&rig);
  sluice_stream_set_buffer_size(rig.stream, 2 * BURST); /* Many programs do, and it must still grow. */
  play(BURST);
  lengthen_blocks(5 * BURST);
  for (int32_t xruns = 1; xruns <= 3; xruns++) {
    play(5 * BURST);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), xruns);
    assert_equal(sluice_stream_get_buffer_size(rig.stream), (2 + xruns) * BURST);
  }
  assert_it_holds(5 * BURST);
  assert_equal(sluice_stream_get_buffer_size(rig.stream), 5 * BURST);
  rig_destroy(&rig);
}

TEST(it_grows_no_further_than_the_capacity) {
  use_device(test_device());
  prepare(SLUICE_OUTPUT);
  rig_start(&rig);
  int32_t capacity = sluice_stream_get_config(rig.stream)->buffer_capacity_frames;
  sluice_stream_set_buffer_size(rig.stream, capacity - 1);
  lengthen_blocks(2 * capacity);
  play(6 * capacity);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 3);
  assert_equal(sluice_stream_get_buffer_size(rig.stream), capacity);
  rig_destroy(&rig);
}

static void tune(test_rig *own) {
  (void)own;
  sluice_latency_tuner_tune(tuner);
}

TEST(a_tuner_in_the_callback_alone_grows_the_buffer_for_as_long_as_it_is_called) {
  use_device(test_device());
  prepare(SLUICE_OUTPUT);
  rig.in_callback = tune;
  rig_open(&rig);
  assert_ok(sluice_latency_tuner_create(rig.stream, 300, &tuner));
  sluice_latency_tuner_set_step(tuner, 30);
  rig_start(&rig);
  play(10 * BURST);
  lengthen_blocks(4 * BURST);
  play(4 * BURST);
  assert_equal(sluice_stream_get_buffer_size(rig.stream), 2 * BURST + 30);
  play(40 * BURST);
  assert_equal(sluice_stream_get_buffer_size(rig.stream), 300);
  assert_true(sluice_latency_tuner_is_at_maximum(tuner));

  rig.in_callback = NULL;
  play(16 * BURST);
  assert_it_holds(4 * BURST);
  sluice_latency_tuner_destroy(tuner);
  rig_destroy(&rig);
}

TEST(two_bursts_hold_at_every_rate_quality_and_speed) {
  static const int32_t RATES[] = {8000, 44100, 48000};
  static const double SPEEDS[] = {1, 0.5, 1.25, SLUICE_MAX_SPEED};
  for (int index = 0; index < COUNT_OF(RATES) * COUNT_OF(SPEEDS); index++) {
    use_device(test_device());
    prepare(SLUICE_OUTPUT);
    rig.config.sample_rate = RATES[index % COUNT_OF(RATES)];
    rig.config.quality = index % 2 == 0 ? SLUICE_QUALITY_BEST : SLUICE_QUALITY_MEDIUM;
    rig_start(&rig);
    play(1024);
    assert_ok(sluice_stream_set_speed(rig.stream, SPEEDS[index / COUNT_OF(RATES)]));
    play(12000);
    int64_t before = sluice_stream_get_frames_heard(rig.stream);
    play(4800);
    double speed =
        (double)(sluice_stream_get_frames_heard(rig.stream) - before) * 10 / rig.config.sample_rate;
    assert_near(speed / sluice_stream_get_speed(rig.stream), 1, 0.1);
    assert_that(sluice_stream_get_xrun_count(rig.stream) == 0, "case %d has underruns", index);
    rig_destroy(&rig);
  }
}

TEST(an_input_gets_each_block_as_soon_as_it_is_captured) {
  use_device(test_device());
  prepare(SLUICE_INPUT);
  feed_counter(0, 1000);
  rig_start(&rig);
  play(1000);
  assert_recorded(&rig, 0, 1000, 0);
  assert_false(rig.was_on_audio_thread);
  rig_destroy(&rig);
}

TEST(the_field_changes_nothing_in_other_modes) {
  use_device(test_device());
  prepare(SLUICE_OUTPUT);
  rig.config.performance_mode = SLUICE_PERFORMANCE_NONE;
  rig_start(&rig);
  sluice_stream_set_buffer_size(rig.stream, 4 * BURST);
  lengthen_blocks(8 * BURST);
  play(16 * BURST);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 2);
  assert_equal(sluice_stream_get_buffer_size(rig.stream), 4 * BURST);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_plays_bit_for_bit_from_just_two_bursts_ahead),
      cmocka_unit_test(a_long_burst_is_made_in_short_callbacks),
      cmocka_unit_test(the_buffer_grows_a_burst_after_each_underrun_until_it_holds),
      cmocka_unit_test(it_grows_no_further_than_the_capacity),
      cmocka_unit_test(a_tuner_in_the_callback_alone_grows_the_buffer_for_as_long_as_it_is_called),
      cmocka_unit_test(two_bursts_hold_at_every_rate_quality_and_speed),
      cmocka_unit_test(an_input_gets_each_block_as_soon_as_it_is_captured),
      cmocka_unit_test(the_field_changes_nothing_in_other_modes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
