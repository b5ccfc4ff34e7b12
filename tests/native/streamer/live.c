/* Streamers on the default engine, beside the device and in its place. */
#include "base/system.h"
#include "streamer/cycle.h"
#include "support/spy.h"

#define LIVE sluice_default_engine()

static test_rig rig;
static spy first;
static spy second;

static void begin(void) {
  use_device(test_device());
  spy_init(&first);
  spy_init(&second);
  rig_init(&rig, SLUICE_OUTPUT);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_LOW_LATENCY);
  rig_start(&rig);
}

static void finish(void) {
  rig_destroy(&rig);
  assert_ok(use_spies(LIVE, true, NULL, NULL));
  assert_released(&first);
  assert_released(&second);
}

TEST(beside_the_device_each_gets_exactly_what_is_played_and_they_come_and_go_unheard) {
  begin();
  play(300);
  assert_ok(use_spies(LIVE, true, &first, NULL));
  play(1000);
  assert_ok(use_spies(LIVE, true, &second, &first));
  play(1000);
  assert_ok(use_spies(LIVE, true, &second, NULL));
  assert_released(&first);
  sluice_stream_request_pause(rig.stream);
  play(1000);

  assert_counter(0, 2300, 0);
  assert_equal(first.opens, 1);
  assert_equal(first.frames, 2000);
  assert_spied(&first, 0, 2000, 300);
  assert_equal(second.frames, 2000);
  for (int32_t index = 0; index < 4000; index++) {
    assert_equal(second.samples[index], played(1300 + index / 2, index % 2));
  }
  assert_memory_equal(&first.offer, (&(sluice_streamer_format){2, 32, 8, 48000, 3, SLUICE_SAMPLE_F32, 0, 0}),
                      sizeof first.offer);
  finish();
}

static void pick_telephone(sluice_streamer_format *format) {
  format->sample_format = SLUICE_SAMPLE_S24;
  format->frame_rate = 8000;
  format->channel_count = 1;
}

TEST(it_gets_the_format_that_it_picks_for_the_same_duration_whatever_it_leaves_stale) {
  begin();
  first.edit_format = pick_telephone;
  assert_ok(use_spies(LIVE, true, &first, NULL));
  play(6000);
  sluice_streamer_status status;
  assert_ok(sluice_engine_get_streamer_status(LIVE, &first.streamer, &status));
  assert_memory_equal(&status.format, (&(sluice_streamer_format){1, 24, 3, 8000, 4, SLUICE_SAMPLE_S24, 0, 0}),
                      sizeof status.format);
  finish();
  assert_equal(first.frames, 1000);
  assert_near(first.samples[500], (counter_at(3000, 0) + counter_at(3000, 1)) / 2, 1e-4);
  assert_equal(sluice_engine_get_streamer_status(LIVE, &first.streamer, &status),
               SLUICE_ERROR_INVALID_HANDLE);
}

static sluice_streamer_format choice;

static void pick_wish(sluice_streamer_format *format) {
  *format = choice;
}

TEST(any_other_choice_fails_the_output_with_a_reason_and_leaves_the_old_one) {
  static const struct {
    sluice_streamer_format choice;
    sluice_result code;
    const char *words;
  } CASES[] = {
      {{2, 32, 8, 48000, 3, 6, 0, 0}, SLUICE_ERROR_INVALID_FORMAT, "cannot be made: sample format 6"},
      {{2, 32, 8, 10, 3, SLUICE_SAMPLE_F32, 0, 0}, SLUICE_ERROR_INVALID_RATE, "sample rate 10"},
      {{0, 32, 8, 48000, 3, SLUICE_SAMPLE_F32, 0, 0}, SLUICE_ERROR_OUT_OF_RANGE, "channel count 0"},
      {{2, 16, 8, 48000, 3, SLUICE_SAMPLE_F32, 0, 0}, SLUICE_ERROR_INVALID_FORMAT, "16 bits per sample"},
      {{2, 32, 8, 48000, 0x30, SLUICE_SAMPLE_F32, 0, 0}, SLUICE_ERROR_INVALID_FORMAT, "speaker mask 0x30"}};
  begin();
  assert_ok(use_spies(LIVE, true, &first, NULL));
  second.edit_format = pick_wish;
  for (int index = 0; index < COUNT_OF(CASES); index++) {
    choice = CASES[index].choice;
    assert_refused(use_spies(LIVE, false, &second, NULL), CASES[index].code, CASES[index].words);
    assert_released(&second);
  }
  second.refuses = true;
  assert_refused(use_spies(LIVE, false, &second, NULL), SLUICE_ERROR_UNAVAILABLE,
                 "refused to open for raw f32, 2 ch");
  assert_refused(use_spies(LIVE, true, &first, &first), SLUICE_ERROR_ILLEGAL_ARGUMENT, "twice");
  second.streamer.close_stream = NULL;
  assert_refused(use_spies(LIVE, true, &second, NULL), SLUICE_ERROR_NULL, "five functions");
  play(500);
  assert_counter(0, 500, 0);
  assert_spied(&first, 0, 500, 0);
  finish();
}

