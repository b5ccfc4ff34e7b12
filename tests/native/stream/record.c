/* Input streams. */
#include "device/endpoints.h"
#include "support/random.h"
#include "support/rig.h"

static test_rig rig;
static test_rig other;

static void prepare(void) {
  use_device(test_device());
  rig_init(&rig, SLUICE_INPUT);
}

TEST(any_split_of_reads_in_any_format_finds_the_signal_intact) {
  static const sluice_sample_format FORMATS[] = {SLUICE_SAMPLE_S16, SLUICE_SAMPLE_S24, SLUICE_SAMPLE_S32,
                                                 SLUICE_SAMPLE_F32};
  for (int index = 0; index < COUNT_OF(FORMATS); index++) {
    rng random = rng_create(index);
    prepare();
    rig.config.format = FORMATS[index];
    rig.config.buffer_capacity_frames = 640;
    rig_start(&rig);
    feed_counter(0, 8000);
    while (rig.frames < 6000) {
      play(rng_between(&random, 0, 640 - sluice_stream_get_available_frames(rig.stream)));
      rig_read(&rig, rng_block(&random, 900));
    }
    assert_recorded(&rig, 0, 6000, 0);
    assert_equal(sluice_stream_get_frames_read(rig.stream), rig.frames);
    assert_equal(sluice_stream_get_frames_written(rig.stream), frames_played());
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    assert_silence(0, frames_played());
    rig_destroy(&rig);
  }
}

TEST(a_tone_is_clean_at_any_rate) {
  static const int32_t RATES[] = {3000, 16000, 44100, 192000};
  for (int index = 0; index < COUNT_OF(RATES); index++) {
    sluice_null_device_config device = test_device();
    device.block_frames = 1000;
    device.input_channel_count = 1;
    use_device(device);
    rig_init(&rig, SLUICE_INPUT);
    rig.config.sample_rate = RATES[index];
    rig_start(&rig);
    for (int frame = 0; frame < 12000; frame++) {
      sluice_null_device_feed(&(float){(float)(0.5 * tone_at(1000.0 / 48000, frame))}, 1);
    }
    play(12000);
    /* The resampler holds back 48 frames of the lower rate. */
    assert_in_range(rig_read(&rig, RATES[index]), RATES[index] * (RATES[index] == 3000 ? 0.23 : 0.24),
                    RATES[index] / 4);
    for (int channel = 0; channel < 2; channel++) {
      tone_fit fit = tone_measure(rig.samples + channel, 2, RATES[index] / 20, (int32_t)rig.frames,
                                  1000.0 / RATES[index]);
      assert_near(decibels(fit.amplitude / 0.5), 0, 0.1);
      assert_near(fit.phase, 0, 1e-3);
      assert_true(decibels(fit.residual / 0.5) < -96);
    }
    rig_destroy(&rig);
  }
}

TEST(two_streams_hear_one_microphone_each_in_its_own_channels) {
  prepare();
  rig.config.channel_count = 1;
  rig_init(&other, SLUICE_INPUT);
  other.config.channel_count = 6;
  other.config.format = SLUICE_SAMPLE_U8;
  rig_start(&rig);
  rig_start(&other);
  sluice_null_device_feed((float[]){0.5F, -0.25F}, 1);
  play(1);
  assert_equal(rig_read(&rig, 9), 1);
  assert_equal(rig.samples[0], 0.125);
  uint8_t frame[6];
  assert_equal(sluice_stream_read(other.stream, frame, 1, 0), 1);
  assert_memory_equal(frame, ((uint8_t[]){192, 96, 128, 128, 128, 128}), sizeof frame);
  rig_destroy(&rig);
  rig_destroy(&other);
}

TEST(it_records_only_while_started_and_a_stop_keeps_what_is_unread) {
  prepare();
  rig_open(&rig);
  feed_counter(0, 2000);
  play(256);
  assert_equal(rig_read(&rig, 1), 0);
  rig_start(&rig);
  play(256);
  assert_ok(sluice_stream_stop(rig.stream, 60000 * MS));
  play(256);
  assert_equal(rig_read(&rig, 2000), 256);
  rig_start(&rig);
  play(256);
  assert_equal(rig_read(&rig, 2000), 256);
  assert_recorded(&rig, 0, 256, 256);
  assert_recorded(&rig, 256, 512, 768);
  assert_refused(rig_write(&rig, 1), SLUICE_ERROR_UNIMPLEMENTED, "cannot write to an input stream");
  assert_equal(sluice_stream_set_volume(rig.stream, 1), SLUICE_ERROR_UNIMPLEMENTED);
  rig_destroy(&rig);
}

