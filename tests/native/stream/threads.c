/* Calls that wait, and calls that race. */
#include <pthread.h>

#include "base/system.h"
#include "stream/stream.h"
#include "support/random.h"
#include "support/rig.h"

#define FOR_EVER INT64_MAX

static test_rig rig;
static pthread_t thread;
static _Atomic int64_t outcome;
static _Atomic bool is_done;
static sluice_stream_state next_state;
static float frames[2 * 20000];

static void *run(void *call) {
  outcome = (*(int64_t(**)(void))call)();
  is_done = true;
  return NULL;
}

static void launch(int64_t (*call)(void)) {
  static int64_t (*launched)(void);
  launched = call;
  is_done = false;
  pthread_create(&thread, NULL, run, &launched);
}

/* Returns once the call is waiting. */
static void block_in(int64_t (*call)(void)) {
  launch(call);
  wait_until(rig.stream->blocking_calls > 0);
  sleep_ms(10);
  assert_false(is_done);
}

static int64_t join(void) {
  pthread_join(thread, NULL);
  return outcome;
}

static int64_t write_all(void) {
  return sluice_stream_write(rig.stream, frames, 20000, FOR_EVER);
}

static int64_t read_all(void) {
  return sluice_stream_read(rig.stream, frames, 2000, FOR_EVER);
}

static int64_t wait_while_started(void) {
  return sluice_stream_wait_for_state_change(rig.stream, SLUICE_STREAM_STARTED, &next_state, FOR_EVER);
}

static int64_t wait_for_frames(void) {
  return sluice_stream_wait_for_available_frames(rig.stream, 300, FOR_EVER);
}

static int64_t stop(void) {
  return sluice_stream_stop(rig.stream, FOR_EVER);
}

static int64_t close_stream(void) {
  return sluice_stream_close(rig.stream);
}

static int64_t destroy(void) {
  return sluice_stream_destroy(rig.stream);
}

static int64_t play_a_block(void) {
  return sluice_null_device_advance(128);
}

static void start(sluice_direction direction) {
  use_device(test_device());
  rig_init(&rig, direction);
  rig_start(&rig);
}

TEST(a_blocked_write_goes_on_as_room_appears) {
  start(SLUICE_OUTPUT);
  make_counter(sluice_stream_get_config(rig.stream), frames, 0, 20000);
  block_in(write_all);
  while (frames_played() < 20000) {
    wait_until(sluice_stream_get_available_frames(rig.stream) >= 1000);
    play(1000);
  }
  assert_equal(join(), 20000);
  assert_counter(0, 20000, 0);
  rig_destroy(&rig);
}

TEST(a_blocked_read_and_a_wait_for_frames_end_when_the_frames_arrive) {
  start(SLUICE_INPUT);
  feed_counter(0, 2000);
  block_in(wait_for_frames);
  play(300);
  assert_equal(join(), 300);
  block_in(read_all);
  play(1700);
  assert_equal(join(), 2000);
  assert_equal(frames[3998], counter_at(1999, 0));
  rig_destroy(&rig);
}

TEST(destroying_during_a_blocked_call_is_safe) {
  start(SLUICE_OUTPUT);
  block_in(write_all);
  assert_ok(destroy());
  assert_equal(join(), 4864);

  start(SLUICE_INPUT);
  block_in(read_all);
  assert_ok(destroy());
  assert_equal(join(), 0);

  start(SLUICE_INPUT);
  block_in(wait_for_frames);
  assert_ok(destroy());
  assert_equal(join(), SLUICE_ERROR_TIMEOUT);

  start(SLUICE_OUTPUT);
  block_in(wait_while_started);
  assert_ok(destroy());
  assert_ok(join());
  assert_equal(next_state, SLUICE_STREAM_CLOSED);

  start(SLUICE_OUTPUT);
  rig_write(&rig, 100);
  block_in(stop);
  assert_ok(destroy());
  assert_equal(join(), SLUICE_ERROR_CLOSED);
}

TEST(a_disconnection_ends_a_blocked_read) {
  start(SLUICE_INPUT);
  block_in(read_all);
  sluice_null_device_fail("gone");
  play(0);
  assert_equal(join(), SLUICE_ERROR_DISCONNECTED);
  rig_destroy(&rig);
}

TEST(a_blocking_stop_ends_with_the_drain_or_when_another_thread_starts_the_stream) {
  start(SLUICE_OUTPUT);
  rig_write(&rig, 1000);
  block_in(stop);
  rig_start(&rig);
  assert_equal(join(), SLUICE_ERROR_INVALID_STATE);
  block_in(stop);
  play(1024);
  assert_ok(join());
  assert_counter(0, 1000, 0);
  rig_destroy(&rig);
}

