/* Data callbacks that handle only some of their frames, on each thread that may run them. */
#include "support/rig.h"

static test_rig rig;
static sluice_data_func handle_all; /* The rig's own callback. */
static int32_t answer;              /* The most that a callback handles, or a negative number. */
static int calls;

static int32_t handle_some(sluice_stream *stream, void *frames, int32_t frame_count, void *context) {
  calls++;
  if (answer > 0) {
    handle_all(stream, frames, answer < frame_count ? answer : frame_count, context);
  }
  return answer; /* More than `frame_count` counts as all. */
}

static void prepare(sluice_direction direction, int way) {
  use_device(test_device());
  rig_init(&rig, direction);
  rig_use_callback(&rig, way == 0 ? SLUICE_PERFORMANCE_NONE : SLUICE_PERFORMANCE_LOW_LATENCY);
  rig.config.callback_on_pthread = way == 1;
  handle_all = rig.config.on_data;
  rig.config.on_data = NULL;
  rig.config.on_partial_data = handle_some;
  answer = 37;
  calls = 0;
}

enum { WAYS = 3 };

TEST(an_output_plays_just_the_frames_that_were_handled_until_a_negative_answer) {
  for (int way = 0; way < WAYS; way++) {
    prepare(SLUICE_OUTPUT, way);
    rig_start(&rig);
    play(1000);
    answer = INT32_MAX;
    play(1000);
    answer = -1;
    play(8000);
    assert_counter(0, (int32_t)rig.frames, 0);
    assert_silence((int32_t)rig.frames, 10000);
    assert_true(rig.frames >= 2000 && sluice_stream_get_frames_written(rig.stream) == rig.frames);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    assert_state(rig, STOPPED);
    rig_destroy(&rig);
  }
}

TEST(an_output_with_nothing_to_give_is_asked_again_after_each_block) {
  for (int way = 0; way < WAYS; way++) {
    prepare(SLUICE_OUTPUT, way);
    answer = 0;
    rig_start(&rig);
    play(1280);
    assert_in_range(calls, 10, 11);
    answer = 100;
    play(1280);
    assert_silence(0, 1280);
    assert_counter(1280, 2560, 0);
    rig_destroy(&rig);
  }
}

TEST(an_input_is_offered_again_what_it_left_even_at_a_stop) {
  for (int way = 0; way < 2 * WAYS; way++) {
    prepare(SLUICE_INPUT, way % WAYS);
    rig.config.frames_per_callback = way < WAYS ? SLUICE_UNSPECIFIED : 37;
    feed_counter(0, 3000);
    rig_start(&rig);
    play(1000);
    answer = 0;
    play(2000);
    answer = 30;
    assert_ok(sluice_stream_stop(rig.stream, SLUICE_DEFAULT_TIMEOUT_NS));
    assert_recorded(&rig, 0, 3000, 0);
    assert_equal(sluice_stream_get_frames_read(rig.stream), 3000);
    rig_destroy(&rig);
  }
}

TEST(an_input_that_takes_nothing_still_stops_and_its_frames_can_be_read) {
  prepare(SLUICE_INPUT, 1);
  answer = 0;
  feed_counter(0, 1000);
  rig_start(&rig);
  play(1000);
  assert_ok(sluice_stream_stop(rig.stream, SLUICE_DEFAULT_TIMEOUT_NS));
  assert_equal(rig_read(&rig, 2000), 1000);
  assert_recorded(&rig, 0, 1000, 0);
  rig_destroy(&rig);
}

TEST(it_has_the_rules_of_any_data_callback_and_cannot_be_the_second) {
  prepare(SLUICE_OUTPUT, 0);
  rig_start(&rig);
  assert_refused(rig_write(&rig, 1), SLUICE_ERROR_INVALID_STATE, "data callback");
  rig_destroy(&rig);
  rig.config.prebuffer_ms = 100;
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "data callback");
  rig.config.on_data = handle_all;
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "on_partial_data");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_output_plays_just_the_frames_that_were_handled_until_a_negative_answer),
      cmocka_unit_test(an_output_with_nothing_to_give_is_asked_again_after_each_block),
      cmocka_unit_test(an_input_is_offered_again_what_it_left_even_at_a_stop),
      cmocka_unit_test(an_input_that_takes_nothing_still_stops_and_its_frames_can_be_read),
      cmocka_unit_test(it_has_the_rules_of_any_data_callback_and_cannot_be_the_second),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
