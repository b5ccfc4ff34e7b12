/* The JavaScript package's streams: prebuffer, live delay, position and truncation. */
#include "player/player.h"
#include "support/client.h"
#include "support/random.h"
#include "support/test.h"

/* Low rates, so that an hour is quick. */
enum { RATE = 3000, BLOCK = 24, PREBUFFER = 300, PACKET = 60 };

static sluice_mixer mixer;
static sluice_player *player;
static float block[BLOCK];
static int64_t rendered;
static int64_t sent;
static int skip_count; /* The blocks that took more frames than a trimmed rate explains. */

static void open_with_quality(bool is_live, sluice_quality quality) {
  mixer = (sluice_mixer){0};
  rendered = sent = skip_count = 0;
  player = sluice_player_open(&mixer, &(sluice_player_config){.sample_rate = RATE,
                                                              .channel_count = 1,
                                                              .quality = quality,
                                                              .capacity = 2 * RATE,
                                                              .prebuffer_frames = PREBUFFER,
                                                              .is_live = is_live,
                                                              .device_rate = RATE,
                                                              .device_channels = 1});
}

static void open_player(bool is_live) {
  open_with_quality(is_live, SLUICE_QUALITY_FASTEST);
}

static void send(int32_t frame_count) {
  for (int32_t frame = 0; frame < frame_count; frame++, sent++) {
    assert_equal(
        sluice_player_write(player, SLUICE_SAMPLE_S16, &(int16_t){(int16_t)(32768 * counter_at(sent, 0))}, 1),
        1);
  }
}

static void render(void) {
  double played = player->status.played;
  sluice_mixer_render(&mixer, &(sluice_block){{block, BLOCK, 1}, BLOCK, RATE, 0});
  rendered += BLOCK;
  sluice_player_update_status(player, (double)rendered);
  skip_count += played > 0 && player->status.played - played > BLOCK + 1;
}

/* Returns: the frames of silence before the next sound. */
static int32_t wait_for_sound(void) {
  int32_t silence = 0;
  for (render(); block[BLOCK - 1] == 0; render()) {
    silence += BLOCK;
    assert_true(silence < RATE);
  }
  return silence;
}

/* Renders until the sound is over, and then `frame_count` frames more. */
static void play_until_empty(int32_t frame_count) {
  while (player->status.is_sounding != 0) {
    render();
  }
  for (int32_t done = 0; done < frame_count; done += BLOCK) {
    render();
  }
}

TEST(playback_starts_with_a_full_prebuffer_or_an_end_or_after_the_prebuffers_time) {
  open_player(false);
  send(PREBUFFER);
  sluice_player_set_end(player, PREBUFFER);
  assert_equal(wait_for_sound(), 0);
  assert_equal(block[0], counter_at(0, 0));
  play_until_empty(RATE);
  sluice_player_set_end(player, PREBUFFER + 100); /* An end may be announced before its frames come. */
  send(100);
  assert_equal(wait_for_sound(), 0);
  play_until_empty(RATE);
  assert_equal(player->status.xruns, 0);
  send(100);
  assert_near(wait_for_sound(), PREBUFFER, BLOCK);
  assert_equal(block[0], counter_at(PREBUFFER + 100, 0));
  sluice_player_close(player);
}

TEST(frames_that_were_late_make_the_prebuffer_grow_and_a_new_sound_does_not) {
  open_player(false);
  for (int round = 0; round < 4; round++) {
    send(100);
    assert_near(wait_for_sound(), round < 3 ? PREBUFFER : 1.5 * PREBUFFER, BLOCK);
    play_until_empty(round < 2 ? RATE : 2 * BLOCK);
  }
  assert_equal(player->status.xruns, 4);
  sluice_player_close(player);
}

/* Packets leave every 20 ms by a clock that is off by `drift`, and take up to 40 ms to come. None comes
 * during the second after `stall_at`. Returns: the mean delay, in seconds, of the sound in the last second.
 */
static double run_live(double drift, double until, double stall_at) {
  static double jitter;
  static rng random;
  if (rendered == 0) {
    random = rng_create(1);
  }
  double delay = 0;
  for (double now = 0; (now = (double)rendered / RATE) < until; render()) {
    while ((double)sent / RATE / (1 + drift) + jitter <= now && (now < stall_at || now > stall_at + 1)) {
      send(PACKET);
      jitter = rng_between(&random, 0, 40) / 1000.0;
    }
    delay += now >= until - 1 ? (player->status.written - player->status.played) * BLOCK / RATE / RATE : 0;
  }
  return delay;
}

TEST(a_live_stream_holds_its_delay_for_an_hour_against_jitter_and_drift_with_no_underrun) {
  for (int sign = -1; sign <= 1; sign += 2) {
    open_player(true);
    double mean_trim = 0;
    for (int minute = 1; minute <= 60; minute++) {
      assert_near(run_live(sign * 500e-6, 60 * minute, INFINITY), 0.1, 0.02);
      mean_trim += player->status.trim / 60;
    }
    assert_near(mean_trim, sign * 500e-6, 100e-6);
    assert_equal(player->status.xruns, 0);
    assert_equal(skip_count, 0);
    assert_near(block[BLOCK - 1], counter_at((int64_t)player->status.played, 0), 0.002);
    sluice_player_close(player);
  }
}

