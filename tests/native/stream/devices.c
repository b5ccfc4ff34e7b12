/* The list of devices, the choice of one, and losing it. */
#include <stdio.h>

#include "base/system.h"
#include "core/engine.h"
#include "support/printed.h"
#include "support/rig.h"

static test_rig rig;
static test_rig other;

/* Each error callback adds its letter and the stream's state, and may then act. */
static char callback_log[64];
static char acts_in;
static void (*action)(void);
static bool takes_over;

static void note(char letter, sluice_stream *stream, const sluice_error *error) {
  size_t used = strlen(callback_log);
  bool is_right = error->code == SLUICE_ERROR_DISCONNECTED && !sluice_on_audio_thread;
  (void)snprintf(callback_log + used, sizeof callback_log - used, "%c%d ", is_right ? letter : '?',
                 sluice_stream_get_state(stream));
  if (letter == acts_in) {
    action();
  }
}

static bool on_error(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)context;
  note('E', stream, error);
  return takes_over;
}

static void before_close(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)context;
  note('B', stream, error);
}

static void after_close(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)context;
  note('A', stream, error);
}

static void prepare(sluice_direction direction) {
  use_device(test_device());
  rig_init(&rig, direction);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_LOW_LATENCY);
  rig.config.on_error = on_error;
  rig.config.on_error_before_close = before_close;
  rig.config.on_error_after_close = after_close;
  callback_log[0] = '\0';
  acts_in = 0;
  takes_over = false;
}

static void fail_for_a_moment(void) {
  sluice_null_device_fail("unplugged");
  sluice_null_device_resume();
  play(512);
}

TEST(the_list_has_the_defaults_and_what_is_plugged_in) {
  sluice_device_info devices[3];
  char name[200] = "x";
  for (int index = 1; index < 199; index += 2) {
    memcpy(name + index + 1, "\xA9", 2);
    name[index] = '\xC3';
  }
  int32_t first = sluice_null_device_plug(SLUICE_INPUT, name + 1);
  int32_t second = sluice_null_device_plug(SLUICE_OUTPUT, "100%s <b>");
  assert_equal(sluice_device_list(devices, 3), 4);
  assert_equal(devices[0].id, SLUICE_DEFAULT_OUTPUT_ID);
  assert_equal(devices[1].direction, SLUICE_INPUT);
  assert_equal(devices[2].id, first);
  assert_equal(strlen(devices[2].name), 126); /* Not in the middle of a letter. */
  assert_ok(sluice_null_device_unplug(first));
  assert_equal(sluice_device_list(devices, 3), 3);
  assert_equal(devices[2].id, second);
  assert_string_equal(devices[2].name, "100%s <b>");
  assert_ok(sluice_null_device_unplug(second));
  assert_equal(sluice_device_list(NULL, 0), 2);
  assert_equal(sluice_device_list(NULL, 1), SLUICE_ERROR_NULL);
  assert_equal(sluice_null_device_unplug(second), SLUICE_ERROR_ILLEGAL_ARGUMENT);
}

TEST(the_sound_goes_to_a_chosen_output_for_as_long_as_a_stream_holds_it) {
  int32_t first = sluice_null_device_plug(SLUICE_OUTPUT, "first");
  int32_t second = sluice_null_device_plug(SLUICE_OUTPUT, "second");
  prepare(SLUICE_OUTPUT);
  rig.config.device_id = first;
  rig_start(&rig);
  play(256);
  assert_counter(0, 256, 0);
  assert_equal(sluice_device_get_status().output_id, first);

  rig_init(&other, SLUICE_OUTPUT);
  other.config.device_id = first;
  rig_open(&other);
  rig_destroy(&other);
  other.config.device_id = second;
  assert_refused(sluice_stream_open(&other.config, &other.stream), SLUICE_ERROR_UNAVAILABLE, "share one");
  rig_destroy(&rig);
  assert_equal(sluice_device_get_status().output_id, SLUICE_DEFAULT_OUTPUT_ID);
  rig_open(&other);
  assert_equal(sluice_device_get_status().output_id, second);
  rig_destroy(&other);
  sluice_null_device_unplug(first);
  sluice_null_device_unplug(second);
}

