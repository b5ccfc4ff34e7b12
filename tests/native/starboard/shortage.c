/* A sink on a system that is short of memory or threads. */
#include "support/shortage.h"
#include "support/client.h"
#include "support/listen.h"
#include "support/test.h"

static test_client client;

/* This must come first, while there is no poller thread. */
TEST(with_no_thread_it_is_refused_and_with_one_it_shares) {
  static test_client other;
  use_device(test_device());
  client_init(&client);
  client_allocate(&client);
  refuse_threads = true;
  assert_null(sluice_starboard_create(&client.config));
  assert_contains(sluice_last_error()->message, "could not start a thread");

  refuse_threads = false;
  client_open(&client);
  refuse_threads = true;
  client_init(&other);
  client_open(&other);
  refuse_threads = false;
  play(500);
  assert_equal(played(499, 0), 2 * counter_at(499, 0));
  client_close(&client);
  client_close(&other);
}

TEST(each_allocation_may_fail) {
  use_device(test_device());
  client_init(&client);
  client.config.sampling_frequency_hz = 44100;
  client_allocate(&client);
  int refusals = 0;
  for (;; refusals++) {
    allocations_to_allow = refusals;
    client.sink = sluice_starboard_create(&client.config);
    if (SbAudioSinkIsValid(client.sink)) {
      break;
    }
    assert_equal(sluice_last_error()->code, SLUICE_ERROR_NO_MEMORY);
  }
  assert_true(refusals >= 3);
  play(4800); /* With no allocation allowed. */
  allocations_to_allow = -1;
  assert_near(played(4000, 0), counter_at(3675, 0), 1e-5);
  client_close(&client);
}

TEST(with_no_memory_to_follow_the_device_it_says_so_and_waits) {
  use_device(test_device());
  client_init(&client);
  client_open(&client);
  sluice_null_device_config device = test_device();
  device.sample_rate = 96000;
  use_device(device);
  allocations_to_allow = 0;
  play(1000);
  allocations_to_allow = -1;
  play(1000);
  assert_equal(client.error_calls, 1);
  assert_string_equal(client.error_message, "no memory to resample from 48000 to 96000 Hz");
  assert_silence(0, 1000);
  assert_near(played(1800, 0), counter_at(400, 0), 1e-5);
  client_close(&client);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(with_no_thread_it_is_refused_and_with_one_it_shares),
      cmocka_unit_test(each_allocation_may_fail),
      cmocka_unit_test(with_no_memory_to_follow_the_device_it_says_so_and_waits),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