TEST(a_live_stream_catches_up_within_two_seconds_of_a_stall) {
  open_player(true);
  assert_true(run_live(0, 11.6, 10) > 0.3);
  assert_near(run_live(0, 14, 10), 0.1, 0.03);
  assert_equal(player->status.xruns, 1);
  assert_true(skip_count > 0);
  assert_near(block[BLOCK - 1], counter_at(sent - PREBUFFER, 0), 150 / 32768.0);
  sluice_player_close(player);
}

TEST(at_another_speed_an_underrun_plays_out_the_look_ahead) {
  for (int way = 0; way < 4; way++) {
    int32_t length = way < 2 ? RATE : PACKET * 3;
    open_player(way % 2 == 1);
    sluice_player_set_speed(player, 1.25);
    send(length);
    int32_t start = wait_for_sound();
    play_until_empty(BLOCK);
    assert_equal(player->status.played, length);
    assert_equal(player->status.xruns, 1);
    if (player->voice.live.target == 0) { /* A live one skips most of a second that comes at once. */
      assert_near(rendered - start, length / 1.25 + 1.5 * BLOCK, BLOCK);
    }

    static const int16_t SILENCE[RATE];
    sluice_player_write(player, SLUICE_SAMPLE_S16, SILENCE, RATE);
    for (int count = 0; count < 40; count++) {
      render();
      assert_equal(block[BLOCK - 1], 0);
    }
    sluice_player_close(player);
  }
}

TEST(ending_a_recording_delivers_what_its_resampler_holds) {
  float frames[100];
  mixer = (sluice_mixer){0};
  player = sluice_player_open(&mixer, &(sluice_player_config){.direction = SLUICE_INPUT,
                                                              .format = SLUICE_SAMPLE_F32,
                                                              .sample_rate = RATE,
                                                              .channel_count = 1,
                                                              .quality = SLUICE_QUALITY_MEDIUM,
                                                              .capacity = RATE,
                                                              .device_rate = 2 * RATE,
                                                              .device_channels = 1});
  for (int frame = 0; frame < 160; frame++) {
    sluice_mixer_capture(&mixer, 0, &(sluice_block){{&(float){0.5F}, 1, 1}, 1, 2 * RATE, 0});
  }
  sluice_player_set_end(player, 0);
  assert_equal(sluice_player_read(player, frames, 100), 80);
  assert_near(frames[76], 0.5, 0.03);
  sluice_player_close(player);
}

TEST(a_truncation_within_the_look_ahead_spares_the_frames_before_it) {
  static const double SPEEDS[] = {0.5, 1.25};
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    open_player(false);
    sluice_player_set_speed(player, SPEEDS[index]);
    send(1500);
    float loud[600];
    for (int frame = 0; frame < COUNT_OF(loud); frame++) {
      loud[frame] = -1;
    }
    sluice_player_write(player, SLUICE_SAMPLE_F32, loud, COUNT_OF(loud));
    while (player->status.consumed <= 1500) {
      render();
    }
    sluice_player_truncate(player, 1500);
    for (render(); player->status.is_sounding != 0; render()) {
      for (int frame = 0; frame < BLOCK; frame++) {
        assert_true(block[frame] > 0);
      }
    }
    assert_near(rendered, 1500 / SPEEDS[index] + BLOCK / 2.0, BLOCK / 2.0);
    assert_equal(player->status.played, 1500);
    sluice_player_close(player);
  }
}

/* What playedAt() in worklet/shared/status.js does. */
static double position_at(double context_frame) {
  const sluice_player_status *status = &player->status;
  double run_end = status->played;
  for (const sluice_timeline_line *line = status->lines; line < status->lines + (int)status->line_count;
       line++) {
    double elapsed = context_frame - status->device_origin - line->device;
    if (elapsed >= 0) {
      return fmin(run_end, line->stream + elapsed * line->slope);
    }
    run_end = fmin(run_end, line->stream);
  }
  return run_end;
}

TEST(a_live_streams_position_names_the_frame_played_despite_trims_and_skips) {
  open_with_quality(true, SLUICE_QUALITY_HIGH); /* So that a sample's value tells its frame. */
  for (int second = 1; second <= 9; second++) {
    run_live(4000e-6, second, 1.2);
    float sample = block[0];
    int64_t context_frame = rendered - BLOCK;
    run_live(4000e-6, second + 0.7, 1.2); /* The page asks once the device's latency has passed. */
    if (second != 2) {                    /* That one is in the stall. */
      assert_near(sample, counter_at(llround(position_at((double)context_frame)), 0), 2 / 32768.0);
    }
  }
  assert_true(skip_count > 0 && player->status.trim != 0);
  sluice_player_close(player);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(playback_starts_with_a_full_prebuffer_or_an_end_or_after_the_prebuffers_time),
      cmocka_unit_test(frames_that_were_late_make_the_prebuffer_grow_and_a_new_sound_does_not),
      cmocka_unit_test(a_live_stream_holds_its_delay_for_an_hour_against_jitter_and_drift_with_no_underrun),
      cmocka_unit_test(a_live_stream_catches_up_within_two_seconds_of_a_stall),
      cmocka_unit_test(a_live_streams_position_names_the_frame_played_despite_trims_and_skips),
      cmocka_unit_test(at_another_speed_an_underrun_plays_out_the_look_ahead),
      cmocka_unit_test(ending_a_recording_delivers_what_its_resampler_holds),
      cmocka_unit_test(a_truncation_within_the_look_ahead_spares_the_frames_before_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