TEST(unplugging_a_device_ends_only_the_streams_that_chose_it) {
  for (sluice_direction direction = SLUICE_OUTPUT; direction <= SLUICE_INPUT; direction++) {
    prepare(direction);
    rig.config.device_id = sluice_null_device_plug(direction, "headset");
    rig_start(&rig);
    rig_init(&other, SLUICE_OUTPUT);
    rig_use_callback(&other, SLUICE_PERFORMANCE_LOW_LATENCY);
    rig_start(&other);
    play(128);
    sluice_null_device_unplug(rig.config.device_id);
    play(1024);
    assert_string_equal(callback_log, "E13 B13 A12 ");
    assert_contains(sluice_stream_get_error(rig.stream)->message, "no longer available");
    assert_counter(128 + FADE_LIMIT, 1152, 128 + FADE_LIMIT);
    rig_destroy(&rig);
    rig_destroy(&other);
  }
}

TEST(a_failure_makes_the_three_callbacks_once_and_in_order) {
  prepare(SLUICE_OUTPUT);
  rig_start(&rig);
  play(128);
  assert_equal(sluice_stream_get_error(rig.stream)->code, SLUICE_OK);
  fail_for_a_moment();
  fail_for_a_moment();
  assert_string_equal(callback_log, "E13 B13 A12 ");
  assert_string_equal(sluice_stream_get_error(rig.stream)->message, "unplugged");
  assert_equal(rig.calls, 1);
  assert_silence(128, frames_played());
  rig_destroy(&rig);
}

TEST(the_first_callback_may_take_over) {
  prepare(SLUICE_OUTPUT);
  takes_over = true;
  rig_start(&rig);
  fail_for_a_moment();
  assert_string_equal(callback_log, "E13 ");
  assert_state(rig, DISCONNECTED);
  assert_ok(sluice_stream_request_stop(rig.stream));
  assert_ok(sluice_stream_close(rig.stream));
  rig_destroy(&rig);
}

TEST(with_no_error_callback_it_still_closes_itself) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_NONE);
  rig_open(&rig);
  fail_for_a_moment();
  assert_state(rig, CLOSED);
  rig_destroy(&rig);
}

TEST(a_stream_with_no_data_callback_gets_on_error_once_and_is_left_open) {
  for (sluice_direction direction = SLUICE_OUTPUT; direction <= SLUICE_INPUT; direction++) {
    prepare(direction);
    rig.config.on_data = NULL;
    begin_reading_stderr();
    rig_start(&rig);
    const char *warning = end_reading_stderr();
    assert_contains(warning, "never calls on_error_before_close");
    fail_for_a_moment();
    fail_for_a_moment();
    assert_string_equal(callback_log, "E13 ");
    assert_state(rig, DISCONNECTED);
    assert_refused(direction == SLUICE_OUTPUT ? rig_write(&rig, 1) : rig_read(&rig, 1),
                   SLUICE_ERROR_DISCONNECTED, "unplugged");
    rig_destroy(&rig);
  }
}

TEST(no_error_is_reported_after_a_close_or_for_a_stream_that_did_not_open) {
  prepare(SLUICE_OUTPUT);
  rig_start(&rig);
  sluice_null_device_fail("unplugged");
  sluice_stream_close(rig.stream);
  assert_refused(sluice_stream_open(&rig.config, &other.stream), SLUICE_ERROR_DISCONNECTED, "unplugged");
  play(0);
  assert_string_equal(callback_log, "");
  rig_destroy(&rig);
}

static void reopen(void) {
  sluice_stream_destroy(rig.stream);
  sluice_stream_open(&rig.config, &rig.stream);
  sluice_stream_request_start(rig.stream);
}

TEST(any_of_them_may_destroy_the_stream_and_open_another) {
  static const char *const DIARIES[] = {"E13 ", "E13 B13 ", "E13 B13 A12 "};
  for (int index = 0; index < COUNT_OF(DIARIES); index++) {
    prepare(SLUICE_OUTPUT);
    acts_in = "EBA"[index];
    action = reopen;
    rig_start(&rig);
    fail_for_a_moment();
    assert_string_equal(callback_log, DIARIES[index]);
    assert_counter(0, 512, 0);
    rig_destroy(&rig);
  }
}

TEST(a_new_device_format_is_followed_without_an_error) {
  prepare(SLUICE_OUTPUT);
  rig.config.sample_rate = 44100;
  rig_start(&rig);
  play(512);
  sluice_null_device_config device = test_device();
  device.sample_rate = 44100;
  device.block_frames = 16384;
  use_device(device);
  int64_t next = rig.frames;
  play(16384);
  assert_counter(FADE_LIMIT, 16384, next + FADE_LIMIT);
  assert_string_equal(callback_log, "");
  rig_destroy(&rig);
}

