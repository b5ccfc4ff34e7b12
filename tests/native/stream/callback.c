/* Data callbacks of output streams. */
#include "core/engine.h"
#include "support/rig.h"

static test_rig rig;
static test_rig other;

static const sluice_performance_mode MODES[] = {SLUICE_PERFORMANCE_LOW_LATENCY, SLUICE_PERFORMANCE_NONE,
                                                SLUICE_PERFORMANCE_POWER_SAVING};

static void prepare(sluice_performance_mode mode) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig_use_callback(&rig, mode);
}

TEST(with_low_latency_it_runs_on_the_audio_thread_and_no_frame_waits) {
  static const int32_t BLOCKS[] = {1, 128, 480, 4096};
  for (int index = 0; index < COUNT_OF(BLOCKS); index++) {
    prepare(SLUICE_PERFORMANCE_LOW_LATENCY);
    sluice_null_device_config device = test_device();
    device.block_frames = BLOCKS[index];
    use_device(device);
    rig_start(&rig);
    for (int block = 1; block <= 3; block++) {
      play(BLOCKS[index]);
      assert_equal(rig.calls, block);
      assert_equal(rig.frames, frames_played());
    }
    assert_true(rig.was_on_audio_thread);
    assert_counter(0, frames_played(), 0);
    rig_destroy(&rig);
  }
}

TEST(with_low_latency_and_a_resampler_it_is_asked_for_just_enough) {
  static const int32_t RATES[] = {3000, 44100, 768000};
  for (int index = 0; index < COUNT_OF(RATES); index++) {
    prepare(SLUICE_PERFORMANCE_LOW_LATENCY);
    rig.config.sample_rate = RATES[index];
    rig.config.buffer_capacity_frames = 1;
    rig_start(&rig);
    for (int block = 0; block < 12; block++) {
      play(128);
      assert_equal(sluice_stream_get_available_frames(rig.stream), 0);
    }
    assert_near(played(1440, 0), counter_at(1440 * RATES[index] / 48000, 0), 1e-3);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_destroy(&rig);
  }
}

TEST(otherwise_it_runs_ahead_on_another_thread_up_to_the_buffer_size) {
  prepare(SLUICE_PERFORMANCE_NONE);
  rig_open(&rig);
  play(128);
  assert_equal(rig.calls, 0);
  sluice_stream_set_buffer_size(rig.stream, 1024);
  rig_start(&rig);
  play(0);
  assert_equal(rig.frames, 1024);
  play(6400);
  assert_equal(rig.frames, 1024 + 6400);
  assert_false(rig.was_on_audio_thread);
  assert_counter(128, 128 + 6400, 0);
  rig_destroy(&rig);
}

TEST(power_saving_makes_few_large_callbacks) {
  prepare(SLUICE_PERFORMANCE_POWER_SAVING);
  rig_start(&rig);
  play(30000);
  assert_true(rig.smallest >= 4800);
  assert_true(sluice_stream_get_available_frames(rig.stream) >= 12000);
  assert_counter(0, 30000, 0);
  rig_destroy(&rig);
}

TEST(a_fixed_size_is_exact_in_every_mode) {
  static const int32_t SIZES[] = {1, 417, 9000};
  for (int index = 0; index < COUNT_OF(MODES) * COUNT_OF(SIZES); index++) {
    prepare(MODES[index % COUNT_OF(MODES)]);
    rig.config.frames_per_callback = SIZES[index / COUNT_OF(MODES)];
    rig.config.buffer_capacity_frames = 1;
    rig_start(&rig);
    sluice_stream_set_buffer_size(rig.stream, 1);
    play(20000);
    assert_equal(rig.smallest, rig.config.frames_per_callback);
    assert_equal(rig.largest, rig.config.frames_per_callback);
    assert_counter(0, 20000, 0);
    rig_destroy(&rig);
  }
}

TEST(returning_stop_plays_those_frames_and_stops_until_the_next_start) {
  for (int index = 0; index < COUNT_OF(MODES); index++) {
    prepare(MODES[index]);
    rig.config.frames_per_callback = 100;
    rig.stop_at = 700;
    rig_start(&rig);
    play(1280);
    assert_state(rig, STOPPED);
    assert_equal(rig.calls, 7);
    assert_counter(0, 700, 0);
    assert_silence(700, 1280);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_start(&rig);
    play(500);
    assert_counter(1280, 1780, 700);
    rig_destroy(&rig);
  }
}