TEST(each_overflow_is_one_overrun_and_keeps_the_oldest_frames) {
  prepare();
  rig.config.buffer_capacity_frames = 512;
  rig_start(&rig);
  assert_equal(sluice_stream_set_buffer_size(rig.stream, 128), 512);
  feed_counter(0, 4000);
  play(512);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  play(512);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 1);
  assert_equal(rig_read(&rig, 300), 300);
  play(1024);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 2);
  assert_equal(rig_read(&rig, 4000), 512);
  assert_recorded(&rig, 0, 512, 0);
  assert_recorded(&rig, 512, 812, 1024);
  rig_destroy(&rig);
}

TEST(callbacks_get_every_frame_in_each_mode_and_in_exact_sizes) {
  for (int index = 0; index < 6; index++) {
    prepare();
    rig_use_callback(&rig, (sluice_performance_mode)(SLUICE_PERFORMANCE_NONE + index / 2));
    rig.config.frames_per_callback = index % 2 * 417;
    rig_start(&rig);
    feed_counter(0, 20000);
    play(20000);
    assert_recorded(&rig, 0, (int32_t)rig.frames, 0);
    assert_true(rig.frames > 20000 - rig.largest);
    assert_true(index % 2 == 0 || (rig.smallest == 417 && rig.largest == 417));
    assert_equal(rig.was_on_audio_thread, rig.config.performance_mode == SLUICE_PERFORMANCE_LOW_LATENCY);
    assert_equal(rig_read(&rig, 1), SLUICE_ERROR_INVALID_STATE);
    rig_destroy(&rig);
  }
}

TEST(a_low_latency_callback_gets_its_block_at_once_and_may_stop) {
  prepare();
  rig_use_callback(&rig, SLUICE_PERFORMANCE_LOW_LATENCY);
  rig.stop_at = 200;
  rig_start(&rig);
  play(100);
  assert_equal(rig.frames, 100);
  play(1000);
  assert_equal(rig.frames, 228);
  assert_state(rig, STOPPED);
  rig_destroy(&rig);
}

TEST(a_wait_for_frames_is_cut_to_what_the_buffer_can_hold) {
  prepare();
  rig.config.buffer_capacity_frames = 512;
  rig_start(&rig);
  assert_equal(sluice_stream_wait_for_available_frames(rig.stream, 0, 0), 0);
  assert_equal(sluice_stream_wait_for_available_frames(rig.stream, -1, 0), SLUICE_ERROR_OUT_OF_RANGE);
  play(383);
  assert_refused(sluice_stream_wait_for_available_frames(rig.stream, 9000, 5 * MS), SLUICE_ERROR_TIMEOUT,
                 "383 of 384");
  play(1);
  assert_equal(sluice_stream_wait_for_available_frames(rig.stream, 9000, 5 * MS), 384);
  rig_destroy(&rig);
}

static void check_processing(const char *expected) {
  rig_open(&rig);
  sluice_endpoint_request asked = sluice_endpoints_get_requests().inputs[0].request;
  const sluice_stream_config *granted = sluice_stream_get_config(rig.stream);
  char found[] = {asked.echo_cancellation ? 'E' : '-', asked.noise_suppression ? 'N' : '-',
                  asked.gain_control ? 'G' : '-', 0};
  assert_string_equal(found, expected);
  assert_equal(granted->echo_cancellation, asked.echo_cancellation ? SLUICE_ON : SLUICE_OFF);
  rig_destroy(&rig);
}

