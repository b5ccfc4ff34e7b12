/* A stream's task sleeps until it has work. These tests keep real time, because a hand-driven device gives
 * every task a turn between blocks. */
#include "support/wakeups.h"
#include "base/system.h"
#include "sluice/engine.h"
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

TEST(a_sleeping_stream_that_is_disconnected_keeps_the_position_that_it_had_reached) {
  use_real_time();
  rig_init(&rig, SLUICE_OUTPUT);
  open_and_sleep(&rig);
  rig_write(&rig, 2400);
  rig_start(&rig);
  wait_until(sluice_stream_get_frames_read(rig.stream) == 2400);
  int32_t end = frames_played();
  wait_until(frames_played() > end + 3 * 4800);
  sluice_null_device_fail("gone");
  wait_until(sluice_stream_get_state(rig.stream) == SLUICE_STREAM_DISCONNECTED);
  assert_equal(sluice_stream_get_frames_heard(rig.stream), 2400);
  rig_destroy(&rig);
}

static _Atomic int64_t timestamp_ns;

static void start_other(test_rig *self) {
  (void)self;
  (void)sluice_stream_request_start(other.stream);
}

static void note_first_timestamp(test_rig *self) {
  sluice_timestamp timestamp;
  if (timestamp_ns == 0 && sluice_stream_get_timestamp(self->stream, &timestamp) == SLUICE_OK) {
    timestamp_ns = timestamp.time_ns;
  }
}

TEST(a_sleeping_stream_that_the_audio_thread_starts_has_a_timestamp_in_the_future) {
  use_real_time();
  rig_init(&other, SLUICE_OUTPUT);
  rig_use_callback(&other, SLUICE_PERFORMANCE_LOW_LATENCY);
  other.in_callback = note_first_timestamp;
  rig_init(&rig, SLUICE_OUTPUT);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_LOW_LATENCY);
  rig.in_callback = start_other;
  rig_open(&rig);
  open_and_sleep(&other);
  sleep_ms(200);
  int64_t start_ns = sluice_now_ns();
  rig_start(&rig);
  wait_until(timestamp_ns != 0);
  assert_true(timestamp_ns > start_ns);
  rig_destroy(&rig);
  rig_destroy(&other);
}

static _Atomic bool is_callback_waiting;
static _Atomic bool has_discarded;

static void wait_for_discard(test_rig *self) {
  is_callback_waiting = self->calls > 3;
  for (int waits = 0; is_callback_waiting && !has_discarded && waits < 5000; waits++) {
    sleep_ms(1);
  }
  is_callback_waiting = false;
}

TEST(a_discard_does_not_wait_for_a_callback_inside_the_mixer_and_the_task_completes_it) {
  sluice_engine_config config;
  sluice_engine_config_init(&config);
  config.baking = true;
  rig_init(&rig, SLUICE_OUTPUT);
  assert_ok(sluice_engine_create(&config, &rig.config.engine));
  rig_use_callback(&rig, SLUICE_PERFORMANCE_NONE);
  rig.config.frames_per_callback = 100; /* This leaves frames in the ring between blocks. */
  rig.in_callback = wait_for_discard;
  rig_open(&rig);
  rig_start(&rig);
  assert_ok(sluice_engine_start(rig.config.engine));
  wait_until(is_callback_waiting);
  assert_ok(sluice_stream_discard(rig.stream));
  bool has_waited = !is_callback_waiting;
  has_discarded = true;
  assert_false(has_waited);
  wait_until(!is_callback_waiting && sluice_stream_get_frames_read(rig.stream) == rig.frames);
  rig_destroy(&rig);
  sluice_engine_destroy(rig.config.engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_power_saving_stream_plays_whole_on_few_wakeups_and_idle_streams_add_none),
      cmocka_unit_test(a_sleeping_stream_learns_of_a_lost_device_and_of_an_unplugged_microphone),
      cmocka_unit_test(a_stream_sleeps_while_the_device_is_suspended_and_then_drains_by_itself),
      cmocka_unit_test(the_timestamp_of_a_sleeping_stream_is_up_to_date),
      cmocka_unit_test(a_sleeping_stream_that_is_disconnected_keeps_the_position_that_it_had_reached),
      cmocka_unit_test(a_sleeping_stream_that_the_audio_thread_starts_has_a_timestamp_in_the_future),
      cmocka_unit_test(a_discard_does_not_wait_for_a_callback_inside_the_mixer_and_the_task_completes_it),
      cmocka_unit_test(a_stuck_callback_does_not_hold_up_the_sleeping_streams_that_share_its_thread),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
