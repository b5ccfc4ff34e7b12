/* Changes of format and ends of stream on the way into a bake, or into a streamer. */
#include <unistd.h>

#include "support/collector.h"
#include "support/spy.h"

#define STEREO(format) sluice_raw_format(SLUICE_SAMPLE_##format, 48000, 2)
#define HANG_SECONDS 60

static sluice_engine *engine;
static test_rig rig;
static spy file;
static sluice_sink *sink;

static void begin_bake(void) {
  use_device(test_device());
  assert_ok(sluice_engine_create(
      &(sluice_engine_config){.sample_rate = 48000, .channel_count = 2, .baking = true}, &engine));
  spy_init(&file);
  assert_ok(use_spies(engine, false, &file, NULL));
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.engine = engine;
  rig_start(&rig);
  assert_ok(sluice_engine_start(engine));
  sink = sluice_stream_sink_create(rig.stream);
}

static void finish_bake(void) {
  assert_ok(sluice_engine_wait(engine, INT64_MAX));
  sluice_sink_destroy(sink);
  rig_destroy(&rig);
  assert_ok(sluice_engine_destroy(engine));
  assert_released(&file);
}

static sluice_result give(sluice_audio_format format, int64_t first, int32_t frame_count, bool ends) {
  sluice_chunk chunk = counter_chunk(format, first, frame_count);
  chunk.end_of_stream = ends;
  return sluice_sink_process(sink, &chunk);
}

/* Half a second in `middle`, between two runs in the engine's own format. */
static void give_three_parts(sluice_audio_format middle) {
  assert_ok(give(STEREO(F32), 0, 30000, false));
  assert_ok(give(middle, 0, middle.sample_rate / 2, false));
  assert_ok(give(STEREO(F32), 100, 30000, true));
}

static void assert_three_parts(sluice_audio_format middle) {
  assert_true(file.opens == 1 && file.closes == 1);
  assert_equal(file.frames, 84000);
  assert_spied(&file, 0, 30000, 0);
  assert_near(file.samples[(ptrdiff_t)2 * (30000 + 1600)], counter_at(middle.sample_rate / 30, 0), 1e-4);
  assert_spied(&file, 54000, 84000, 100);
}

TEST(a_change_of_rate_channels_or_samples_in_mid_stream_loses_no_frame) {
  const sluice_audio_format middles[] = {sluice_raw_format(SLUICE_SAMPLE_F32, 44100, 2),
                                         sluice_raw_format(SLUICE_SAMPLE_F32, 48000, 1), STEREO(S16)};
  for (int index = 0; index < COUNT_OF(middles); index++) {
    begin_bake();
    give_three_parts(middles[index]);
    finish_bake();
    assert_three_parts(middles[index]);

    spy_init(&file);
    sink = sluice_streamer_sink_create(&file.streamer, SLUICE_QUALITY_MEDIUM);
    give_three_parts(middles[index]);
    sluice_sink_destroy(sink);
    assert_three_parts(middles[index]);
  }
}

TEST(setting_the_input_neither_ends_a_bake_nor_takes_back_what_it_was_given) {
  begin_bake();
  assert_ok(give(STEREO(F32), 0, 30000, false));
  assert_ok(sluice_sink_set_input(sink, STEREO(S16)));
  assert_ok(give(STEREO(S16), 30000, 30000, true));
  finish_bake();
  assert_true(file.opens == 1 && file.frames == 60000);
  assert_spied(&file, 0, 60000, 0);
}

TEST(a_stream_that_follows_an_end_of_stream_resumes_the_bake) {
  begin_bake();
  assert_ok(give(STEREO(F32), 0, 1000, true));
  wait_until(file.closes == 1);
  assert_ok(give(STEREO(S16), 1000, 60000, true));
  wait_until(file.closes == 2);
  assert_ok(give(STEREO(S24), 61000, 10, true));
  finish_bake();
  assert_equal(file.frames, 61010);
  assert_spied(&file, 0, 61010, 0);
}

TEST(a_bake_that_the_program_has_seen_end_stays_ended_and_the_sink_says_so) {
  begin_bake();
  assert_ok(give(STEREO(F32), 0, 1000, true));
  assert_ok(sluice_engine_wait(engine, INT64_MAX));
  assert_refused(give(STEREO(F32), 1000, 60000, true), SLUICE_ERROR_TIMEOUT, "the bake has ended");
  finish_bake();
  assert_true(file.opens == 1 && file.frames == 1000);
}

int main(void) {
  alarm(HANG_SECONDS);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_change_of_rate_channels_or_samples_in_mid_stream_loses_no_frame),
      cmocka_unit_test(setting_the_input_neither_ends_a_bake_nor_takes_back_what_it_was_given),
      cmocka_unit_test(a_stream_that_follows_an_end_of_stream_resumes_the_bake),
      cmocka_unit_test(a_bake_that_the_program_has_seen_end_stays_ended_and_the_sink_says_so),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