static sluice_callback_result do_nothing(sluice_stream *stream, void *frames, int32_t frame_count,
                                         void *context) {
  (void)stream;
  (void)frame_count;
  if (((test_rig *)context)->calls++ == 0) {
    memset(frames, 192, 1);
    return SLUICE_CONTINUE;
  }
  return (sluice_callback_result)7;
}

TEST(what_it_leaves_unwritten_is_silence_and_any_other_result_stops) {
  prepare(SLUICE_PERFORMANCE_LOW_LATENCY);
  rig.config.on_data = do_nothing;
  rig.config.format = SLUICE_SAMPLE_U8;
  rig_start(&rig);
  play(512);
  assert_equal(played(0, 0), 0.5);
  assert_silence(1, 512);
  assert_equal(rig.calls, 2);
  assert_state(rig, STOPPED);
  rig_destroy(&rig);
}

TEST(a_requested_stop_or_pause_ends_the_callbacks_without_a_click) {
  for (int index = 0; index < 2 * COUNT_OF(MODES); index++) {
    bool pauses = index % 2;
    prepare(MODES[index / 2]);
    rig.config.buffer_capacity_frames = 2000;
    rig_start(&rig);
    play(5000);
    int calls = rig.calls;
    assert_ok(pauses ? sluice_stream_request_pause(rig.stream) : sluice_stream_request_stop(rig.stream));
    play(3000);
    assert_equal(sluice_stream_get_state(rig.stream), pauses ? SLUICE_STREAM_PAUSED : SLUICE_STREAM_STOPPED);
    assert_equal(rig.calls, calls);
    assert_counter(0, pauses ? 5000 : (int32_t)rig.frames, 0);
    assert_smooth(1, 8000, 0.005);
    assert_silence(7500, 8000);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_destroy(&rig);
  }
}

static int32_t results[9];

static void misuse_own_stream(test_rig *own) {
  const int32_t made[] = {sluice_stream_request_start(own->stream),
                          sluice_stream_pause(own->stream, MS),
                          sluice_stream_request_flush(own->stream),
                          sluice_stream_request_stop(own->stream),
                          sluice_stream_release(own->stream),
                          sluice_stream_close(own->stream),
                          sluice_stream_stop(own->stream, MS),
                          sluice_stream_write(own->stream, own->samples, 1, 0),
                          sluice_stream_set_buffer_size(own->stream, 777)};
  memcpy(results, made, sizeof made);
}

TEST(it_may_resize_its_own_stream_but_make_no_request_of_it) {
  for (int index = 0; index < COUNT_OF(MODES); index++) {
    prepare(MODES[index]);
    rig.in_callback = misuse_own_stream;
    rig_start(&rig);
    play(1280);
    for (int call = 0; call < 8; call++) {
      assert_equal(results[call], SLUICE_ERROR_INVALID_STATE);
    }
    assert_equal(results[8], 777);
    assert_refused(rig_write(&rig, 1), SLUICE_ERROR_INVALID_STATE, "while its data callback runs");
    assert_counter(0, 1280, 0);
    rig_destroy(&rig);
  }
}

static void use_other_stream(test_rig *own) {
  sluice_stream *opened = NULL;
  results[0] = sluice_stream_open(&own->config, &opened);
  results[1] = sluice_stream_close(other.stream);
  results[2] = sluice_stream_write(other.stream, other.samples, 9000, 60000 * MS);
  results[3] = sluice_stream_start(other.stream, 60000 * MS);
  results[4] = sluice_stream_stop(other.stream, 60000 * MS);
}

