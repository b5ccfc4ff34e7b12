#include "support/rig.h"

static test_rig rig;
static sluice_latency_tuner *tuner;

static void begin(int32_t maximum_frames) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.buffer_capacity_frames = 1024;
  rig_start(&rig);
  assert_ok(sluice_latency_tuner_create(rig.stream, maximum_frames, &tuner));
}

static void finish(void) {
  rig_destroy(&rig);
  sluice_latency_tuner_destroy(tuner);
}

static void underrun(void) {
  rig_write(&rig, 1);
  play(2);
}

/* Returns: the buffer's size afterwards. */
static int32_t tune(int times) {
  for (int call = 0; call < times; call++) {
    assert_ok(sluice_latency_tuner_tune(tuner));
  }
  return sluice_stream_get_buffer_size(rig.stream);
}

TEST(it_grows_the_buffer_until_a_late_writer_is_heard_whole) {
  begin(SLUICE_UNSPECIFIED);
  for (int round = 0; round < 20; round++) {
    tune(1);
    rig_write(&rig, 2000);
    play(600);
  }
  assert_equal(tune(1), 640);
  assert_counter(8000, 12000, sluice_stream_get_frames_read(rig.stream) - 4000);
  finish();
}

TEST(the_eighth_call_takes_one_step_for_all_the_underruns_so_far) {
  begin(SLUICE_UNSPECIFIED);
  underrun();
  underrun();
  assert_equal(tune(7), 256);
  assert_equal(tune(1), 384);
  assert_equal(tune(50), 384);
  finish();
}

TEST(it_is_at_its_maximum_only_after_a_further_underrun_and_a_reset_starts_again) {
  begin(300);
  underrun();
  assert_equal(tune(8), 300);
  assert_false(sluice_latency_tuner_is_at_maximum(tuner));
  underrun();
  assert_equal(tune(1), 300);
  assert_true(sluice_latency_tuner_is_at_maximum(tuner));

  sluice_latency_tuner_set_minimum(tuner, 150);
  sluice_latency_tuner_set_step(tuner, 7);
  sluice_latency_tuner_request_reset(tuner);
  assert_equal(tune(0), 300);
  assert_equal(tune(1), 150);
  assert_false(sluice_latency_tuner_is_at_maximum(tuner));
  underrun();
  assert_equal(tune(6), 150);
  assert_equal(tune(1), 157);
  finish();
}

TEST(the_capacity_is_its_maximum_by_default) {
  begin(SLUICE_UNSPECIFIED);
  sluice_latency_tuner_set_step(tuner, INT32_MAX);
  underrun();
  assert_equal(tune(8), 1024);
  underrun();
  tune(1);
  assert_true(sluice_latency_tuner_is_at_maximum(tuner));
  finish();
}

TEST(a_closed_stream_is_unsupported_for_good) {
  begin(SLUICE_UNSPECIFIED);
  tune(8);
  sluice_stream_close(rig.stream);
  assert_equal(sluice_latency_tuner_tune(tuner), SLUICE_ERROR_UNIMPLEMENTED);
  sluice_latency_tuner_request_reset(tuner);
  assert_equal(sluice_latency_tuner_tune(tuner), SLUICE_ERROR_UNIMPLEMENTED);
  finish();
  assert_equal(sluice_latency_tuner_create(NULL, 0, &tuner), SLUICE_ERROR_NULL);
  assert_equal(sluice_latency_tuner_tune(tuner), SLUICE_ERROR_NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_grows_the_buffer_until_a_late_writer_is_heard_whole),
      cmocka_unit_test(the_eighth_call_takes_one_step_for_all_the_underruns_so_far),
      cmocka_unit_test(it_is_at_its_maximum_only_after_a_further_underrun_and_a_reset_starts_again),
      cmocka_unit_test(the_capacity_is_its_maximum_by_default),
      cmocka_unit_test(a_closed_stream_is_unsupported_for_good),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
