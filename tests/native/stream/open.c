/* What is granted, what is refused, and what is left after a close. */
#include "support/rig.h"

static test_rig rig;

static const sluice_stream_config *granted(void) {
  return sluice_stream_get_config(rig.stream);
}

/* This must come first, while the device is untouched. */
TEST(the_first_stream_already_knows_the_devices_format) {
  rig_init(&rig, SLUICE_OUTPUT);
  rig_open(&rig);
  assert_equal(sluice_stream_get_frames_per_burst(rig.stream), 128);
  rig_destroy(&rig);
}

TEST(what_is_unspecified_is_chosen_and_reads_back) {
  sluice_null_device_config device = test_device();
  device.sample_rate = 44100;
  device.block_frames = 441;
  use_device(device);
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.sharing_mode = SLUICE_SHARING_EXCLUSIVE;
  rig_open(&rig);
  assert_state(rig, OPEN);
  assert_equal(granted()->sample_rate, 44100);
  assert_equal(granted()->channel_count, 2);
  assert_equal(granted()->format, SLUICE_SAMPLE_F32);
  assert_equal(granted()->device_id, SLUICE_DEFAULT_OUTPUT_ID);
  assert_equal(granted()->sharing_mode, SLUICE_SHARING_SHARED);
  assert_equal(granted()->session_id, SLUICE_SESSION_NONE);
  assert_equal(granted()->buffer_capacity_frames, 4410);
  assert_equal(sluice_stream_get_bytes_per_frame(rig.stream), 8);
  assert_equal(sluice_stream_get_frames_per_burst(rig.stream), 441);
  rig_destroy(&rig);

  rig.config.sample_rate = 8000;
  rig_open(&rig);
  assert_equal(sluice_stream_get_frames_per_burst(rig.stream), 80);
  rig_destroy(&rig);
}

TEST(attributes_read_back_and_each_allocated_session_is_new) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.usage = SLUICE_USAGE_GAME;
  rig.config.content_type = SLUICE_CONTENT_MOVIE;
  rig.config.session_id = SLUICE_SESSION_ALLOCATE;
  rig_open(&rig);
  assert_equal(granted()->usage, SLUICE_USAGE_GAME);
  assert_equal(granted()->content_type, SLUICE_CONTENT_MOVIE);
  int32_t session = granted()->session_id;
  assert_true(session > 0);
  rig_destroy(&rig);
  rig_open(&rig);
  assert_true(granted()->session_id > session);
  rig_destroy(&rig);
  rig.config.session_id = session;
  rig_open(&rig);
  assert_equal(granted()->session_id, session);
  rig_destroy(&rig);
}

static void check_sizes(sluice_direction direction, sluice_performance_mode mode, int32_t asked, int32_t size,
                        int32_t capacity) {
  rig_init(&rig, direction);
  rig.config.performance_mode = mode;
  rig.config.buffer_capacity_frames = asked;
  rig_open(&rig);
  assert_equal(sluice_stream_get_buffer_size(rig.stream), size);
  assert_equal(granted()->buffer_capacity_frames, capacity);
  rig_destroy(&rig);
}

TEST(each_mode_has_its_buffer_and_the_capacity_is_at_least_what_was_asked) {
  use_device(test_device());
  check_sizes(SLUICE_OUTPUT, SLUICE_PERFORMANCE_LOW_LATENCY, 0, 256, 4864);
  check_sizes(SLUICE_OUTPUT, SLUICE_PERFORMANCE_NONE, 0, 4864, 4864);
  check_sizes(SLUICE_OUTPUT, SLUICE_PERFORMANCE_POWER_SAVING, 0, 24064, 24064);
  check_sizes(SLUICE_INPUT, SLUICE_PERFORMANCE_LOW_LATENCY, 0, 24064, 24064);
  check_sizes(SLUICE_OUTPUT, SLUICE_PERFORMANCE_NONE, 1000, 1024, 1024);
  check_sizes(SLUICE_OUTPUT, SLUICE_PERFORMANCE_NONE, 1, 256, 256);
}

