/* A stream's task sleeps until it has work. These tests keep real time, because a hand-driven device gives
 * every task a turn between blocks. */
#include "support/wakeups.h"
#include "base/system.h"
#include "support/rig.h"

enum { OTHER_STREAMS = 16 }; /* More than there are poller threads, so that some share one. */

static test_rig rig;
static test_rig other;

static void use_real_time(void) {
  sluice_null_device_config device = test_device();
  device.hand_driven = false;
  device.latency_frames = 4800;
  use_device(device);
}

/* Returns once no thread has woken for 50 ms. */
static void wait_until_asleep(void) {
  for (int tries = 0; count_wakeups(50) > 0; tries++) {
    assert_that(tries < 100, "the threads keep waking");
  }
}

static void open_and_sleep(test_rig *stream) {
  rig_open(stream);
  assert_ok(exclude_audio_thread_from_wakeups());
  wait_until_asleep();
}

TEST(a_power_saving_stream_plays_whole_on_few_wakeups_and_idle_streams_add_none) {
  use_real_time();
  sluice_stream *idle[OTHER_STREAMS];
  rig_init(&rig, SLUICE_OUTPUT);
  for (int index = 0; index < OTHER_STREAMS; index++) {
    assert_ok(sluice_stream_open(&rig.config, &idle[index]));
  }
  assert_ok(sluice_stream_request_start(idle[0])); /* It has nothing to play. */
  assert_ok(sluice_stream_request_pause(idle[1]));
  rig_use_callback(&rig, SLUICE_PERFORMANCE_POWER_SAVING);
  open_and_sleep(&rig);

  rig_start(&rig);
  sleep_ms(50);
  assert_in_range(count_wakeups(1000), 1, 49);
  assert_ok(sluice_stream_pause(rig.stream, 10000 * MS));
  wait_until_asleep();

  int32_t first = 0;
  while (first < frames_played() && played(first, 1) == 0) {
    first++;
  }
  assert_counter(first, first + 36000, 0);
  rig_destroy(&rig);
  for (int index = 0; index < OTHER_STREAMS; index++) {
    sluice_stream_destroy(idle[index]);
  }
}

TEST(a_sleeping_stream_learns_of_a_lost_device_and_of_an_unplugged_microphone) {
  use_real_time();
  int32_t id = sluice_null_device_plug(SLUICE_INPUT, "microphone");
  rig_init(&other, SLUICE_INPUT);
  other.config.device_id = id;
  rig_open(&other);
  rig_init(&rig, SLUICE_OUTPUT);
  open_and_sleep(&rig);
  sluice_null_device_unplug(id);
  wait_until(sluice_stream_get_state(other.stream) == SLUICE_STREAM_DISCONNECTED);
  wait_until_asleep();
  sluice_null_device_fail("gone");
  wait_until(sluice_stream_get_state(rig.stream) == SLUICE_STREAM_DISCONNECTED);
  rig_destroy(&other);
  rig_destroy(&rig);
}

TEST(a_stream_sleeps_while_the_device_is_suspended_and_then_drains_by_itself) {
  use_real_time();
  rig_init(&rig, SLUICE_OUTPUT);
  rig_open(&rig);
  assert_ok(exclude_audio_thread_from_wakeups());
  sluice_null_device_suspend();
  rig_write(&rig, 2400);
  rig_start(&rig);
  wait_until_asleep();
  sluice_null_device_resume();
  assert_ok(sluice_stream_request_stop(rig.stream));
  wait_until(sluice_stream_get_state(rig.stream) == SLUICE_STREAM_STOPPED);
  assert_equal(sluice_stream_get_frames_read(rig.stream), 2400);
  rig_destroy(&rig);
}

TEST(the_timestamp_of_a_sleeping_stream_is_up_to_date) {
  use_real_time();
  rig_init(&rig, SLUICE_OUTPUT);
  open_and_sleep(&rig);
  rig_write(&rig, 480);
  rig_start(&rig);
  wait_until(sluice_stream_get_frames_read(rig.stream) == 480);
  sleep_ms(250);
  int64_t asked_ns = sluice_now_ns();
  sluice_timestamp stamp;
  assert_ok(sluice_stream_get_timestamp(rig.stream, &stamp));
  assert_equal(stamp.position, 480);
  assert_true(stamp.time_ns >= asked_ns);
  rig_destroy(&rig);
}

static _Atomic bool is_held;

static void wait_while_held(test_rig *slow) {
  (void)slow;
  while (is_held) {
    sleep_ms(1);
  }
}

TEST(a_stuck_callback_does_not_hold_up_the_sleeping_streams_that_share_its_thread) {
  use_real_time();
  rig_init(&rig, SLUICE_OUTPUT);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_POWER_SAVING);
  rig.in_callback = wait_while_held;
  rig_open(&rig);
  sluice_stream *streams[OTHER_STREAMS];
  rig_init(&other, SLUICE_OUTPUT);
  for (int index = 0; index < OTHER_STREAMS; index++) {
    assert_ok(sluice_stream_open(&other.config, &streams[index]));
  }
  is_held = true;
  rig_start(&rig);
  sleep_ms(50);
  for (int index = 0; index < OTHER_STREAMS; index++) {
    float frames[2 * 128] = {0};
    assert_equal(sluice_stream_write(streams[index], frames, 128, 0), 128);
    assert_ok(sluice_stream_request_start(streams[index]));
    assert_ok(sluice_stream_request_stop(streams[index]));
    wait_until(sluice_stream_get_state(streams[index]) == SLUICE_STREAM_STOPPED);
  }
  is_held = false;
  for (int index = 0; index < OTHER_STREAMS; index++) {
    sluice_stream_destroy(streams[index]);
  }
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_power_saving_stream_plays_whole_on_few_wakeups_and_idle_streams_add_none),
      cmocka_unit_test(a_sleeping_stream_learns_of_a_lost_device_and_of_an_unplugged_microphone),
      cmocka_unit_test(a_stream_sleeps_while_the_device_is_suspended_and_then_drains_by_itself),
      cmocka_unit_test(the_timestamp_of_a_sleeping_stream_is_up_to_date),
      cmocka_unit_test(a_stuck_callback_does_not_hold_up_the_sleeping_streams_that_share_its_thread),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