TEST(on_the_audio_thread_it_may_control_other_streams_and_never_waits) {
  prepare(SLUICE_PERFORMANCE_LOW_LATENCY);
  rig.in_callback = use_other_stream;
  rig_init(&other, SLUICE_OUTPUT);
  rig_open(&other);
  rig_start(&rig);
  play(128);
  assert_equal(results[0], SLUICE_ERROR_INVALID_STATE);
  assert_equal(results[1], SLUICE_ERROR_INVALID_STATE);
  assert_equal(results[2], 4864);
  assert_ok(results[3]);
  assert_ok(results[4]);
  assert_equal(sluice_stream_get_frames_read(other.stream), 128);
  rig_destroy(&rig);
  rig_destroy(&other);
}

TEST(a_stream_with_a_callback_can_be_primed) {
  prepare(SLUICE_PERFORMANCE_LOW_LATENCY);
  rig_open(&rig);
  assert_equal(rig_write(&rig, 200), 200);
  rig_start(&rig);
  play(512);
  assert_counter(0, 512, 0);
  rig_destroy(&rig);
}

TEST(no_callback_runs_until_the_device_does) {
  prepare(SLUICE_PERFORMANCE_NONE);
  sluice_null_device_suspend();
  rig_start(&rig);
  play(256);
  assert_equal(rig.calls, 0);
  sluice_null_device_resume();
  play(256);
  assert_counter(0, 256, 0);
  rig_destroy(&rig);
}

static void destroy_own_stream(test_rig *own) {
  results[0] = sluice_stream_destroy(own->stream);
}

TEST(it_may_destroy_its_own_stream_and_is_not_called_again) {
  for (int index = 0; index < COUNT_OF(MODES); index++) {
    prepare(MODES[index]);
    rig.in_callback = destroy_own_stream;
    rig_start(&rig);
    play(512);
    assert_ok(results[0]);
    assert_equal(rig.calls, 1);
    assert_silence(0, 512);
    assert_equal(sluice_default_engine()->stream_count, 0);
  }
}

TEST(on_a_pthread_it_keeps_a_pollers_period_ahead_however_small_the_buffer) {
  prepare(SLUICE_PERFORMANCE_NONE);
  rig_start(&rig);
  sluice_stream_set_buffer_size(rig.stream, 1);
  play(0);
  assert_equal(rig.frames, 128 + 384);
  rig_destroy(&rig);
}

static void *request_stop(void *stream) {
  sluice_stream_request_stop(stream);
  return NULL;
}

static void have_another_thread_stop_it(test_rig *own) {
  pthread_t thread;
  pthread_create(&thread, NULL, request_stop, own->stream);
  pthread_join(thread, NULL);
}

TEST(the_frames_of_a_callback_that_a_stop_interrupts_are_played_too) {
  prepare(SLUICE_PERFORMANCE_NONE);
  rig.in_callback = have_another_thread_stop_it;
  rig_start(&rig);
  play(512);
  assert_counter(0, 128, 0);
  assert_equal(rig.calls, 1);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(with_low_latency_it_runs_on_the_audio_thread_and_no_frame_waits),
      cmocka_unit_test(with_low_latency_and_a_resampler_it_is_asked_for_just_enough),
      cmocka_unit_test(otherwise_it_runs_ahead_on_another_thread_up_to_the_buffer_size),
      cmocka_unit_test(power_saving_makes_few_large_callbacks),
      cmocka_unit_test(a_fixed_size_is_exact_in_every_mode),
      cmocka_unit_test(returning_stop_plays_those_frames_and_stops_until_the_next_start),
      cmocka_unit_test(what_it_leaves_unwritten_is_silence_and_any_other_result_stops),
      cmocka_unit_test(a_requested_stop_or_pause_ends_the_callbacks_without_a_click),
      cmocka_unit_test(it_may_resize_its_own_stream_but_make_no_request_of_it),
      cmocka_unit_test(on_the_audio_thread_it_may_control_other_streams_and_never_waits),
      cmocka_unit_test(a_stream_with_a_callback_can_be_primed),
      cmocka_unit_test(no_callback_runs_until_the_device_does),
      cmocka_unit_test(it_may_destroy_its_own_stream_and_is_not_called_again),
      cmocka_unit_test(on_a_pthread_it_keeps_a_pollers_period_ahead_however_small_the_buffer),
      cmocka_unit_test(the_frames_of_a_callback_that_a_stop_interrupts_are_played_too),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
