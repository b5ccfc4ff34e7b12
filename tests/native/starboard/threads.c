/* Sinks on real threads, against a device that keeps real time. Nothing here depends on being quick. */
#include <pthread.h>

#include "base/system.h"
#include "support/client.h"
#include "support/listen.h"
#include "support/random.h"
#include "support/test.h"

static test_client client;
static _Atomic bool held;
static _Atomic bool let_go;

static void use_real_time(void) {
  sluice_null_device_config device = test_device();
  device.hand_driven = false;
  device.block_frames = 32;
  device.latency_frames = 9600;
  use_device(device);
  held = false;
  let_go = false;
}

static void hold_up(test_client *source, source_status *status) {
  (void)source, (void)status;
  held = true;
  while (!let_go) {
    sleep_ms(1);
  }
}

static void open_held_up(test_client *source) {
  client_init(source);
  source->playing = false;
  source->edit_status = hold_up;
  client_open(source);
}

/* Plays the counter through a ring that it goes round, and finds it whole in the recording. */
static void assert_counter_plays(test_client *source) {
  wait_until(source->consumed == source->length);
  int32_t start = 0;
  while (played(start, 0) == 0) {
    start++;
  }
  assert_counter(start, start + (int32_t)source->length, 0);
}

static void init_counter(test_client *source) {
  client_init(source);
  source->config.frames_per_channel = 40000;
  source->length = 45000;
  source->ends = true;
}

TEST(a_counter_plays_with_under_a_thousand_calls_a_second) {
  use_real_time();
  int64_t start_ns = sluice_now_ns();
  init_counter(&client);
  client_open(&client);
  assert_counter_plays(&client);
  client_close(&client);
  assert_true(client.status_calls + client.consume_calls < (sluice_now_ns() - start_ns) / 1000000);
  assert_true(client.consume_calls > 20);
  assert_true(client.consumed_at_us * 1000 - start_ns > 1130000000); /* 937 ms of sound, and the latency. */
}

TEST(polling_goes_on_while_the_device_is_stopped) {
  use_real_time();
  sluice_null_device_suspend();
  client_init(&client);
  client_open(&client);
  wait_until(client.status_calls > 10);
  client_close(&client);
  assert_equal(client.consumed, 0);
}

/* The ninth sink has to share the thread of the first, which is stuck. */
TEST(a_stuck_client_starves_no_other) {
  static test_client others[8];
  use_real_time();
  open_held_up(&others[0]);
  wait_until(held);
  for (int index = 1; index < COUNT_OF(others); index++) {
    client_init(&others[index]);
    others[index].playing = false;
    client_open(&others[index]);
  }
  init_counter(&client);
  client_open(&client);
  assert_counter_plays(&client);
  let_go = true;
  client_close(&client);
  for (int index = 0; index < COUNT_OF(others); index++) {
    client_close(&others[index]);
  }
}

static void *let_go_soon(void *unused) {
  sleep_ms(100);
  let_go = true;
  return unused;
}

TEST(destroy_waits_for_a_callback_and_none_follows) {
  use_real_time();
  open_held_up(&client);
  wait_until(held);
  pthread_t thread;
  pthread_create(&thread, NULL, let_go_soon, NULL);
  client_close(&client);
  assert_true(let_go && !client.in_callback);
  int calls = client.status_calls;
  sleep_ms(50);
  assert_equal(client.status_calls, calls);
  pthread_join(thread, NULL);
}

static void destroy_own_sink(test_client *source, source_status *status) {
  (void)status;
  if (source->consumed >= 1000) {
    SbAudioSinkDestroy(source->sink);
    source->sink = kSbAudioSinkInvalid;
  }
}

TEST(destroy_from_a_callback_neither_hangs_nor_plays_on) {
  use_device(test_device());
  client_init(&client);
  client.edit_status = destroy_own_sink;
  client_open(&client);
  play(3000);
  assert_null(client.sink);
  assert_equal(client.consumed, 1024);
  assert_silence(1152 + FADE_LIMIT, 3000);
  client_close(&client);
}

/* Each ring is freed the moment that its sink is destroyed, so the sanitizers see any later read. */
static void *churn(void *argument) {
  test_client *source = argument;
  rng random = rng_create((int)source->frequency);
  int64_t consumed = 0;
  for (int round = 0; round < 40 || consumed == 0; round++) {
    client_init(source);
    source->config.sampling_frequency_hz = round % 2 == 0 ? 48000 : 32000;
    source->config.frames_per_channel = 1000;
    client_open(source);
    sluice_starboard_set_volume(source->sink, 0.5);
    sleep_ms(rng_between(&random, 0, 15));
    sluice_starboard_set_playback_rate(source->sink, round % 3 != 0);
    sleep_ms(rng_between(&random, 0, 3));
    client_close(source);
    consumed += source->consumed;
  }
  return NULL;
}

TEST(sinks_come_and_go_on_several_threads_at_once) {
  static test_client clients[10];
  pthread_t threads[COUNT_OF(clients)];
  use_real_time();
  for (int index = 0; index < COUNT_OF(clients); index++) {
    clients[index].frequency = index;
    pthread_create(&threads[index], NULL, churn, &clients[index]);
  }
  for (int index = 0; index < COUNT_OF(clients); index++) {
    pthread_join(threads[index], NULL);
  }
  assert_equal(sluice_device_get_status().state, SLUICE_DEVICE_IDLE);

  use_real_time();
  init_counter(&client);
  client_open(&client);
  assert_counter_plays(&client);
  client_close(&client);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_counter_plays_with_under_a_thousand_calls_a_second),
      cmocka_unit_test(polling_goes_on_while_the_device_is_stopped),
      cmocka_unit_test(a_stuck_client_starves_no_other),
      cmocka_unit_test(destroy_waits_for_a_callback_and_none_follows),
      cmocka_unit_test(destroy_from_a_callback_neither_hangs_nor_plays_on),
      cmocka_unit_test(sinks_come_and_go_on_several_threads_at_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
