/* Speed as a property of an output stream. */
#include "base/system.h"
#include "support/random.h"
#include "support/rig.h"

#define HZ 400.0
#define TONE_STEP (1.05 * 0.5 * 6.2832 * HZ / 48000) /* No sample of the tone is further from the last. */
#define FADING_STEP (1.25 * TONE_STEP)               /* A fade's slope adds to the tone's. */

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
    assert_smooth(100, frames_played(), TONE_STEP);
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

TEST(when_a_click_is_heard_the_position_is_that_click) {
  static const double SPEEDS[] = {0.5, 1.5, 2};
  enum { SPACING = 7000, CLICKS = 8 };
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    prepare(48000, 1);
    rig.config.buffer_capacity_frames = 96000;
    rig_start(&rig);
    sluice_stream_set_speed(rig.stream, SPEEDS[index]);
    memset(rig.samples, 0, SPACING * sizeof(float));
    for (int click = 0; click <= CLICKS; click++) {
      rig.samples[0] = 0.1F * (float)click;
      sluice_stream_write(rig.stream, rig.samples, SPACING, 0);
    }
    int heard = 0;
    while (position() < CLICKS * SPACING + SPACING / 2) {
      play(32);
      for (int32_t frame = frames_played() - 32; frame < frames_played(); frame++) {
        if (fabsf(played(frame, 0)) > 0.01F) {
          assert_near(played(frame, 0), 0.1 * ++heard, 0.01);
          assert_near(position(), heard * SPACING, 48 * 5);
        }
      }
    }
    assert_equal(heard, CLICKS);
    rig_destroy(&rig);
  }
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
  rig.config.buffer_capacity_frames = 5000;
  rig_open(&rig);
  sluice_stream_set_speed(rig.stream, 2);
  rig_write(&rig, 5000);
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
  assert_counter(4256 + FADE_LIMIT, 5256, 5000 + FADE_LIMIT);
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

static void write_tone(int32_t frame_count) {
  make_tone(rig.samples, rig.frames, frame_count);
  assert_equal(sluice_stream_write(rig.stream, rig.samples, frame_count, 0), frame_count);
  rig.frames += frame_count;
}

static int32_t end_of_sound(void) {
  int32_t end = frames_played();
  while (end > 0 && fabsf(played(end - 1, 0)) < 1e-3F) {
    end--;
  }
  return end;
}

TEST(a_faster_sound_does_not_click_at_its_end_however_late_the_stop_comes) {
  static const double SPEEDS[] = {1.5, 2, 4};
  for (int index = 0; index < 3 * COUNT_OF(SPEEDS); index++) {
    int32_t length = (int32_t)ceil(7230 / SPEEDS[index / 3]);
    const int32_t stops[] = {128, length - 50, length - 1};
    prepare(48000, 1);
    rig.config.buffer_capacity_frames = 7230;
    rig_open(&rig);
    sluice_stream_set_speed(rig.stream, SPEEDS[index / 3]);
    make_tone(rig.samples, 0, 7230);
    for (int32_t left = 0; left < 240; left++) {
      rig.samples[7229 - left] *= (float)left / 240;
    }
    assert_equal(sluice_stream_write(rig.stream, rig.samples, 7230, 0), 7230);
    rig_start(&rig);
    play(stops[index % 3]);
    sluice_stream_request_stop(rig.stream);
    play(6000);
    assert_state(rig, STOPPED);
    assert_smooth(100, frames_played(), FADING_STEP);
    assert_silence(length, frames_played());
    rig_destroy(&rig);
  }
}

TEST(an_underrun_plays_out_the_look_ahead_and_the_next_sound_has_none_of_it) {
  static const double SPEEDS[] = {0.25, 0.8, 1.01, 1.25, 4};
  for (int index = 0; index < 2 * COUNT_OF(SPEEDS); index++) {
    double speed = SPEEDS[index / 2];
    int32_t rate = index % 2 == 0 ? 48000 : 24000;
    int32_t length = (int32_t)(12000 / speed);
    prepare(rate, 1);
    rig.config.buffer_capacity_frames = rate;
    rig_start(&rig);
    sluice_stream_set_speed(rig.stream, speed);
    write_tone(rate / 4);
    play(length + 1000);
    assert_near(end_of_sound(), length + FADE_LIMIT / 2.0, FADE_LIMIT / 2.0 + 4);
    assert_near(played_tone(length - 1200, length, 0, HZ).amplitude, 0.5, 0.02);
    assert_smooth(100, frames_played(), FADING_STEP);
    assert_equal(position(), rate / 4.0);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 1);

    memset(rig.samples, 0, (size_t)rate * sizeof(float));
    sluice_stream_write(rig.stream, rig.samples, rate, 0);
    play(6000);
    assert_silence(length + 1000, frames_played());
    rig_destroy(&rig);
  }
}

TEST(a_sound_shorter_than_the_look_ahead_is_played) {
  prepare(48000, 1);
  rig_start(&rig);
  sluice_stream_set_speed(rig.stream, 1.25);
  write_tone(2500);
  play(4000);
  assert_near(played_tone(0, 2000, 0, HZ).amplitude, 0.5, 0.01);
  assert_silence(2000 + FADE_LIMIT, 4000);
  assert_equal(position(), 2500);
  rig_destroy(&rig);
}