static void close_own(void) {
  sluice_stream_close(rig.stream);
}

TEST(a_close_within_one_of_them_leaves_the_rest_to_come) {
  prepare(SLUICE_OUTPUT);
  acts_in = 'E';
  action = close_own;
  rig_start(&rig);
  fail_for_a_moment();
  assert_string_equal(callback_log, "E13 B12 A12 ");
  rig_destroy(&rig);
}

static void destroy_both(void) {
  sleep_ms(20);
  sluice_stream_destroy(rig.stream);
  sluice_stream_destroy(other.stream);
}

TEST(two_streams_report_errors_one_at_a_time_so_that_either_may_destroy_both) {
  prepare(SLUICE_OUTPUT);
  acts_in = 'A';
  action = destroy_both;
  rig_open(&rig);
  assert_ok(sluice_stream_open(&rig.config, &other.stream));
  fail_for_a_moment();
  assert_string_equal(callback_log, "E13 B13 A12 ");
}

/* As a page would, whose main thread is busy and then begins the move. */
static void report_output(int32_t id) {
  sluice_device_status status = sluice_device_get_status();
  status.output_id = id;
  status.error.code = SLUICE_OK;
  sluice_device_report(sluice_default_device(), NULL, &status, true);
}

TEST(a_stream_waits_for_its_output_and_the_others_only_while_the_sound_is_being_moved) {
  prepare(SLUICE_OUTPUT);
  rig_start(&rig);
  rig_init(&other, SLUICE_OUTPUT);
  other.config.device_id = sluice_null_device_plug(SLUICE_OUTPUT, "far");
  rig_open(&other);
  report_output(0);
  play(0);
  report_output(SLUICE_DEFAULT_OUTPUT_ID);
  rig_write(&other, 100);
  rig_start(&other);
  play(256);
  assert_silence(0, 256);
  report_output(other.config.device_id);
  play(128);
  assert_equal(played(256, 0), 2 * counter_at(0, 0));

  rig_destroy(&other);
  report_output(other.config.device_id);
  play(1024);
  assert_counter(1000, 1408, 1000 - 256);
  rig_destroy(&rig);
  sluice_null_device_unplug(other.config.device_id);
}

static void limits_for_rendering_ahead_must_be_in_order(void **state) {
  (void)state;
  assert_int_equal(sluice_device_set_render_ahead(-1, 100), SLUICE_ERROR_OUT_OF_RANGE);
  assert_int_equal(sluice_device_set_render_ahead(0, 1501), SLUICE_ERROR_OUT_OF_RANGE);
  assert_int_equal(sluice_device_set_render_ahead(20, 10), SLUICE_ERROR_OUT_OF_RANGE);
  assert_string_equal(sluice_last_error()->message, "most_ms 10 is outside 20..1500");
  assert_int_equal(sluice_device_set_render_ahead(0, 0), SLUICE_OK);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_list_has_the_defaults_and_what_is_plugged_in),
      cmocka_unit_test(the_sound_goes_to_a_chosen_output_for_as_long_as_a_stream_holds_it),
      cmocka_unit_test(unplugging_a_device_ends_only_the_streams_that_chose_it),
      cmocka_unit_test(a_failure_makes_the_three_callbacks_once_and_in_order),
      cmocka_unit_test(the_first_callback_may_take_over),
      cmocka_unit_test(with_no_error_callback_it_still_closes_itself),
      cmocka_unit_test(a_stream_with_no_data_callback_gets_on_error_once_and_is_left_open),
      cmocka_unit_test(no_error_is_reported_after_a_close_or_for_a_stream_that_did_not_open),
      cmocka_unit_test(any_of_them_may_destroy_the_stream_and_open_another),
      cmocka_unit_test(a_new_device_format_is_followed_without_an_error),
      cmocka_unit_test(a_close_within_one_of_them_leaves_the_rest_to_come),
      cmocka_unit_test(two_streams_report_errors_one_at_a_time_so_that_either_may_destroy_both),
      cmocka_unit_test(a_stream_waits_for_its_output_and_the_others_only_while_the_sound_is_being_moved),
      cmocka_unit_test(limits_for_rendering_ahead_must_be_in_order),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
