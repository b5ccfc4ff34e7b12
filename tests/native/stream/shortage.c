/* Streams on a system that is short of memory or threads. */
#include "support/shortage.h"
#include "device/endpoints.h"
#include "support/rig.h"

static test_rig rig;

/* This must come first, while there is no poller thread. */
TEST(with_no_thread_it_is_refused) {
  use_device(test_device());
  rig_init(&rig, SLUICE_INPUT);
  refuse_threads = true;
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_UNAVAILABLE,
                 "could not start a thread");
  refuse_threads = false;
  assert_null(rig.stream);
}

TEST(each_allocation_may_fail_and_leaves_the_microphone_closed) {
  use_device(test_device());
  rig_init(&rig, SLUICE_INPUT);
  rig.config.sample_rate = 44100;
  int allowed = 0;
  for (; rig.stream == NULL; allowed++) {
    assert_equal(sluice_endpoints_get_requests().open_inputs, 0);
    allocations_to_allow = allowed;
    sluice_result result = sluice_stream_open(&rig.config, &rig.stream);
    allocations_to_allow = -1;
    assert_equal(result, rig.stream == NULL ? SLUICE_ERROR_NO_MEMORY : SLUICE_OK);
  }
  assert_true(allowed > 4);

  sluice_latency_tuner *tuner = NULL;
  sluice_fifo *fifo = NULL;
  allocations_to_allow = 0;
  assert_equal(sluice_latency_tuner_create(rig.stream, 0, &tuner), SLUICE_ERROR_NO_MEMORY);
  assert_equal(sluice_fifo_create(&(sluice_fifo_config){.item_bytes = 1, .capacity = 1}, &fifo),
               SLUICE_ERROR_NO_MEMORY);
  assert_null(sluice_duplex_create());
  allocations_to_allow = -1;
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(with_no_thread_it_is_refused),
      cmocka_unit_test(each_allocation_may_fail_and_leaves_the_microphone_closed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