#define REFUSE(field, value, code, words)                                                                    \
  do {                                                                                                       \
    rig_init(&rig, SLUICE_OUTPUT);                                                                           \
    rig.config.field = value;                                                                                \
    rig.stream = (sluice_stream *)&rig;                                                                      \
    assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_##code, words);                \
    assert_null(rig.stream);                                                                                 \
  } while (0)

TEST(bad_input_is_named_with_what_is_allowed) {
  use_device(test_device());
  REFUSE(direction, 2, ILLEGAL_ARGUMENT, "direction 2 is not one of: output (0), input (1)");
  REFUSE(format, 6, INVALID_FORMAT, "sample format 6 is not one of: s16 (1), f32 (2)");
  REFUSE(sample_rate, 900000, INVALID_RATE, "900000 is outside 3000..768000");
  REFUSE(sample_rate, -1, INVALID_RATE, "-1 is outside");
  REFUSE(channel_count, 33, OUT_OF_RANGE, "33 is outside 1..32");
  REFUSE(quality, 6, ILLEGAL_ARGUMENT, "quality 6 is outside 1..5");
  REFUSE(performance_mode, 0, ILLEGAL_ARGUMENT, "low latency (12)");
  REFUSE(buffer_capacity_frames, -1, OUT_OF_RANGE, "buffer capacity -1");
  REFUSE(buffer_capacity_frames, INT32_MAX, OUT_OF_RANGE, "0..33554432");
  REFUSE(frames_per_callback, INT32_MAX, OUT_OF_RANGE, "frames per callback");
  REFUSE(device_id, 77, ILLEGAL_ARGUMENT, "device id 77 is no output");
  REFUSE(device_id, SLUICE_DEFAULT_INPUT_ID, ILLEGAL_ARGUMENT, "is no output");
  REFUSE(input_preset, 2, ILLEGAL_ARGUMENT, "voice performance (10)");
  REFUSE(echo_cancellation, 3, ILLEGAL_ARGUMENT, "echo cancellation 3");
  REFUSE(noise_suppression, 3, ILLEGAL_ARGUMENT, "noise suppression 3");
  REFUSE(gain_control, 3, ILLEGAL_ARGUMENT, "gain control 3");
  REFUSE(sharing_mode, 2, ILLEGAL_ARGUMENT, "sharing mode 2");
  REFUSE(usage, 1000000000, ILLEGAL_ARGUMENT, "assistant (16)");
  REFUSE(content_type, 5, ILLEGAL_ARGUMENT, "content type 5");
  REFUSE(session_id, -2, ILLEGAL_ARGUMENT, "session id -2");
  assert_refused(sluice_stream_open(NULL, &rig.stream), SLUICE_ERROR_NULL, "config is null");
  assert_refused(sluice_stream_open(&rig.config, NULL), SLUICE_ERROR_NULL, "stream is null");
}

