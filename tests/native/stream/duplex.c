#include "support/rig.h"

#define WARM_UP_FRAMES 6400 /* 50 blocks */

static test_rig input;
static test_rig output;
static sluice_duplex *duplex;
static sluice_duplex_config config;
static int calls;
static int32_t last_input_frames;
static sluice_callback_result answer;

static sluice_callback_result pass_through(const void *from, int32_t input_frames, void *to,
                                           int32_t output_frames, void *context) {
  (void)context;
  (void)output_frames;
  int32_t channels = sluice_stream_get_config(input.stream)->channel_count;
  for (ptrdiff_t frame = 0; frame < input_frames; frame++) {
    memcpy((float *)to + 2 * frame, (const float *)from + channels * frame, 2 * sizeof(float));
  }
  calls++;
  last_input_frames = input_frames;
  return answer;
}

static sluice_callback_result process(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  (void)stream;
  (void)context;
  return sluice_duplex_process(duplex, frames, frame_count);
}

static void prepare(void) {
  use_device(test_device());
  rig_init(&input, SLUICE_INPUT);
  rig_init(&output, SLUICE_OUTPUT);
  output.config.on_data = process;
  output.config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  sluice_duplex_config_init(&config);
  config.on_both = pass_through;
  duplex = sluice_duplex_create();
  calls = 0;
  answer = SLUICE_CONTINUE;
  feed_counter(0, 30000);
}

static void begin(void) {
  rig_open(&output);
  rig_open(&input);
  config.input = input.stream;
  config.output = output.stream;
  assert_ok(sluice_duplex_start(duplex, &config));
}

static void finish(void) {
  rig_destroy(&output);
  rig_destroy(&input);
  sluice_duplex_destroy(duplex);
}

TEST(after_its_warm_up_the_input_reaches_the_output_in_the_same_block) {
  prepare();
  input.config.channel_count = 32;
  begin();
  play(WARM_UP_FRAMES);
  assert_equal(calls, 0);
  assert_silence(0, WARM_UP_FRAMES);
  play(1280);
  assert_counter(WARM_UP_FRAMES, WARM_UP_FRAMES + 1280, WARM_UP_FRAMES);
  assert_equal(sluice_duplex_start(duplex, &config), SLUICE_ERROR_INVALID_STATE);

  assert_ok(sluice_duplex_stop(duplex));
  play(512);
  assert_state(input, STOPPED);
  assert_state(output, STOPPED);
  assert_ok(sluice_duplex_start(duplex, &config));
  play(WARM_UP_FRAMES + 128);
  assert_equal(calls, 11);
  finish();
}

TEST(draining_counts_only_callbacks_that_found_input_and_empties_the_backlog) {
  prepare();
  begin();
  sluice_stream_request_stop(input.stream);
  play(1280);
  rig_start(&input);
  sluice_stream_request_pause(output.stream);
  play(3840);
  rig_start(&output);
  play(WARM_UP_FRAMES + 128);
  assert_equal(calls, 1);
  assert_counter(frames_played() - 128, frames_played(), frames_played() - 128);
  finish();
}

TEST(a_cushion_delays_the_input_by_as_many_callbacks) {
  prepare();
  config.cushion_callbacks = 3;
  begin();
  play(WARM_UP_FRAMES + 384 + 256);
  assert_equal(calls, 2);
  assert_counter(WARM_UP_FRAMES + 384, WARM_UP_FRAMES + 640, WARM_UP_FRAMES);
  finish();
}

TEST(below_the_minimum_the_input_is_left_unread) {
  prepare();
  begin();
  play(WARM_UP_FRAMES);
  sluice_duplex_set_minimum_input(duplex, 256);
  play(128);
  assert_equal(calls, 1);
  assert_equal(last_input_frames, 0);
  play(256);
  assert_counter(WARM_UP_FRAMES + 128, WARM_UP_FRAMES + 384, WARM_UP_FRAMES);
  finish();
}

TEST(returning_stop_stops_both) {
  prepare();
  answer = SLUICE_STOP;
  begin();
  play(WARM_UP_FRAMES + 512);
  assert_equal(calls, 1);
  assert_state(input, STOPPED);
  assert_state(output, STOPPED);
  finish();
}

TEST(an_input_error_is_ignored_while_draining_and_later_stops_the_output) {
  for (int blocks = 19; blocks <= 20; blocks++) {
    prepare();
    begin();
    play(blocks * 128);
    sluice_stream_close(input.stream);
    play(512);
    assert_equal(sluice_stream_get_state(output.stream),
                 blocks < 20 ? SLUICE_STREAM_STARTED : SLUICE_STREAM_STOPPED);
    assert_equal(sluice_duplex_stop(duplex), SLUICE_ERROR_CLOSED);
    finish();
  }
}

TEST(bad_input_is_named) {
  prepare();
  assert_refused(sluice_duplex_start(duplex, &config), SLUICE_ERROR_NULL, "the input stream is null");
  assert_equal(sluice_duplex_process(duplex, input.samples, 1), SLUICE_STOP);
  begin();
  config.input = output.stream;
  assert_refused(sluice_duplex_start(duplex, &config), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "must be an input stream");
  config.input = config.output = input.stream;
  assert_refused(sluice_duplex_start(duplex, &config), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "must be an output stream");
  finish();
}

TEST(an_input_that_is_disconnected_while_it_is_drained_stops_the_output) {
  prepare();
  input.config.device_id = sluice_null_device_plug(SLUICE_INPUT, "headset");
  begin();
  sluice_null_device_unplug(input.config.device_id);
  play(512);
  assert_state(output, STOPPED);
  finish();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(after_its_warm_up_the_input_reaches_the_output_in_the_same_block),
      cmocka_unit_test(draining_counts_only_callbacks_that_found_input_and_empties_the_backlog),
      cmocka_unit_test(a_cushion_delays_the_input_by_as_many_callbacks),
      cmocka_unit_test(below_the_minimum_the_input_is_left_unread),
      cmocka_unit_test(returning_stop_stops_both),
      cmocka_unit_test(an_input_error_is_ignored_while_draining_and_later_stops_the_output),
      cmocka_unit_test(bad_input_is_named),
      cmocka_unit_test(an_input_that_is_disconnected_while_it_is_drained_stops_the_output),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