TEST(presets_set_the_processing_and_switches_overrule_them) {
  static const struct {
    sluice_input_preset preset;
    const char *processing;
  } CASES[] = {{SLUICE_PRESET_GENERIC, "-NG"},           {SLUICE_PRESET_CAMCORDER, "--G"},
               {SLUICE_PRESET_VOICE_RECOGNITION, "---"}, {SLUICE_PRESET_UNPROCESSED, "---"},
               {SLUICE_PRESET_VOICE_PERFORMANCE, "---"}, {SLUICE_PRESET_VOICE_COMMUNICATION, "ENG"}};
  prepare();
  check_processing("---");
  for (int index = 0; index < COUNT_OF(CASES); index++) {
    rig.config.input_preset = CASES[index].preset;
    check_processing(CASES[index].processing);
  }
  rig.config.noise_suppression = SLUICE_OFF;
  check_processing("E-G");
}

TEST(streams_share_a_microphone_and_the_last_to_close_releases_it) {
  prepare();
  rig_init(&other, SLUICE_INPUT);
  rig_open(&rig);
  rig_open(&other);
  assert_equal(sluice_endpoints_get_requests().open_inputs, 1);
  sluice_stream_close(rig.stream);
  assert_equal(sluice_endpoints_get_requests().open_inputs, 1);
  sluice_stream_release(other.stream);
  assert_equal(sluice_endpoints_get_requests().open_inputs, 0);
  rig_destroy(&rig);
  rig_destroy(&other);
}

TEST(a_ninth_different_input_is_refused) {
  sluice_stream *streams[SLUICE_MAX_INPUTS];
  prepare();
  for (int index = 0; index < SLUICE_MAX_INPUTS; index++) {
    rig.config.channel_count = index + 1;
    assert_ok(sluice_stream_open(&rig.config, &streams[index]));
  }
  rig.config.channel_count = 32;
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_NO_FREE_HANDLES,
                 "8 different inputs");
  for (int index = 0; index < SLUICE_MAX_INPUTS; index++) {
    sluice_stream_destroy(streams[index]);
  }
}

TEST(a_denial_is_an_error) {
  sluice_null_device_config device = test_device();
  device.deny_input = true;
  use_device(device);
  rig_init(&rig, SLUICE_INPUT);
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_UNAVAILABLE,
                 "denies its microphone");
  assert_equal(sluice_endpoints_get_requests().open_inputs, 0);
}

TEST(a_restart_has_nothing_left_in_its_resampler) {
  prepare();
  rig.config.sample_rate = 44100;
  rig_start(&rig);
  feed_counter(20000, 256);
  play(256);
  sluice_stream_request_stop(rig.stream);
  rig_read(&rig, 1000);
  int64_t before = rig.frames;
  play(128);
  rig_start(&rig);
  play(256);
  assert_true(rig_read(&rig, 1000) > 100);
  assert_equal(rig.samples[2 * before], 0);
  rig_destroy(&rig);
}

TEST(a_status_update_for_an_earlier_microphone_on_the_same_port_is_ignored) {
  prepare();
  rig_open(&rig);
  uint32_t old_serial = sluice_endpoints_get_requests().inputs[0].serial;
  rig_destroy(&rig);
  rig_start(&rig);
  sluice_endpoints_report_input(0, old_serial, 0, &(sluice_error){SLUICE_ERROR_UNAVAILABLE, "late"});
  play(128);
  assert_equal(rig_read(&rig, 128), 128);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_split_of_reads_in_any_format_finds_the_signal_intact),
      cmocka_unit_test(a_tone_is_clean_at_any_rate),
      cmocka_unit_test(two_streams_hear_one_microphone_each_in_its_own_channels),
      cmocka_unit_test(it_records_only_while_started_and_a_stop_keeps_what_is_unread),
      cmocka_unit_test(each_overflow_is_one_overrun_and_keeps_the_oldest_frames),
      cmocka_unit_test(callbacks_get_every_frame_in_each_mode_and_in_exact_sizes),
      cmocka_unit_test(a_low_latency_callback_gets_its_block_at_once_and_may_stop),
      cmocka_unit_test(a_wait_for_frames_is_cut_to_what_the_buffer_can_hold),
      cmocka_unit_test(presets_set_the_processing_and_switches_overrule_them),
      cmocka_unit_test(streams_share_a_microphone_and_the_last_to_close_releases_it),
      cmocka_unit_test(a_ninth_different_input_is_refused),
      cmocka_unit_test(a_denial_is_an_error),
      cmocka_unit_test(a_restart_has_nothing_left_in_its_resampler),
      cmocka_unit_test(a_status_update_for_an_earlier_microphone_on_the_same_port_is_ignored),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
