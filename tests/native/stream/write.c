/* Output by writes: what is heard, and the counters. */
#include "base/system.h"
#include "support/random.h"
#include "support/rig.h"

static test_rig rig;

static void open_output(void) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig_open(&rig);
}

static void assert_counts(int64_t written, int64_t read) {
  assert_equal(sluice_stream_get_frames_written(rig.stream), written);
  assert_equal(sluice_stream_get_frames_read(rig.stream), read);
  assert_equal(sluice_stream_get_available_frames(rig.stream), written - read);
}

TEST(any_split_of_writes_in_any_format_is_heard_bit_for_bit) {
  static const sluice_sample_format FORMATS[] = {SLUICE_SAMPLE_S16, SLUICE_SAMPLE_S24, SLUICE_SAMPLE_S32,
                                                 SLUICE_SAMPLE_F32};
  for (int index = 0; index < COUNT_OF(FORMATS); index++) {
    rng random = rng_create(index);
    use_device(test_device());
    rig_init(&rig, SLUICE_OUTPUT);
    rig.config.format = FORMATS[index];
    rig.config.buffer_capacity_frames = 600;
    rig_start(&rig);
    while (rig.frames < 6000) {
      rig_write(&rig, rng_block(&random, 900));
      play(rng_between(&random, 0, sluice_stream_get_available_frames(rig.stream)));
    }
    assert_counter(0, frames_played(), 0);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_destroy(&rig);
  }
}

TEST(unsigned_bytes_discrete_channels_and_volume_reach_the_speakers) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.format = SLUICE_SAMPLE_U8;
  rig.config.channel_count = 3;
  rig.config.discrete_channels = true;
  rig_start(&rig);
  assert_ok(sluice_stream_set_volume(rig.stream, 0.5));
  assert_refused(sluice_stream_set_volume(rig.stream, 2), SLUICE_ERROR_OUT_OF_RANGE, "0..1");
  assert_equal(sluice_stream_write(rig.stream, (uint8_t[]){192, 96, 255}, 1, 0), 1);
  play(1);
  assert_equal(played(0, 0), 0.25);
  assert_equal(played(0, 1), -0.125);
  rig_destroy(&rig);
}

TEST(primed_frames_wait_for_the_start) {
  open_output();
  assert_equal(rig_write(&rig, 300), 300);
  play(256);
  assert_silence(0, 256);
  assert_counts(300, 0);
  rig_start(&rig);
  assert_equal(rig_write(&rig, 4), 4);
  play(304);
  assert_counter(256, 560, 0);
  assert_counts(304, 304);
  rig_destroy(&rig);
}

TEST(writes_fill_the_size_which_is_clamped_between_a_burst_and_the_capacity) {
  open_output();
  assert_equal(sluice_stream_set_buffer_size(rig.stream, -7), 128);
  assert_equal(sluice_stream_set_buffer_size(rig.stream, INT32_MAX), 4864);
  assert_equal(sluice_stream_set_buffer_size(rig.stream, 500), 500);
  assert_equal(rig_write(&rig, 2000), 500);
  assert_equal(rig_write(&rig, 1), 0);

  sluice_stream_set_buffer_size(rig.stream, 200); /* What is over the new size stays. */
  assert_equal(rig_write(&rig, 1), 0);
  rig_start(&rig);
  play(384);
  assert_equal(rig_write(&rig, 2000), 84);
  play(200);
  assert_counter(0, 584, 0);
  rig_destroy(&rig);
}

TEST(a_write_that_runs_out_of_time_returns_a_short_count) {
  open_output();
  sluice_stream_set_buffer_size(rig.stream, 500);
  int64_t began_ns = sluice_now_ns();
  assert_equal(sluice_stream_write(rig.stream, rig.samples, 600, 30 * MS), 500);
  assert_true(sluice_now_ns() - began_ns >= 30 * MS);
  assert_equal(sluice_stream_write(rig.stream, rig.samples, 600, -1), 0);
  rig_destroy(&rig);
}

TEST(bad_transfers_are_named_and_move_nothing) {
  open_output();
  assert_refused(sluice_stream_write(rig.stream, NULL, 1, 0), SLUICE_ERROR_NULL, "frames is null");
  assert_refused(sluice_stream_write(rig.stream, rig.samples, -1, 0), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "count -1");
  assert_equal(rig_write(&rig, 0), 0);
  assert_refused(rig_read(&rig, 1), SLUICE_ERROR_UNIMPLEMENTED, "cannot read from an output stream");
  assert_counts(0, 0);
  rig_destroy(&rig);
}

TEST(a_pause_fades_and_keeps_every_frame) {
  open_output();
  rig_write(&rig, 3000);
  rig_start(&rig);
  play(512);
  assert_ok(sluice_stream_request_pause(rig.stream));
  play(512);
  assert_state(rig, PAUSED);
  int32_t read = (int32_t)sluice_stream_get_frames_read(rig.stream);
  assert_in_range(read, 513, 512 + FADE_LIMIT);
  play(512);
  assert_counts(3000, read);
  assert_silence(read, 1536);

  rig_start(&rig);
  play(3000 - read);
  assert_smooth(1, frames_played(), 0.001);
  assert_counter(1536 + FADE_LIMIT, frames_played(), read + FADE_LIMIT);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  rig_destroy(&rig);
}

