/* A take is what an input stream records from a start to the next stop. */
#include <pthread.h>

#include "support/rig.h"

enum { TAKE = 11008, GAP = 1024, FIXED_SIZE = 417 };

static test_rig rig;
static test_rig other;

/* Ways 0 to 5 are each performance mode, with and without a fixed callback size. */
static void prepare(int way) {
  use_device(test_device());
  rig_init(&rig, SLUICE_INPUT);
  rig_use_callback(&rig, (sluice_performance_mode)(SLUICE_PERFORMANCE_NONE + way / 2));
  rig.config.frames_per_callback = way % 2 * FIXED_SIZE;
  feed_counter(0, 30000);
}

/* The recorded frames from `first` on are a whole take of the counter and its padding. Returns: their end. */
static int32_t assert_take(int32_t first, int64_t counter_frame) {
  int32_t size = rig.config.frames_per_callback;
  int32_t end = first + (size == 0 ? TAKE : (TAKE + size - 1) / size * size);
  assert_recorded(&rig, first, first + TAKE, counter_frame);
  assert_true(end <= rig.frames);
  for (int32_t index = 2 * (first + TAKE); index < 2 * end; index++) {
    assert_equal(rig.samples[index], 0);
  }
  assert_true(size == 0 || (rig.smallest == size && rig.largest == size));
  return end;
}

TEST(a_stop_delivers_the_whole_take_in_each_mode) {
  for (int way = 0; way < 12; way++) {
    prepare(way % 6);
    for (int take = 0; take < 2; take++) {
      int32_t first = (int32_t)rig.frames;
      rig_start(&rig);
      play(TAKE);
      assert_ok(sluice_stream_stop(rig.stream, way < 6 ? 0 : 1000 * MS));
      if (way < 6) {
        play(0);
      }
      assert_state(rig, STOPPED);
      assert_take(first, (int64_t)take * (TAKE + GAP));
      play(GAP);
      assert_equal(rig.frames, assert_take(first, (int64_t)take * (TAKE + GAP)));
    }
    assert_equal(sluice_stream_get_frames_read(rig.stream), 2 * TAKE);
    rig_destroy(&rig);
  }
}

TEST(a_start_straight_after_a_stop_loses_nothing_and_no_callback_spans_both_takes) {
  for (int way = 0; way < 6; way++) {
    prepare(way);
    for (int take = 0; take < 2; take++) {
      rig_start(&rig);
      play(TAKE);
      assert_ok(sluice_stream_request_stop(rig.stream));
    }
    play(0);
    assert_equal(rig.frames, assert_take(assert_take(0, 0), TAKE));
    rig_destroy(&rig);
  }
}

TEST(a_stop_delivers_the_take_while_the_device_is_suspended) {
  prepare(5);
  rig_start(&rig);
  play(TAKE);
  sluice_null_device_suspend();
  assert_ok(sluice_stream_request_stop(rig.stream));
  play(0);
  assert_state(rig, STOPPED);
  assert_take(0, 0);
  rig_destroy(&rig);
}

TEST(a_resampled_take_has_its_last_frames) {
  static const int32_t RATES[] = {3000, 16000, 96000};
  for (int index = 0; index < 2 * COUNT_OF(RATES); index++) {
    int32_t rate = RATES[index / 2];
    prepare(2);
    rig.config.on_data = index % 2 == 0 ? rig.config.on_data : NULL;
    rig.config.sample_rate = rate;
    rig_start(&rig);
    play(9600);
    assert_ok(sluice_stream_stop(rig.stream, 1000 * MS));
    rig_read(&rig, rate);
    assert_equal(rig.frames, rate / 5.0);
    /* The filter rings a little before the step down to silence. */
    assert_near(rig.samples[2 * (rig.frames - 4)], counter_at(9600 - 4 * 48000 / rate, 0), 0.02);
    rig_destroy(&rig);
  }
}

TEST(a_callback_that_returns_stop_is_not_called_again_and_the_next_take_is_its_own) {
  for (int way = 1; way < 6; way += 2) {
    prepare(way);
    rig.stop_at = 1;
    rig_start(&rig);
    play(GAP);
    assert_state(rig, STOPPED);
    assert_equal(rig.calls, 1);
    rig_start(&rig);
    play(TAKE);
    assert_ok(sluice_stream_stop(rig.stream, 1000 * MS));
    assert_equal(rig.frames, assert_take(FIXED_SIZE, GAP));
    rig_destroy(&rig);
  }
}