TEST(frames_that_come_while_the_look_ahead_plays_out_follow_on_with_no_underrun) {
  prepare(48000, 1);
  rig.config.buffer_capacity_frames = 12000;
  rig_start(&rig);
  sluice_stream_set_speed(rig.stream, 1.25);
  for (int round = 0; round < 5; round++) {
    write_tone(10000);
    play(round == 0 ? 7000 : 8000);
  }
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  assert_near(position(), 39000 * 1.25, 1);
  assert_smooth(0, 39000, TONE_STEP);
  for (int32_t first = 0; first < 39000; first += 600) {
    assert_near(played_tone(first, first + 600, 0, HZ).amplitude, 0.5, 0.02);
  }
  rig_destroy(&rig);
}

TEST(writes_of_any_size_at_any_time_never_click_and_are_all_played) {
  for (int round = 0; round < 12; round++) {
    rng random = rng_create(round);
    prepare(48000, 1);
    rig.config.buffer_capacity_frames = 96000;
    rig_start(&rig);
    for (int step = 0; step < 40; step++) {
      if (step % 10 == 0) {
        sluice_stream_set_speed(rig.stream, pow(2, rng_between(&random, -4, 4) / 2.0));
      }
      write_tone(rng_between(&random, 0, (int32_t)(2000 * sluice_stream_get_speed(rig.stream))));
      play(rng_between(&random, 0, 2000));
    }
    for (int count = 0; count < 100 && position() < rig.frames; count++) {
      play(2000);
    }
    assert_equal(position(), rig.frames);
    assert_smooth(0, frames_played(), FADING_STEP);
    rig_destroy(&rig);
  }
}

TEST(a_low_latency_callback_is_asked_for_the_look_ahead_a_block_at_a_time) {
  static const double SPEEDS[] = {0.25, 1.01, 2, 4};
  for (int index = 0; index < 4 * COUNT_OF(SPEEDS); index++) {
    double speed = SPEEDS[index / 4];
    int change_at = index % 2 * 10;
    sluice_null_device_config device = test_device();
    device.block_frames = index / 2 % 2 == 0 ? 128 : 1024;
    prepare(48000, 1);
    use_device(device);
    rig.config.on_data = play_tone;
    rig.config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
    rig_start(&rig);
    for (int block = 0; frames_played() < 24000; block++) {
      sluice_stream_set_speed(rig.stream, block < change_at ? 1 : speed);
      int64_t before = rig.frames;
      play(device.block_frames);
      assert_in_range(rig.frames - before, 0, (fmax(1, speed) + 1.01) * device.block_frames);
    }
    int64_t before = position();
    play(2048);
    assert_near(position() - before, 2048 * speed, 1);
    assert_true(change_at > 0 || fabs((double)position() - frames_played() * speed) <= 1);
    assert_smooth(0, frames_played(), TONE_STEP);
    for (int32_t first = 0; first < 24000; first += 600) {
      assert_near(played_tone(first, first + 600, 0, HZ).amplitude, 0.5, 0.02);
    }
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_destroy(&rig);
  }
}

TEST(slowed_it_waits_for_the_look_ahead_only_while_frames_keep_coming) {
  prepare(48000, 1);
  rig_start(&rig);
  sluice_stream_set_speed(rig.stream, 0.5);
  write_tone(480);
  play(6000);
  assert_near(played_tone(4900, 5300, 0, HZ).amplitude, 0.5, 0.01);
  assert_equal(position(), 480);

  for (int chunk = 0; chunk < 40; chunk++) {
    write_tone(480);
    play(960);
  }
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 1);
  assert_near(played_tone(frames_played() - 24000, frames_played(), 0, HZ).amplitude, 0.5, 0.01);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_changes_while_playing_with_no_click_and_the_position_stays_in_source_time),
      cmocka_unit_test(back_at_1_it_is_bit_exact_and_the_position_is_the_frame_that_is_heard),
      cmocka_unit_test(when_a_click_is_heard_the_position_is_that_click),
      cmocka_unit_test(a_stop_plays_out_all_that_the_stretcher_holds),
      cmocka_unit_test(a_pause_holds_the_position_and_a_flush_empties_the_stretcher_too),
      cmocka_unit_test(bad_speeds_are_named_and_change_nothing),
      cmocka_unit_test(a_faster_sound_does_not_click_at_its_end_however_late_the_stop_comes),
      cmocka_unit_test(an_underrun_plays_out_the_look_ahead_and_the_next_sound_has_none_of_it),
      cmocka_unit_test(a_sound_shorter_than_the_look_ahead_is_played),
      cmocka_unit_test(frames_that_come_while_the_look_ahead_plays_out_follow_on_with_no_underrun),
      cmocka_unit_test(writes_of_any_size_at_any_time_never_click_and_are_all_played),
      cmocka_unit_test(a_low_latency_callback_is_asked_for_the_look_ahead_a_block_at_a_time),
      cmocka_unit_test(slowed_it_waits_for_the_look_ahead_only_while_frames_keep_coming),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
