/* A live stream on a bad link: how its delay adapts, and what is heard meanwhile. */
#include "support/rig.h"

enum { RATE = 4000, BLOCK = 16, PACKET = 80, LONG_PACKET = 1024, PERIOD = 4 * PACKET };

#define HZ 230.0
#define AMPLITUDE 0.5

static test_rig rig;
static int64_t sent;
static double sender_speed;

static void open_live(int32_t delay_ms, int32_t max_delay_ms) {
  sluice_null_device_config device = test_device();
  device.sample_rate = RATE;
  device.block_frames = BLOCK;
  device.channel_count = 1;
  use_device(device);
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.format = SLUICE_SAMPLE_F32;
  rig.config.channel_count = 1;
  rig.config.live_delay_ms = delay_ms;
  rig.config.max_live_delay_ms = max_delay_ms;
  rig_start(&rig);
  sent = 0;
  sender_speed = 1;
}

static void send_tone(int32_t frame_count) {
  float frames[LONG_PACKET];
  for (int32_t frame = 0; frame < frame_count; frame++) {
    frames[frame] = (float)(AMPLITUDE * tone_at(HZ / RATE, (double)sent++));
  }
  assert_equal(sluice_stream_write(rig.stream, frames, frame_count, 0), frame_count);
}

/* Sends a tone in real time, over a link that stalls for the last `stall` seconds of every two.
 * Returns: the mean of what was queued during the last two seconds, in milliseconds. */
static double send_until(double seconds, int32_t packet, double stall) {
  double queued = 0;
  for (double now = 0; (now = (double)frames_played() / RATE) < seconds; play(BLOCK)) {
    while ((double)sent <= now * RATE * sender_speed && fmod(now, 2) < 2 - stall) {
      send_tone(packet);
    }
    queued += now >= seconds - 2 ? sluice_stream_get_available_frames(rig.stream) : 0;
  }
  return queued * BLOCK / (2 * RATE) * 1000 / RATE;
}

/* The tone has kept its level and pitch since `seconds`, with no gap, click or cross-fade. */
static void assert_unbroken_since(double seconds) {
  int32_t first = (int32_t)(seconds * RATE);
  assert_smooth(first, frames_played(), 1.1 * AMPLITUDE * 2 * 3.1416 * HZ / RATE);
  for (; first + PERIOD <= frames_played(); first += PERIOD / 2) {
    tone_fit fit = played_tone(first, first + PERIOD, 0, HZ);
    assert_near(fit.amplitude, AMPLITUDE, 0.05 * AMPLITUDE);
    assert_true(fit.residual < 0.25 * AMPLITUDE);
  }
}

static int32_t target_ms(void) {
  return sluice_stream_get_target_delay_ms(rig.stream);
}

TEST(long_packets_cause_no_break_once_the_delay_has_adapted) {
  open_live(100, 0);
  assert_near(send_until(15, LONG_PACKET, 0), 192, 30);
  assert_unbroken_since(2);
  assert_near(target_ms(), 192, 15);
  rig_destroy(&rig);
}

TEST(regular_stalls_cause_one_break_and_the_delay_comes_back_down_with_none) {
  open_live(100, 0);
  assert_near(send_until(15, PACKET, 0.2), 240, 30);
  assert_near(send_until(25, PACKET, 0), 260, 30);
  assert_near(send_until(36, PACKET, 0), 100, 30);
  assert_equal(target_ms(), 100);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 1);
  assert_unbroken_since(3);
  rig_destroy(&rig);
}

TEST(stalls_that_come_close_make_it_slow_down_before_there_is_a_break) {
  open_live(300, 0);
  for (int step = 0; step < 9; step++) {
    send_until(2 + 2 * step, PACKET, 0.24 * pow(1.08, step));
  }
  assert_true(send_until(20, PACKET, 0) > 480);
  assert_unbroken_since(0.5);
  rig_destroy(&rig);
}

TEST(the_delay_stops_at_its_ceiling) {
  static const int32_t CEILINGS[] = {100, 200, 0, 900};
  for (int index = 0; index < COUNT_OF(CEILINGS); index++) {
    open_live(100, CEILINGS[index]);
    send_until(11.3, PACKET, 0.6);
    assert_near(target_ms(), index == 2 ? 500 : fmin(CEILINGS[index], 720), index == 3 ? 50 : 0);
    assert_near(sluice_stream_get_available_frames(rig.stream) * 1000.0 / RATE, target_ms(), 100);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), index == 3 ? 1 : 5);
    rig_destroy(&rig);
  }
}

TEST(a_delay_shorter_than_the_look_ahead_is_kept_and_regained) {
  open_live(30, 0);
  assert_true(send_until(4, PACKET / 2, 0) < 35);
  assert_unbroken_since(0.5);
  send_until(6.5, PACKET / 2, 0.2);
  assert_near(send_until(30, PACKET / 2, 0), 30, 30);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 1);
  rig_destroy(&rig);
}

TEST(a_sender_that_falls_silent_does_not_raise_the_delay) {
  open_live(100, 0);
  for (int spurt = 1; spurt <= 6; spurt++) {
    send_until(2 * spurt, PACKET, 0);
    play(20 * LONG_PACKET / BLOCK);
    sent = frames_played();
    assert_equal(target_ms(), 100);
  }
  rig_destroy(&rig);
}

TEST(it_adapts_on_top_of_the_programs_own_speed) {
  static const double SPEEDS[] = {0.8, 1.5};
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    open_live(100, 0);
    sender_speed = SPEEDS[index];
    assert_ok(sluice_stream_set_speed(rig.stream, sender_speed));
    send_until(9, PACKET, 0.25);
    assert_true(target_ms() > 200);
    assert_near(send_until(32, PACKET, 0), 100, 40);
    assert_unbroken_since(5);
    assert_equal(sluice_stream_get_speed(rig.stream), sender_speed);
    rig_destroy(&rig);
  }
}

TEST(a_backlog_that_is_dropped_before_the_first_sound_leaves_no_click) {
  open_live(100, 0);
  int32_t capacity = sluice_stream_get_config(rig.stream)->buffer_capacity_frames;
  while (sent <= capacity) {
    send_tone(PACKET + 1);
  }
  play(RATE / 20);
  assert_near(played_tone(RATE / 40, RATE / 20, 0, HZ).amplitude, AMPLITUDE, 0.01);
  for (int32_t frame = 0; frame < 4; frame++) {
    assert_near(played(frame, 0), 0, AMPLITUDE / 4); /* The fade-in lasts 16 frames. */
  }
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(long_packets_cause_no_break_once_the_delay_has_adapted),
      cmocka_unit_test(regular_stalls_cause_one_break_and_the_delay_comes_back_down_with_none),
      cmocka_unit_test(stalls_that_come_close_make_it_slow_down_before_there_is_a_break),
      cmocka_unit_test(the_delay_stops_at_its_ceiling),
      cmocka_unit_test(a_delay_shorter_than_the_look_ahead_is_kept_and_regained),
      cmocka_unit_test(a_sender_that_falls_silent_does_not_raise_the_delay),
      cmocka_unit_test(it_adapts_on_top_of_the_programs_own_speed),
      cmocka_unit_test(a_backlog_that_is_dropped_before_the_first_sound_leaves_no_click),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