TEST(a_start_drops_what_was_left_unread) {
  prepare(0);
  rig.config.on_data = NULL;
  rig_start(&rig);
  play(GAP);
  assert_ok(sluice_stream_request_stop(rig.stream));
  play(GAP);
  assert_equal(rig_read(&rig, 1000), 1000);
  rig_start(&rig);
  assert_equal(sluice_stream_get_available_frames(rig.stream), 0);
  play(TAKE);
  assert_equal(rig_read(&rig, 2 * TAKE), TAKE);
  assert_recorded(&rig, 0, 1000, 0);
  assert_take(1000, GAP + GAP);
  rig_destroy(&rig);
}

static void restart_the_recording(test_rig *player) {
  if (player->frames == TAKE) {
    sluice_stream_request_stop(rig.stream);
    sluice_stream_request_start(rig.stream);
  }
}

TEST(the_audio_thread_may_end_one_take_and_begin_the_next) {
  prepare(3);
  rig_init(&other, SLUICE_OUTPUT);
  rig_use_callback(&other, SLUICE_PERFORMANCE_LOW_LATENCY);
  other.in_callback = restart_the_recording;
  rig_start(&rig);
  rig_start(&other);
  play(2 * TAKE);
  assert_ok(sluice_stream_stop(rig.stream, 1000 * MS));
  assert_equal(rig.frames, assert_take(assert_take(0, 0), TAKE));
  rig_destroy(&other);
  rig_destroy(&rig);
}

static int64_t frames_at_error;

static bool note_error(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)stream;
  (void)error;
  (void)context;
  frames_at_error = rig.frames;
  return false;
}

TEST(a_disconnection_delivers_the_take_before_the_error) {
  for (int way = 0; way < 6; way++) {
    prepare(way);
    rig.config.on_error = note_error;
    rig_start(&rig);
    play(TAKE);
    sluice_null_device_fail("unplugged");
    play(0);
    assert_state(rig, CLOSED);
    assert_equal(frames_at_error, assert_take(0, 0));
    rig_destroy(&rig);
  }
}

static pthread_t test_thread;
static _Atomic int calls_on_test_thread;

static void note_thread(test_rig *recorder) {
  (void)recorder;
  calls_on_test_thread += pthread_equal(pthread_self(), test_thread) != 0;
}

TEST(in_real_time_a_blocking_stop_returns_once_another_thread_has_delivered_the_take) {
  sluice_null_device_config device = test_device();
  device.hand_driven = false;
  use_device(device);
  rig_init(&rig, SLUICE_INPUT);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_POWER_SAVING);
  rig.in_callback = note_thread;
  test_thread = pthread_self();
  for (int take = 0; take < 5; take++) {
    rig_start(&rig);
    wait_until(sluice_stream_get_available_frames(rig.stream) > 0);
    assert_ok(sluice_stream_stop(rig.stream, 60000 * MS));
    assert_equal(rig.frames, sluice_stream_get_frames_written(rig.stream));
  }
  assert_equal(calls_on_test_thread, 0);
  rig_destroy(&rig);
}

static pthread_mutex_t program_lock = PTHREAD_MUTEX_INITIALIZER;

static void take_program_lock(test_rig *recorder) {
  (void)recorder;
  pthread_mutex_lock(&program_lock);
  pthread_mutex_unlock(&program_lock);
}

TEST(a_stop_under_a_lock_that_the_callback_takes_returns_and_loses_nothing) {
  prepare(3);
  rig.in_callback = take_program_lock;
  rig_start(&rig);
  play(TAKE);
  pthread_mutex_lock(&program_lock);
  assert_refused(sluice_stream_stop(rig.stream, INT64_MAX), SLUICE_ERROR_TIMEOUT, "hold no lock");
  pthread_mutex_unlock(&program_lock);
  assert_ok(sluice_stream_stop(rig.stream, INT64_MAX));
  assert_equal(rig.frames, assert_take(0, 0));
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_stop_delivers_the_whole_take_in_each_mode),
      cmocka_unit_test(a_start_straight_after_a_stop_loses_nothing_and_no_callback_spans_both_takes),
      cmocka_unit_test(a_stop_delivers_the_take_while_the_device_is_suspended),
      cmocka_unit_test(a_resampled_take_has_its_last_frames),
      cmocka_unit_test(a_callback_that_returns_stop_is_not_called_again_and_the_next_take_is_its_own),
      cmocka_unit_test(a_start_drops_what_was_left_unread),
      cmocka_unit_test(the_audio_thread_may_end_one_take_and_begin_the_next),
      cmocka_unit_test(a_disconnection_delivers_the_take_before_the_error),
      cmocka_unit_test(in_real_time_a_blocking_stop_returns_once_another_thread_has_delivered_the_take),
      cmocka_unit_test(a_stop_under_a_lock_that_the_callback_takes_returns_and_loses_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
