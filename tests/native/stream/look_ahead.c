/* What a resampler's look-ahead does to a stream that plays: when its sound starts, and whether it underruns.
 */
#include "support/rig.h"

enum { DEVICE_RATE = 48000, BLOCK = 128, TONE_HZ = 997 };

static test_rig rig;
static int64_t written;

static void init_output(int32_t sample_rate, sluice_quality quality) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.sample_rate = sample_rate;
  rig.config.channel_count = 1;
  rig.config.quality = quality;
  written = 0;
}

/* Goes on with the tone until this many frames have been written, or the buffer is full. */
static void write_until(int64_t total) {
  for (int32_t taken = 1; written < total && taken == 1; written += taken) {
    float sample = (float)(0.5 * tone_at((double)TONE_HZ / rig.config.sample_rate, (double)written));
    taken = sluice_stream_write(rig.stream, &sample, 1, 0);
  }
}

/* Plays a quarter of a second, with a writer that stays `lead` frames ahead of real time.
 * Returns: the tone's phase, which is 0 if it started without delay. */
static double assert_plays_cleanly(int32_t lead) {
  for (int32_t frame = 0; frame < DEVICE_RATE / 4; frame += BLOCK) {
    write_until(lead + (int64_t)frame * rig.config.sample_rate / DEVICE_RATE);
    play(BLOCK);
  }
  tone_fit tone = played_tone(2000, frames_played(), 0, TONE_HZ);
  assert_near(tone.amplitude, 0.5, 0.005);
  assert_true(decibels(tone.amplitude / tone.residual) >= 96);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  rig_destroy(&rig);
  return tone.phase;
}

/* Returns: how long before it is mixed a frame leaves the buffer. */
static double look_ahead_ms(void) {
  rig_start(&rig);
  write_until(rig.config.sample_rate);
  play(BLOCK);
  assert_near(played(100, 0), 0.5 * tone_at((double)TONE_HZ / DEVICE_RATE, 100), 1e-5);
  double read = (double)sluice_stream_get_frames_read(rig.stream);
  rig_destroy(&rig);
  return (read / rig.config.sample_rate - (double)BLOCK / DEVICE_RATE) * 1000;
}

TEST(a_sound_that_is_queued_starts_without_delay_every_time) {
  init_output(24000, SLUICE_QUALITY_BEST);
  rig_start(&rig);
  for (int round = 0; round < 3; round++) {
    float click[1000] = {[100] = 1};
    int32_t start = frames_played();
    assert_equal(sluice_stream_write(rig.stream, click, COUNT_OF(click), 0), COUNT_OF(click));
    play(30 * BLOCK);
    assert_near(played(start + 200, 0), 0.935, 0.01);
  }
  rig_destroy(&rig);
}

TEST(a_writer_that_keeps_less_queued_than_the_look_ahead_does_not_underrun) {
  init_output(16000, SLUICE_QUALITY_MEDIUM);
  rig_start(&rig);
  assert_plays_cleanly(128);
}

TEST(the_look_ahead_does_not_use_up_the_prebuffer) {
  init_output(16000, SLUICE_QUALITY_MEDIUM);
  rig.config.prebuffer_ms = 30;
  rig_start(&rig);
  write_until(480);
  play(9 * BLOCK); /* The next write is 24 ms late. */
  assert_plays_cleanly(480 + 9 * BLOCK / 3);
}

TEST(the_smallest_buffer_plays_cleanly_and_without_delay) {
  static const int32_t RATES[] = {8000, 24000, 44100, 96000};
  for (int index = 0; index < COUNT_OF(RATES); index++) {
    init_output(RATES[index], SLUICE_QUALITY_BEST);
    rig.config.buffer_capacity_frames = 1;
    rig_start(&rig);
    assert_near(assert_plays_cleanly(RATES[index]), 0, 1e-4);
  }
}

TEST(a_low_latency_stream_looks_ahead_less_than_2_ms_even_beside_an_ordinary_one) {
  init_output(44100, SLUICE_QUALITY_BEST);
  sluice_stream *ordinary = NULL;
  assert_ok(sluice_stream_open(&rig.config, &ordinary));
  rig.config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  assert_near(look_ahead_ms(), 1.63, 0.05);
  sluice_stream_destroy(ordinary);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_sound_that_is_queued_starts_without_delay_every_time),
      cmocka_unit_test(a_writer_that_keeps_less_queued_than_the_look_ahead_does_not_underrun),
      cmocka_unit_test(the_look_ahead_does_not_use_up_the_prebuffer),
      cmocka_unit_test(the_smallest_buffer_plays_cleanly_and_without_delay),
      cmocka_unit_test(a_low_latency_stream_looks_ahead_less_than_2_ms_even_beside_an_ordinary_one),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
