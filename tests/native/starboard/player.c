/* A client that behaves as Cobalt's media player does. */
#include "support/client.h"
#include "support/listen.h"
#include "support/test.h"

enum { LATENCY = 2000 };

static test_client player;

/* It is created paused and empty, with a ring that is no power of two. */
static void open_player(int rate) {
  sluice_null_device_config device = test_device();
  device.latency_frames = LATENCY;
  use_device(device);
  client_init(&player);
  int minimum = SbAudioSinkGetMinBufferSizeInFrames(2, player.config.sample_type, rate);
  player.config.frames_per_channel = (minimum * 14 / 10 + 1024 + 255) / 256 * 256;
  player.config.sampling_frequency_hz = rate;
  player.pads = true;
  player.playing = false;
  player.length = 0;
  client_open(&player);
}

static void start_player(int rate, int64_t length) {
  open_player(rate);
  player.length = length;
  player.playing = true;
}

TEST(polling_goes_on_while_it_is_paused_or_empty) {
  open_player(48000);
  play(1280);
  assert_true(player.status_calls >= 10);
  player.length = ENDLESS;
  play(1280);
  assert_true(player.status_calls >= 20);
  assert_equal(player.consume_calls, 0);
  player.playing = true;
  play(30000);
  assert_silence(0, 2560);
  assert_counter(2560, 32560, 0);
  client_close(&player);
}

/* It was stopped at frame 20,000 of both the device and the stream, and has been started again. */
static void assert_pause_loses_nothing(void (*set_paused)(bool paused)) {
  start_player(48000, ENDLESS);
  play(20000);
  set_paused(true);
  play(5000);
  int32_t stopped_at = (int32_t)player.consumed;
  assert_in_range(stopped_at, 20000, 20000 + FADE_LIMIT);
  set_paused(false);
  play(20000);

  assert_counter(0, 20000, 0);
  assert_true(played(stopped_at - 2, 0) > 0); /* The clock stopped where the sound did. */
  assert_silence(stopped_at, 25000);
  assert_counter(25000 + FADE_LIMIT, 45000, stopped_at + FADE_LIMIT);
  assert_smooth(19000, 26000, 0.005);
  assert_equal(sluice_starboard_get_underrun_count(player.sink), 0);
  client_close(&player);
}

static void pause_by_status(bool paused) {
  player.playing = !paused;
}

static void pause_by_rate(bool paused) {
  assert_equal(sluice_starboard_set_playback_rate(player.sink, paused ? 0 : 1), SLUICE_OK);
  assert_equal(sluice_starboard_set_playback_rate(player.sink, 0.5), SLUICE_ERROR_OUT_OF_RANGE);
}

TEST(a_pause_with_fill_0_and_offset_0_is_no_seek) {
  assert_pause_loses_nothing(pause_by_status);
}

TEST(rate_0_stops_a_source_that_says_it_is_playing) {
  assert_pause_loses_nothing(pause_by_rate);
}

TEST(running_short_of_frames_loses_and_repeats_nothing) {
  start_player(48000, 15000);
  play(20000);
  assert_equal(player.consumed, 15000);
  player.length = ENDLESS;
  play(5000);
  assert_counter(0, 15000, 0);
  assert_counter(20000 + FADE_LIMIT, 25000, 15000 + FADE_LIMIT);
  client_close(&player);
}

TEST(at_the_end_every_real_frame_is_reported_and_the_padding_keeps_time) {
  start_player(48000, 20001);
  player.ends = true;
  play(80000);
  assert_counter(0, 20001, 0);
  assert_silence(20001, 80000);
  assert_equal(player.consumed, 20001);
  assert_equal(player.consumed + player.padding_consumed, 80000 - LATENCY);
  assert_equal(sluice_starboard_get_underrun_count(player.sink), 0);
  assert_equal(player.error_calls, 0);
  client_close(&player);
}

TEST(a_resampled_end_is_reported_whole_too) {
  start_player(44100, 20001);
  player.ends = true;
  play(48000 + LATENCY);
  assert_equal(player.consumed, 20001);
  assert_equal(player.consumed + player.padding_consumed, 44100);
  assert_silence(21900, 48000);
  client_close(&player);
}

TEST(new_sound_after_the_padding_plays_from_its_first_frame) {
  start_player(48000, 5000);
  player.ends = true;
  play(30000);
  play(0); /* Now nothing has been reported since its last offset, which looks like no change. */
  player.length = ENDLESS;
  play(20000);
  assert_counter(30000 + FADE_LIMIT, 50000, 5000 + FADE_LIMIT);
  assert_equal(player.consumed, 25000 - LATENCY);
  client_close(&player);
}

TEST(a_seek_makes_a_new_sink_over_the_same_memory) {
  start_player(48000, ENDLESS);
  play(20000);
  SbAudioSinkDestroy(player.sink);
  player.consumed = player.written = 100000;
  client_open(&player);
  play(10000);
  assert_counter(20000 + FADE_LIMIT, 30000, 100000 + FADE_LIMIT);
  assert_equal(player.consumed, 110000 - LATENCY);
  client_close(&player);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(polling_goes_on_while_it_is_paused_or_empty),
      cmocka_unit_test(a_pause_with_fill_0_and_offset_0_is_no_seek),
      cmocka_unit_test(rate_0_stops_a_source_that_says_it_is_playing),
      cmocka_unit_test(running_short_of_frames_loses_and_repeats_nothing),
      cmocka_unit_test(at_the_end_every_real_frame_is_reported_and_the_padding_keeps_time),
      cmocka_unit_test(a_resampled_end_is_reported_whole_too),
      cmocka_unit_test(new_sound_after_the_padding_plays_from_its_first_frame),
      cmocka_unit_test(a_seek_makes_a_new_sink_over_the_same_memory),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