TEST(it_is_closed_and_opened_again_with_the_engine_and_the_stream_loses_nothing) {
  begin();
  assert_ok(use_spies(LIVE, true, &first, NULL));
  play(5000);
  assert_ok(sluice_engine_stop(LIVE));
  assert_ok(sluice_engine_wait(LIVE, 0));
  assert_true(first.closes == 1 && first.references == 2);
  play(1000);
  assert_ok(sluice_engine_start(LIVE));
  assert_ok(sluice_engine_start(LIVE));
  play(1000);
  assert_true(first.opens == 2 && first.frames == 6000);
  assert_smooth(1, 7000, 0.001);
  assert_silence(5000 + FADE_LIMIT, 6000);
  assert_counter(6000 + FADE_LIMIT, 7000, 5000 + FADE_LIMIT);
  assert_refused(sluice_engine_destroy(LIVE), SLUICE_ERROR_INVALID_STATE, "default engine");
  finish();
}

TEST(the_sound_leaves_the_device_for_a_streamer_and_comes_back) {
  begin();
  assert_ok(use_spies(LIVE, true, &first, NULL));
  play(1000);
  assert_ok(use_spies(LIVE, false, &first, NULL));
  wait_until(first.frames > 3000);
  sluice_null_device_fail("gone");
  sluice_null_device_resume();
  play(1000);
  assert_silence(1000 + FADE_LIMIT, 2000);
  assert_refused(sluice_stream_open(&(sluice_stream_config){.direction = SLUICE_INPUT,
                                                            .performance_mode = SLUICE_PERFORMANCE_NONE},
                                    &(sluice_stream *){0}),
                 SLUICE_ERROR_ILLEGAL_ARGUMENT, "uses the device");

  assert_ok(use_spies(LIVE, true, NULL, NULL));
  assert_spied(&first, 0, first.frames, 0);
  play(1000);
  assert_counter(2000 + FADE_LIMIT, 3000, first.frames + FADE_LIMIT);
  assert_smooth(1, 3000, 0.01);
  finish();
}

TEST(its_format_outlasts_a_change_of_the_devices) {
  begin();
  assert_ok(use_spies(LIVE, true, &first, NULL));
  sluice_null_device_config device = test_device();
  device.sample_rate = 24000;
  use_device(device);
  play(2400);
  assert_in_range(first.frames, 4700, 4800);
  assert_near(first.samples[8000], counter_at(4000, 0), 1e-3);
  finish();
}

static _Atomic bool may_go_on;
static _Atomic sluice_result reentry;

static void write_slowly(void) {
  reentry = sluice_engine_stop(LIVE);
  while (!may_go_on) {
    sleep_ms(1);
  }
}

TEST(a_slow_one_loses_its_own_frames_counted_and_nothing_else_suffers) {
  begin();
  rig_destroy(&rig);
  sluice_null_device_config device = test_device();
  device.hand_driven = false;
  use_device(device);
  first.in_write = write_slowly;
  sluice_output output;
  sluice_output_init(&output);
  output.use_device = true;
  output.streamers[0] = &second.streamer;
  assert_ok(sluice_engine_set_output(LIVE, &output)); /* With the roomy default buffer. */
  assert_ok(use_spies(LIVE, true, &first, &second));
  rig.stop_at = 12800;
  rig_start(&rig);
  wait_until(sluice_stream_get_state(rig.stream) == SLUICE_STREAM_STOPPED);
  sluice_null_device_suspend();
  may_go_on = true;
  assert_ok(sluice_engine_stop(LIVE));

  int32_t start = 0;
  while (played(start, 0) == 0) {
    start++;
  }
  assert_counter(start, start + 12800, 0);
  sluice_streamer_status slow;
  sluice_streamer_status quick;
  sluice_engine_get_streamer_status(LIVE, &first.streamer, &slow);
  sluice_engine_get_streamer_status(LIVE, &second.streamer, &quick);
  assert_true(slow.frames_lost > 6000 && quick.frames_lost == 0);
  assert_in_range(first.frames + slow.frames_lost, 12800, second.frames);
  assert_equal(reentry, SLUICE_ERROR_INVALID_STATE);
  assert_ok(sluice_engine_start(LIVE));
  finish();
}

