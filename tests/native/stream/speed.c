/* Speed as a property of an output stream. */
#include "base/system.h"
#include "support/rig.h"

#define HZ 400.0

static test_rig rig;

static void make_tone(float *frames, int64_t first, int32_t frame_count) {
  for (int32_t frame = 0; frame < frame_count; frame++) {
    frames[frame] = (float)(0.5 * tone_at(HZ / rig.config.sample_rate, (double)(first + frame)));
  }
}

static sluice_callback_result play_tone(sluice_stream *stream, void *frames, int32_t frame_count,
                                        void *context) {
  (void)stream;
  (void)context;
  make_tone(frames, rig.frames, frame_count);
  rig.frames += frame_count;
  return SLUICE_CONTINUE;
}

static void prepare(int32_t sample_rate, int32_t channel_count) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.sample_rate = sample_rate;
  rig.config.channel_count = channel_count;
}

/* Keeps a stream with no callback topped up with the tone. */
static void play_blocks(int count) {
  for (int block = 0; block < count; block++) {
    if (rig.config.on_data == NULL) {
      make_tone(rig.samples, rig.frames, 2000);
      rig.frames += sluice_stream_write(rig.stream, rig.samples, 2000, 0);
    }
    play(128);
  }
}

static int64_t position(void) {
  sluice_timestamp stamp;
  assert_ok(sluice_stream_get_timestamp(rig.stream, &stamp));
  return stamp.position;
}

TEST(it_changes_while_playing_with_no_click_and_the_position_stays_in_source_time) {
  static const double SPEEDS[] = {1, 2, 0.25, 4, 0.7, 1};
  for (int way = 0; way < 3; way++) {
    prepare(way == 2 ? 22050 : 48000, 1);
    rig.config.on_data = way == 0 ? NULL : play_tone;
    rig.config.performance_mode = way == 1 ? SLUICE_PERFORMANCE_LOW_LATENCY : SLUICE_PERFORMANCE_NONE;
    rig.config.buffer_capacity_frames = 1024; /* Far less than the look-ahead. */
    rig_start(&rig);
    for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
      assert_ok(sluice_stream_set_speed(rig.stream, SPEEDS[index]));
      play_blocks(40);
      int64_t before = position();
      play_blocks(75);
      assert_near(position() - before, 0.2 * rig.config.sample_rate * SPEEDS[index], 8);
      tone_fit fit = played_tone(frames_played() - 4800, frames_played(), 0, HZ);
      assert_near(fit.amplitude, 0.5, 0.01);
      assert_true(decibels(fit.residual / 0.5) < -25);
    }
    assert_smooth(100, frames_played(), 1.05 * 0.5 * 6.2832 * HZ / 48000);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_destroy(&rig);
  }
}

TEST(back_at_1_it_is_bit_exact_and_the_position_is_the_frame_that_is_heard) {
  prepare(48000, 2);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_LOW_LATENCY);
  rig_start(&rig);
  sluice_stream_set_speed(rig.stream, 1.5);
  play(6400);
  sluice_stream_set_speed(rig.stream, 1);
  play(12800);
  assert_counter(9000, 19200, position() - (19200 - 9000));
  assert_equal(rig.frames, position()); /* The look-ahead has been played off. */
  rig_destroy(&rig);
}

TEST(a_stop_plays_out_all_that_the_stretcher_holds) {
  prepare(48000, 2);
  rig_open(&rig);
  sluice_stream_set_speed(rig.stream, 0.5);
  rig_write(&rig, 3000);
  rig_start(&rig);
  play(256);
  assert_silence(0, 256); /* That is less than it must look ahead. */
  sluice_stream_request_stop(rig.stream);
  play(5888);
  assert_state(rig, STOPPING);
  play(512);
  assert_state(rig, STOPPED);
  assert_true(played(256 + 5999, 0) != 0);
  assert_silence(256 + 6000, frames_played());
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  rig_destroy(&rig);
}

TEST(a_pause_holds_the_position_and_a_flush_empties_the_stretcher_too) {
  prepare(48000, 2);
  rig.config.buffer_capacity_frames = 6000;
  rig_open(&rig);
  sluice_stream_set_speed(rig.stream, 2);
  rig_write(&rig, 6000);
  rig_start(&rig);
  play(256);
  sluice_stream_request_pause(rig.stream);
  play(4000);
  assert_equal(sluice_stream_get_available_frames(rig.stream), 0);
  rig_start(&rig);
  assert_in_range(position(), 2 * 256, 2 * (256 + FADE_LIMIT));

  assert_ok(sluice_stream_pause(rig.stream, MS));
  assert_ok(sluice_stream_flush(rig.stream, MS));
  sluice_stream_set_speed(rig.stream, 1);
  rig_write(&rig, 1000);
  rig_start(&rig);
  play(1000);
  assert_counter(4256 + FADE_LIMIT, 5256, 6000 + FADE_LIMIT);
  rig_destroy(&rig);
}

TEST(bad_speeds_are_named_and_change_nothing) {
  prepare(48000, 2);
  rig_open(&rig);
  assert_refused(sluice_stream_set_speed(rig.stream, 4.5), SLUICE_ERROR_OUT_OF_RANGE,
                 "speed 4.5 is outside 0.25..4");
  assert_equal(sluice_stream_set_speed(rig.stream, NAN), SLUICE_ERROR_OUT_OF_RANGE);
  sluice_on_audio_thread = true;
  sluice_result result = sluice_stream_set_speed(rig.stream, 2);
  sluice_on_audio_thread = false;
  assert_refused(result, SLUICE_ERROR_INVALID_STATE, "allocates");
  sluice_stream_close(rig.stream);
  assert_equal(sluice_stream_set_speed(rig.stream, 2), SLUICE_ERROR_CLOSED);
  assert_equal(sluice_stream_get_speed(rig.stream), 1);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_changes_while_playing_with_no_click_and_the_position_stays_in_source_time),
      cmocka_unit_test(back_at_1_it_is_bit_exact_and_the_position_is_the_frame_that_is_heard),
      cmocka_unit_test(a_stop_plays_out_all_that_the_stretcher_holds),
      cmocka_unit_test(a_pause_holds_the_position_and_a_flush_empties_the_stretcher_too),
      cmocka_unit_test(bad_speeds_are_named_and_change_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