static _Atomic bool is_held;
static _Atomic bool may_go_on;

static void hold(test_rig *unused) {
  (void)unused;
  is_held = true;
  while (!may_go_on) {
    sleep_ms(1);
  }
}

static void *call_and_flag(void *call) {
  (*(int64_t(**)(void))call)();
  return is_held && !may_go_on ? &rig : NULL;
}

/* Returns: whether the call came back while the callback was still held. */
static bool overtakes_callback(int64_t (*call)(void), int patience_ms) {
  pthread_t caller;
  void *was_early = NULL;
  wait_until(is_held);
  pthread_create(&caller, NULL, call_and_flag, &call);
  sleep_ms(patience_ms);
  may_go_on = true;
  pthread_join(caller, &was_early);
  join();
  return was_early != NULL;
}

TEST(a_stop_and_a_close_outlast_a_data_callback_in_progress) {
  for (int index = 0; index < 4; index++) {
    use_device(test_device());
    rig_init(&rig, SLUICE_INPUT);
    rig_use_callback(&rig, index % 2 ? SLUICE_PERFORMANCE_LOW_LATENCY : SLUICE_PERFORMANCE_NONE);
    rig.in_callback = hold;
    is_held = may_go_on = false;
    rig_start(&rig);
    launch(play_a_block);
    assert_false(overtakes_callback(index < 2 ? stop : close_stream, 30));
    play(512);
    assert_equal(rig.calls, 1);
    rig_destroy(&rig);
  }
}

static bool hold_error(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)stream;
  (void)error;
  hold(context);
  return false;
}

static void count_call(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)stream;
  (void)error;
  ((test_rig *)context)->calls++;
}

/* Oboe's manual has onError() take the lock under which the program closes its stream. */
TEST(a_close_does_not_wait_for_an_error_callback_but_a_destroy_does) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_NONE);
  rig.config.on_error = hold_error;
  rig.config.on_error_before_close = rig.config.on_error_after_close = count_call;
  is_held = may_go_on = false;
  rig_open(&rig);
  sluice_null_device_fail("gone");
  launch(play_a_block);
  wait_until(is_held);
  assert_ok(close_stream());
  assert_false(overtakes_callback(destroy, 30));
  assert_equal(rig.calls, 0);
}

TEST(a_close_delay_is_slept_after_a_stop_so_that_the_end_is_heard) {
  start(SLUICE_OUTPUT);
  rig_write(&rig, 500);
  assert_equal(sluice_stream_set_close_delay(rig.stream, -1), SLUICE_ERROR_OUT_OF_RANGE);
  assert_ok(sluice_stream_set_close_delay(rig.stream, FOR_EVER));
  block_in(close_stream);
  wait_until(sluice_stream_get_state(rig.stream) == SLUICE_STREAM_STOPPING);
  play(512);
  assert_counter(0, 500, 0);
  assert_ok(sluice_stream_release(rig.stream));
  assert_ok(join());
  rig_destroy(&rig);
}

static void *make_random_calls(void *seed) {
  static sluice_result (*const REQUESTS[])(sluice_stream *, int64_t) = {
      sluice_stream_start, sluice_stream_start, sluice_stream_pause, sluice_stream_flush, sluice_stream_stop};
  rng random = rng_create(*(int *)seed);
  float own_frames[2 * 300] = {0};
  int64_t last_read = 0;
  for (int call = 0; call < 150; call++) {
    int64_t timeout_ns = rng_between(&random, 0, 1) * MS / 4;
    REQUESTS[rng_between(&random, 0, COUNT_OF(REQUESTS) - 1)](rig.stream, timeout_ns);
    sluice_stream_write(rig.stream, own_frames, rng_between(&random, 0, 300), timeout_ns);
    sluice_stream_read(rig.stream, own_frames, rng_between(&random, 0, 300), timeout_ns);
    sluice_stream_set_buffer_size(rig.stream, rng_between(&random, 0, 2000));
    sluice_stream_get_latency_ms(rig.stream, &(double){0});
    int64_t read = sluice_stream_get_frames_read(rig.stream);
    outcome += read < last_read || read > sluice_stream_get_frames_written(rig.stream);
    last_read = read;
  }
  sluice_stream_close(rig.stream);
  return NULL;
}

