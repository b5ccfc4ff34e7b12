#include "base/system.h"
#include "support/client.h"
#include "support/listen.h"
#include "support/test.h"

static test_client client;

/* This test must run first, before the device is configured. It has no upper bound, so a busy machine passes.
 */
TEST(it_keeps_real_time_by_default) {
  int64_t start_ns = sluice_now_ns();
  client_init(&client);
  client.config.frames_per_channel = 48000;
  client_open(&client);
  sluice_device_status status = sluice_device_get_status();
  assert_equal(status.state, SLUICE_DEVICE_RUNNING);
  assert_equal(status.sample_rate, 48000);
  assert_equal(status.channel_count, 2);
  assert_equal(sluice_null_device_advance(1), SLUICE_ERROR_INVALID_STATE);

  wait_until(client.consumed >= 24000);
  assert_true(sluice_now_ns() - start_ns >= 495000000);
  client_close(&client);
  assert_equal(sluice_device_get_status().state, SLUICE_DEVICE_IDLE);
}

TEST(by_hand_nothing_happens_between_advances) {
  use_device(test_device());
  client_init(&client);
  client_open(&client);
  sleep_ms(50);
  assert_equal(client.status_calls, 0);
  assert_equal(frames_played(), 0);
  play(300);
  assert_equal(client.status_calls, 4);
  assert_equal(frames_played(), 300);
  assert_counter(0, 300, 0);
  client_close(&client);
}

TEST(a_full_recording_keeps_its_oldest_frames) {
  sluice_null_device_config device = test_device();
  device.record_frames = 200;
  use_device(device);
  client_init(&client);
  client_open(&client);
  play(150);
  assert_equal(frames_played(), 150);
  play(1000);
  assert_equal(frames_played(), 350);
  assert_counter(0, 350, 0);
  client_close(&client);
}

TEST(bad_input_is_named_and_leaves_the_device_as_it_was) {
  use_device(test_device());
  sluice_null_device_config device = test_device();
  device.block_frames = 0;
  assert_equal(sluice_null_device_configure(&device), SLUICE_ERROR_OUT_OF_RANGE);
  assert_string_equal(sluice_last_error()->message, "block_frames 0 is outside 1..16384");
  assert_equal(sluice_null_device_configure(NULL), SLUICE_ERROR_NULL);
  assert_equal(sluice_null_device_advance(-1), SLUICE_ERROR_OUT_OF_RANGE);
  assert_equal(sluice_null_device_read(NULL, 1), SLUICE_ERROR_NULL);
  play(100);
  assert_silence(0, 100);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_keeps_real_time_by_default),
      cmocka_unit_test(by_hand_nothing_happens_between_advances),
      cmocka_unit_test(a_full_recording_keeps_its_oldest_frames),
      cmocka_unit_test(bad_input_is_named_and_leaves_the_device_as_it_was),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