TEST(each_pace_has_its_period) {
  static const int64_t MILLISECONDS[] = {20, 0, 16, 25, 40, 20};
  for (int answer = 0; answer < COUNT_OF(MILLISECONDS); answer++) {
    assert_equal(sluice_pace_period_ns((sluice_pace)answer, 25600), MILLISECONDS[answer] * MS);
  }
}

/* Returns: its pace against real time, once that is above `least`. A busy machine can only make it late. */
static double measure_pace(sluice_pace answer, sluice_pace other_answer, double least) {
  sluice_engine *engine = NULL;
  assert_ok(sluice_engine_create(
      &(sluice_engine_config){.sample_rate = 192000, .channel_count = 1, .baking = false}, &engine));
  spy_init(&first);
  spy_init(&second);
  first.pace = answer;
  second.pace = other_answer;
  assert_ok(use_spies(engine, false, &first, &second));
  int64_t began_ns = sluice_now_ns();
  assert_ok(sluice_engine_start(engine));
  double pace = 0;
  wait_until(first.frames > 20000 &&
             (pace = first.frames / 192e-6, pace /= (double)(sluice_now_ns() - began_ns)) > least);
  assert_ok(sluice_engine_destroy(engine));
  assert_released(&first);
  return pace;
}

TEST(an_engine_with_no_device_keeps_the_slowest_pace_that_is_asked_for) {
  assert_true(measure_pace(SLUICE_PACE_NORMAL, SLUICE_PACE_CRITICAL, 0.9) <= 1);
  assert_true(measure_pace(SLUICE_PACE_MORE, SLUICE_PACE_MORE, 1.1) <= 1.26);
  assert_true(measure_pace(SLUICE_PACE_NORMAL, SLUICE_PACE_LESS, 0.7) <= 0.81);
  assert_true(measure_pace(SLUICE_PACE_MUCH_LESS, SLUICE_PACE_LESS, 0.4) <= 0.51);
  measure_pace(SLUICE_PACE_CRITICAL, SLUICE_PACE_CRITICAL, 2);
}

/* The stream may underrun only at the normal pace, so there can be no more silence than real time. */
TEST(the_critical_pace_does_not_outrun_a_stream_or_a_sink) {
  static test_client client;
  for (int is_sink = 0; is_sink <= 1; is_sink++) {
    begin();
    rig_destroy(&rig);
    rig_init(&rig, SLUICE_OUTPUT);
    client_init(&client);
    if (is_sink) {
      client_open(&client);
      play(0);
    } else {
      rig_start(&rig);
    }
    first.pace = SLUICE_PACE_CRITICAL;
    int64_t began_ns = sluice_now_ns();
    assert_ok(use_spies(LIVE, false, &first, NULL));
    sleep_ms(50);
    /* Goes back to the device while a stream still limits the speed of the engine. */
    assert_ok(use_spies(LIVE, true, NULL, NULL));
    assert_true(first.frames <= 5000 + (sluice_now_ns() - began_ns) * 2 * 48 / MS);
    finish();
    if (is_sink) {
      client_close(&client);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(beside_the_device_each_gets_exactly_what_is_played_and_they_come_and_go_unheard),
      cmocka_unit_test(it_gets_the_format_that_it_picks_for_the_same_duration_whatever_it_leaves_stale),
      cmocka_unit_test(any_other_choice_fails_the_output_with_a_reason_and_leaves_the_old_one),
      cmocka_unit_test(it_is_closed_and_opened_again_with_the_engine_and_the_stream_loses_nothing),
      cmocka_unit_test(the_sound_leaves_the_device_for_a_streamer_and_comes_back),
      cmocka_unit_test(its_format_outlasts_a_change_of_the_devices),
      cmocka_unit_test(a_slow_one_loses_its_own_frames_counted_and_nothing_else_suffers),
      cmocka_unit_test(each_pace_has_its_period),
      cmocka_unit_test(an_engine_with_no_device_keeps_the_slowest_pace_that_is_asked_for),
      cmocka_unit_test(the_critical_pace_does_not_outrun_a_stream_or_a_sink),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
