/* A sink whose device stops, fails or changes. */
#include "support/client.h"
#include "support/listen.h"
#include "support/test.h"

static test_client client;

static void open_client(void) {
  client_init(&client);
  client_open(&client);
}

TEST(nothing_is_consumed_until_the_device_runs) {
  use_device(test_device());
  sluice_null_device_suspend();
  open_client();
  play(5000);
  assert_equal(sluice_device_get_status().state, SLUICE_DEVICE_SUSPENDED);
  assert_true(client.status_calls > 10);
  assert_equal(client.consumed + client.error_calls + frames_played(), 0);
  sluice_null_device_resume();
  play(1000);
  assert_counter(0, 1000, 0);
  client_close(&client);
}

TEST(a_failure_is_reported_once_and_the_sink_carries_on_after_it) {
  use_device(test_device());
  open_client();
  play(1000);
  assert_equal(sluice_starboard_get_error(client.sink).code, SLUICE_OK);
  sluice_null_device_fail("100%s unplugged");
  play(5000);
  assert_equal(client.error_calls, 1);
  assert_true(client.capability_changed);
  assert_string_equal(client.error_message, "100%s unplugged");
  assert_equal(client.consumed, 1000);
  assert_equal(sluice_starboard_get_error(client.sink).code, SLUICE_ERROR_DISCONNECTED);
  sluice_device_status status = sluice_device_get_status();
  assert_equal(status.state, SLUICE_DEVICE_FAILED);
  assert_string_equal(status.error.message, "100%s unplugged");

  sluice_null_device_resume();
  play(1000);
  assert_counter(0, 1000, 0);
  assert_near(played(1000, 0), 0, counter_at(1000, 0) / 100); /* It fades back in. */
  assert_counter(1000 + FADE_LIMIT, 2000, 1000 + FADE_LIMIT);
  client_close(&client);
}

TEST(a_failure_that_is_over_before_the_next_poll_is_still_reported) {
  use_device(test_device());
  open_client();
  sluice_null_device_fail("a blip");
  sluice_null_device_resume();
  play(0);
  assert_string_equal(client.error_message, "a blip");
  client_close(&client);
}

TEST(a_new_sink_reports_a_failure_only_while_it_lasts) {
  use_device(test_device());
  sluice_null_device_fail("gone");
  open_client();
  play(0);
  assert_string_equal(client.error_message, "gone");
  client_close(&client);

  sluice_null_device_resume();
  open_client();
  play(0);
  assert_equal(client.error_calls, 0);
  client_close(&client);
}

TEST(a_sink_follows_the_device_to_another_format_and_back) {
  use_device(test_device());
  open_client();
  play(1000);

  sluice_null_device_config device = test_device();
  device.sample_rate = 96000;
  device.channel_count = 6;
  use_device(device);
  play(2000);
  assert_near(played(1000, 1), counter_at(1500, 1), 1e-5);
  assert_equal(played(1000, 2), 0);
  assert_equal(client.consumed, 2000);

  use_device(test_device());
  play(0);
  int64_t resumed_at = client.consumed;
  assert_in_range(resumed_at, 2000, 2208); /* What the resampler had read ahead goes with it. */
  play(1000);
  assert_counter(FADE_LIMIT, 1000, resumed_at + FADE_LIMIT);
  client_close(&client);
}

TEST(a_sink_destroyed_while_the_device_is_stopped_leaves_no_click_behind) {
  use_device(test_device());
  open_client();
  play(1000);
  sluice_null_device_suspend();
  client_close(&client);
  sluice_null_device_resume();
  play(1000);
  assert_silence(1000, 2000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(nothing_is_consumed_until_the_device_runs),
      cmocka_unit_test(a_failure_is_reported_once_and_the_sink_carries_on_after_it),
      cmocka_unit_test(a_failure_that_is_over_before_the_next_poll_is_still_reported),
      cmocka_unit_test(a_new_sink_reports_a_failure_only_while_it_lasts),
      cmocka_unit_test(a_sink_follows_the_device_to_another_format_and_back),
      cmocka_unit_test(a_sink_destroyed_while_the_device_is_stopped_leaves_no_click_behind),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