TEST(a_null_stream_is_an_error_everywhere) {
  float frame[2];
  sluice_timestamp stamp;
  double latency = 0;
  const int64_t results[] = {sluice_stream_release(NULL),
                             sluice_stream_close(NULL),
                             sluice_stream_set_close_delay(NULL, 0),
                             sluice_stream_request_start(NULL),
                             sluice_stream_stop(NULL, 1),
                             sluice_stream_wait_for_state_change(NULL, SLUICE_STREAM_OPEN, NULL, 0),
                             sluice_stream_get_error(NULL)->code,
                             sluice_stream_write(NULL, frame, 1, 0),
                             sluice_stream_read(NULL, frame, 1, 0),
                             sluice_stream_get_frames_written(NULL),
                             sluice_stream_get_frames_read(NULL),
                             sluice_stream_get_available_frames(NULL),
                             sluice_stream_wait_for_available_frames(NULL, 1, 0),
                             sluice_stream_get_xrun_count(NULL),
                             sluice_stream_set_volume(NULL, 1),
                             sluice_stream_get_bytes_per_frame(NULL),
                             sluice_stream_get_frames_per_burst(NULL),
                             sluice_stream_set_buffer_size(NULL, 1),
                             sluice_stream_get_buffer_size(NULL),
                             sluice_stream_get_timestamp(NULL, &stamp),
                             sluice_stream_get_latency_ms(NULL, &latency)};
  for (int index = 0; index < COUNT_OF(results); index++) {
    assert_that(results[index] == SLUICE_ERROR_NULL, "call %d", index);
  }
  assert_null(sluice_stream_get_config(NULL));
  assert_equal(sluice_stream_get_state(NULL), SLUICE_STREAM_UNINITIALIZED);
  assert_ok(sluice_stream_destroy(NULL));
}

TEST(after_a_close_the_getters_keep_their_values_and_the_sound_is_gone) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig_start(&rig);
  assert_equal(sluice_stream_set_buffer_size(rig.stream, 1000), 1000);
  rig_write(&rig, 1000);
  play(256);
  assert_ok(sluice_stream_close(rig.stream));
  play(1000);
  assert_smooth(255, 1256, 0.001);
  assert_silence(256 + FADE_LIMIT, 1256);

  assert_equal(sluice_stream_get_frames_written(rig.stream), 1000);
  assert_equal(sluice_stream_get_frames_read(rig.stream), 256);
  assert_equal(sluice_stream_get_available_frames(rig.stream), 744);
  assert_equal(sluice_stream_wait_for_available_frames(rig.stream, 744, 0), 744);
  assert_equal(sluice_stream_wait_for_available_frames(rig.stream, 745, MS), SLUICE_ERROR_TIMEOUT);
  assert_equal(sluice_stream_get_buffer_size(rig.stream), 1000);
  assert_equal(granted()->sample_rate, 48000);
  assert_equal(sluice_stream_set_buffer_size(rig.stream, 500), SLUICE_ERROR_CLOSED);
  assert_equal(sluice_stream_write(rig.stream, NULL, -1, 0), SLUICE_ERROR_CLOSED);
  assert_equal(rig_read(&rig, 1), SLUICE_ERROR_CLOSED);
  rig_destroy(&rig);
}

TEST(a_release_frees_its_place_for_another_stream) {
  static sluice_stream *streams[SLUICE_MAX_STREAMS];
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  for (int index = 0; index < SLUICE_MAX_STREAMS; index++) {
    assert_ok(sluice_stream_open(&rig.config, &streams[index]));
  }
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_NO_FREE_HANDLES, "128 streams");
  assert_ok(sluice_stream_release(streams[5]));
  assert_refused(sluice_stream_write(streams[5], rig.samples, 1, 0), SLUICE_ERROR_INVALID_STATE, "released");
  rig_start(&rig);
  rig_write(&rig, 128);
  play(128);
  assert_counter(0, 128, 0);
  rig_destroy(&rig);
  for (int index = 0; index < SLUICE_MAX_STREAMS; index++) {
    sluice_stream_destroy(streams[index]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_first_stream_already_knows_the_devices_format),
      cmocka_unit_test(what_is_unspecified_is_chosen_and_reads_back),
      cmocka_unit_test(attributes_read_back_and_each_allocated_session_is_new),
      cmocka_unit_test(each_mode_has_its_buffer_and_the_capacity_is_at_least_what_was_asked),
      cmocka_unit_test(bad_input_is_named_with_what_is_allowed),
      cmocka_unit_test(a_null_stream_is_an_error_everywhere),
      cmocka_unit_test(after_a_close_the_getters_keep_their_values_and_the_sound_is_gone),
      cmocka_unit_test(a_release_frees_its_place_for_another_stream),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