TEST(random_calls_from_three_threads_in_real_time_keep_the_counts_in_order) {
  sluice_null_device_config device;
  sluice_null_device_config_init(&device);
  use_device(device);
  outcome = 0;
  for (int round = 0; round < 12; round++) {
    rig_init(&rig, round % 2 ? SLUICE_INPUT : SLUICE_OUTPUT);
    if (round % 3 > 0) {
      rig_use_callback(&rig, round % 3 == 1 ? SLUICE_PERFORMANCE_NONE : SLUICE_PERFORMANCE_LOW_LATENCY);
    }
    rig.config.sample_rate = round < 6 ? 48000 : 44100;
    rig_open(&rig);
    pthread_t callers[3];
    int seeds[] = {3 * round, 3 * round + 1, 3 * round + 2};
    for (int index = 0; index < 3; index++) {
      pthread_create(&callers[index], NULL, make_random_calls, &seeds[index]);
    }
    for (int index = 0; index < 3; index++) {
      pthread_join(callers[index], NULL);
    }
    rig_destroy(&rig);
  }
  assert_equal(outcome, 0);
  assert_equal(sluice_device_get_status().state, SLUICE_DEVICE_IDLE);
}

static int64_t watch_states(void) {
  sluice_stream_state state = SLUICE_STREAM_STARTED;
  while (state != SLUICE_STREAM_CLOSED) {
    sluice_stream_wait_for_state_change(rig.stream, state, &state, FOR_EVER);
  }
  return state;
}

TEST(a_release_does_not_wait_for_a_thread_that_watches_the_state) {
  start(SLUICE_OUTPUT);
  block_in(watch_states);
  assert_ok(sluice_stream_release(rig.stream));
  sleep_ms(10);
  assert_ok(sluice_stream_release(rig.stream));
  assert_ok(close_stream());
  assert_equal(join(), SLUICE_STREAM_CLOSED);
  rig_destroy(&rig);
}

TEST(a_stop_ends_a_blocked_write_so_that_all_is_played_out) {
  start(SLUICE_OUTPUT);
  block_in(write_all);
  assert_ok(sluice_stream_request_stop(rig.stream));
  assert_equal(join(), 4864);
  play(5000);
  assert_state(rig, STOPPED);
  assert_equal(sluice_stream_get_available_frames(rig.stream), 0);
  rig_destroy(&rig);
}

static test_rig heir;

static void reopen_and_wait(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)stream;
  (void)error;
  (void)context;
  sluice_null_device_resume();
  sluice_stream_open(&heir.config, &heir.stream);
  outcome = sluice_stream_start(heir.stream, 10000 * MS);
  is_done = true;
}

TEST(a_stream_that_an_error_callback_opens_runs_before_that_returns) {
  sluice_null_device_config device = test_device();
  device.hand_driven = false;
  use_device(device);
  sleep_ms(1100); /* Until spare threads have ended, so that none can take over. */
  rig_init(&rig, SLUICE_OUTPUT);
  rig_init(&heir, SLUICE_OUTPUT);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_NONE);
  rig_use_callback(&heir, SLUICE_PERFORMANCE_NONE);
  rig.config.on_error_after_close = reopen_and_wait;
  heir.config.show_starting = true;
  is_done = false;
  rig_open(&rig);
  sluice_null_device_fail("gone");
  wait_until(is_done);
  assert_ok(outcome);
  rig_destroy(&rig);
  rig_destroy(&heir);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_blocked_write_goes_on_as_room_appears),
      cmocka_unit_test(a_blocked_read_and_a_wait_for_frames_end_when_the_frames_arrive),
      cmocka_unit_test(destroying_during_a_blocked_call_is_safe),
      cmocka_unit_test(a_disconnection_ends_a_blocked_read),
      cmocka_unit_test(a_blocking_stop_ends_with_the_drain_or_when_another_thread_starts_the_stream),
      cmocka_unit_test(a_stop_and_a_close_outlast_a_data_callback_in_progress),
      cmocka_unit_test(a_close_does_not_wait_for_an_error_callback_but_a_destroy_does),
      cmocka_unit_test(a_close_delay_is_slept_after_a_stop_so_that_the_end_is_heard),
      cmocka_unit_test(random_calls_from_three_threads_in_real_time_keep_the_counts_in_order),
      cmocka_unit_test(a_release_does_not_wait_for_a_thread_that_watches_the_state),
      cmocka_unit_test(a_stop_ends_a_blocked_write_so_that_all_is_played_out),
      cmocka_unit_test(a_stream_that_an_error_callback_opens_runs_before_that_returns),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