TEST(a_flush_drops_queued_frames_and_counts_them_as_read) {
  open_output();
  rig_write(&rig, 4864);
  rig_start(&rig);
  play(128);
  sluice_stream_request_pause(rig.stream);
  play(384);
  assert_ok(sluice_stream_request_flush(rig.stream));
  assert_counts(4864, 4864);
  assert_equal(rig_write(&rig, 9000), 4864);
  rig_start(&rig);
  play(1000);
  assert_counter(512 + FADE_LIMIT, 1512, 4864 + FADE_LIMIT);
  rig_destroy(&rig);
}

TEST(a_flush_from_the_audio_thread_drops_only_what_came_before_it) {
  open_output();
  rig_write(&rig, 500);
  sluice_on_audio_thread = true;
  assert_ok(sluice_stream_request_flush(rig.stream));
  assert_counts(500, 500);
  rig_write(&rig, 300);
  rig_start(&rig);
  sluice_on_audio_thread = false;
  play(300);
  assert_counter(0, 300, 500);
  rig_destroy(&rig);
}

TEST(a_stop_plays_out_what_was_queued_and_no_more) {
  open_output();
  rig_write(&rig, 1000);
  rig_start(&rig);
  play(128);
  assert_ok(sluice_stream_request_stop(rig.stream));
  play(768);
  assert_state(rig, STOPPING);
  rig_write(&rig, 50);
  play(512);
  assert_state(rig, STOPPED);
  assert_counts(1050, 1000);
  assert_counter(0, 1000, 0);
  assert_silence(1000, 1408);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  rig_destroy(&rig);
}

TEST(a_stop_gives_up_the_resamplers_last_frames_before_it_is_over) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.sample_rate = 8000;
  rig_start(&rig);
  rig_write(&rig, 200);
  sluice_stream_request_stop(rig.stream);
  while (sluice_stream_get_state(rig.stream) != SLUICE_STREAM_STOPPED) {
    play(6);
  }
  rig_destroy(&rig);
  assert_near(played(6 * 199, 0), counter_at(199, 0), fabs((double)counter_at(199, 0)) / 4);
}

TEST(a_stop_from_a_pause_only_changes_the_state) {
  open_output();
  rig_write(&rig, 300);
  assert_ok(sluice_stream_request_pause(rig.stream));
  assert_ok(sluice_stream_request_stop(rig.stream));
  play(256);
  assert_silence(0, 256);
  assert_counts(300, 0);
  rig_start(&rig);
  play(300);
  assert_counter(256, 556, 0);
  rig_destroy(&rig);
}

TEST(each_gap_in_the_data_is_one_underrun_and_never_enters_the_counts) {
  open_output();
  rig_start(&rig);
  play(512);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  for (int spell = 1; spell <= 2; spell++) {
    rig_write(&rig, 500);
    play(1024);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), spell);
  }
  assert_counts(1000, 1000);
  assert_counter(1536 + FADE_LIMIT, 2036, 500 + FADE_LIMIT);
  rig_destroy(&rig);
}

TEST(two_bursts_are_enough_for_the_longest_resampler) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.sample_rate = 8000;
  rig.config.quality = SLUICE_QUALITY_BEST;
  rig.config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  rig_start(&rig);
  for (int block = 0; block < 10; block++) {
    rig_write(&rig, 1000);
    play(128);
  }
  assert_near(played(1200, 0), counter_at(200, 0), 1e-5);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_split_of_writes_in_any_format_is_heard_bit_for_bit),
      cmocka_unit_test(unsigned_bytes_discrete_channels_and_volume_reach_the_speakers),
      cmocka_unit_test(primed_frames_wait_for_the_start),
      cmocka_unit_test(writes_fill_the_size_which_is_clamped_between_a_burst_and_the_capacity),
      cmocka_unit_test(a_write_that_runs_out_of_time_returns_a_short_count),
      cmocka_unit_test(bad_transfers_are_named_and_move_nothing),
      cmocka_unit_test(a_pause_fades_and_keeps_every_frame),
      cmocka_unit_test(a_flush_drops_queued_frames_and_counts_them_as_read),
      cmocka_unit_test(a_flush_from_the_audio_thread_drops_only_what_came_before_it),
      cmocka_unit_test(a_stop_plays_out_what_was_queued_and_no_more),
      cmocka_unit_test(a_stop_gives_up_the_resamplers_last_frames_before_it_is_over),
      cmocka_unit_test(a_stop_from_a_pause_only_changes_the_state),
      cmocka_unit_test(each_gap_in_the_data_is_one_underrun_and_never_enters_the_counts),
      cmocka_unit_test(two_bursts_are_enough_for_the_longest_resampler),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
