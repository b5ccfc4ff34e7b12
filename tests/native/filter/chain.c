/* What filters and chains make of the samples and the times. */
#include <pthread.h>

#include "support/collector.h"
#include "support/late_filter.h"

static const sluice_audio_format AS_IT_COMES = {0};
static collector out;

/* Mono floats: `frame_count` frames of a tone at `hz`, from the time `start`. They last until the next call.
 */
static sluice_chunk tone_chunk(int32_t rate, double hz, double start, int32_t frame_count) {
  static float samples[48000];
  for (int32_t frame = 0; frame < frame_count; frame++) {
    samples[frame] = (float)(0.5 * tone_at(hz / rate, start * rate + frame));
  }
  return (sluice_chunk){.format = sluice_raw_format(SLUICE_SAMPLE_F32, rate, 1),
                        .data = samples,
                        .size = (size_t)frame_count * sizeof(float)};
}

static void assert_tone(int32_t first, int32_t end, double hz) {
  tone_fit fit = tone_measure(out.samples, out.format.channel_count, first, end, hz / out.format.sample_rate);
  assert_near(decibels(fit.amplitude / 0.5), 0, 0.1);
  assert_near(fit.phase, 0, 1e-3);
  assert_true(decibels(fit.residual / 0.5) < -90);
}

TEST(bytes_cut_anywhere_become_the_same_frames_in_any_format) {
  static const sluice_sample_format FORMATS[] = {SLUICE_SAMPLE_S16, SLUICE_SAMPLE_S24, SLUICE_SAMPLE_S32,
                                                 SLUICE_SAMPLE_F32};
  for (int index = 0; index < 20; index++) {
    rng random = rng_create(index);
    int32_t channels = rng_between(&random, 1, SLUICE_MAX_CHANNELS);
    sluice_chunk whole = counter_chunk(sluice_raw_format(FORMATS[index % 4], 8000, channels), 0, 1500);
    sluice_filter *filter =
        index < 16 ? sluice_raw_filter_create(FORMATS[index / 4]) : sluice_linear_filter_create();
    collector_init(&out);
    feed_raw(filter, whole.format, whole.data, whole.size, &random, &out);
    assert_equal(out.frames, 1500);
    for (int32_t sample = 0; sample < 1500 * channels; sample++) {
      assert_equal(out.samples[sample], counter_at(sample / channels, sample % channels));
    }
    sluice_filter_destroy(filter);
  }
}

TEST(a_new_rate_has_the_inputs_duration_and_no_delay) {
  static const int32_t RATES[][2] = {{44100, 48000}, {48000, 8000}, {8000, 47999}, {22050, 22050}};
  for (int index = 0; index < COUNT_OF(RATES); index++) {
    rng random = rng_create(index);
    int32_t count = rng_between(&random, 6000, 9000);
    sluice_chunk tone = tone_chunk(RATES[index][0], 997, 0, count);
    sluice_filter *chain = chain_of(sluice_linear_format(RATES[index][1], 2), NULL, NULL);
    collector_init(&out);
    feed_raw(chain, tone.format, tone.data, tone.size, &random, &out);
    assert_equal(out.frames, ceil((double)count * RATES[index][1] / RATES[index][0]));
    assert_tone(300, out.frames - 300, 997);
    sluice_filter_destroy(chain);
  }
}

TEST(the_gain_works_in_place_and_ramps) {
  float left[400];
  float right[400];
  for (int frame = 0; frame < 400; frame++) {
    left[frame] = right[frame] = 1;
  }
  sluice_filter *filter = sluice_gain_filter_create(2);
  sluice_chunk chunk = {.format = sluice_linear_format(48000, 2), .planes = {left, right}, .size = 100};
  collector_init(&out);
  feed_chunk(filter, chunk, &out);
  assert_ok(sluice_gain_filter_set(filter, 0.5));
  feed_chunk(filter, (sluice_chunk){.format = chunk.format, .planes = {left + 100, right + 100}, .size = 300},
             &out);
  assert_true(left[0] == 2 && left[99] == 2 && left[100 + FADE_LIMIT] == 0.5F);
  for (int frame = 1; frame < 400; frame++) {
    assert_true(left[frame - 1] - left[frame] < 0.01 && right[frame] == left[frame]);
  }
  sluice_filter_destroy(filter);
}

TEST(a_time_belongs_to_the_first_whole_frame_in_or_after_its_chunk) {
  char bytes[16] = {0};
  sluice_audio_format format = sluice_raw_format(SLUICE_SAMPLE_S16, 8000, 2);
  sluice_filter *filter = sluice_linear_filter_create();
  collector_init(&out);
  feed_chunk(filter, (sluice_chunk){.format = format, .has_time = true, .time = 5}, &out);
  feed_chunk(filter, (sluice_chunk){.format = format, .data = bytes, .size = 5}, &out);
  feed_chunk(filter, (sluice_chunk){.format = format, .data = bytes, .size = 1, .has_time = true, .time = 9},
             &out);
  feed_chunk(filter, (sluice_chunk){.format = format, .data = bytes, .size = 14}, &out);
  assert_equal(out.time_count, 2);
  assert_true(out.times[0].frame == 0 && out.times[0].seconds == 5 && out.times[1].frame == 2 &&
              out.times[1].seconds == 9);
  sluice_filter_destroy(filter);
}

TEST(each_time_comes_through_delays_once_and_in_source_time) {
  static const double SPEEDS[] = {1, 0.5, 3};
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    sluice_filter *chain =
        chain_of(sluice_linear_format(44100, 1), sluice_stretch_filter_create(SPEEDS[index]), NULL);
    collector_init(&out);
    for (int count = 0; count < 400; count++) {
      sluice_chunk chunk = tone_chunk(48000, 440, 0, 48);
      chunk.has_time = true;
      chunk.time = 7 + count / 1000.0;
      chunk.end_of_stream = count == 399;
      feed_chunk(chain, chunk, &out);
    }
    assert_equal(out.time_count, 400);
    for (int count = 0; count < 400; count++) {
      assert_near(out.times[count].seconds, 7 + count / 1000.0, 2e-4);
      assert_near(out.times[count].seconds, 7 + SPEEDS[index] * out.times[count].frame / 44100, 1e-4);
    }
    sluice_filter_destroy(chain);
  }
}

TEST(a_chain_converts_for_a_filter_that_accepts_one_format_and_then_to_its_own_output) {
  sluice_filter *restricted = late_filter_create((late_options){.only_rate = 16000, .only_channels = 2});
  sluice_filter *chain =
      chain_of((sluice_audio_format){.sample_format = SLUICE_SAMPLE_S24}, restricted, NULL);
  sluice_chunk tone = tone_chunk(48000, 997, 0, 24000);
  tone.end_of_stream = true;
  collector_init(&out);
  feed_chunk(chain, tone, &out);
  assert_true(sluice_format_equals(out.format, sluice_raw_format(SLUICE_SAMPLE_S24, 16000, 2)));
  assert_equal(out.frames, 8000);
  assert_tone(100, 7900, 997);
  sluice_filter_destroy(chain);
}

TEST(an_unusual_rate_is_found_only_if_the_filter_has_been_set_to_it) {
  sluice_filter *restricted = late_filter_create((late_options){.only_rate = 12345});
  sluice_filter *chain = chain_of(AS_IT_COMES, sluice_gain_filter_create(1), restricted);
  sluice_chunk tone = tone_chunk(48000, 997, 0, 48000);
  tone.end_of_stream = true;
  assert_refused(sluice_sink_process(&chain->sink, &tone), SLUICE_ERROR_INVALID_FORMAT,
                 "filter 2 of the chain accepts nothing that linear f32, 1 ch, 48000 Hz");
  assert_ok(sluice_sink_set_input(&restricted->sink, sluice_linear_format(12345, 1)));
  collector_init(&out);
  feed_chunk(chain, tone, &out);
  assert_equal(out.frames, 12345);
  sluice_filter_destroy(chain);
}

TEST(with_an_end_of_stream_first_a_format_change_loses_no_frame_and_leaves_no_gap) {
  static const int32_t RATES[] = {44100, 48000, 8000};
  for (int ends = 1; ends >= 0; ends--) {
    sluice_filter *chain =
        chain_of(sluice_linear_format(48000, 2), late_filter_create((late_options){0}), NULL);
    collector_init(&out);
    for (int part = 0; part < COUNT_OF(RATES); part++) {
      sluice_chunk tone = tone_chunk(RATES[part], 100, part / 10.0, RATES[part] / 10);
      tone.end_of_stream = ends || part == 2;
      assert_ok(sluice_sink_process(&chain->sink, &tone));
      assert_ok(sluice_transfer_gapless(&chain->source, &out.sink));
    }
    assert_equal(out.frames == 14400, ends);
    assert_equal(out.ends, ends ? 3 : 1);
    for (int32_t frame = 0; ends && frame < out.frames; frame++) {
      assert_near(out.samples[(ptrdiff_t)2 * frame], 0.5 * tone_at(100.0 / 48000, frame), 0.01);
    }
    sluice_filter_destroy(chain);
  }
}

static _Atomic bool is_over;

static void *ask_questions(void *argument) {
  sluice_filter *chain = argument;
  while (!is_over) {
    (void)sluice_source_is_empty(&chain->source);
    (void)sluice_source_get_output(&chain->source);
    (void)sluice_sink_query_input(&chain->sink, sluice_sink_get_input(&chain->sink));
  }
  return NULL;
}

/* Meanwhile another thread makes the calls that any thread may, so that ThreadSanitizer can check them. */
TEST(it_rebuilds_behind_a_filter_whose_output_follows_its_data_and_gives_the_format_that_it_announced) {
  sluice_filter *chain = chain_of(AS_IT_COMES, sluice_gain_filter_create(1),
                                  late_filter_create((late_options){.rate_is_in_data = true}));
  assert_ok(sluice_chain_append(chain, sluice_gain_filter_create(2)));
  assert_ok(sluice_sink_set_input(&chain->sink, sluice_linear_format(48000, 1)));
  assert_true(chain->output_depends_on_data &&
              !sluice_format_is_known(sluice_source_get_output(&chain->source)));
  pthread_t thread;
  pthread_create(&thread, NULL, ask_questions, chain);
  collector_init(&out);
  for (int count = 0; count < 60; count++) {
    float sample = (float)(8000 + count - count % 3) * 0x1p-20F;
    sluice_chunk chunk = {.format = sluice_linear_format(48000, 1),
                          .planes = {&sample},
                          .size = 1,
                          .end_of_stream = count == 59};
    assert_ok(sluice_sink_process(&chain->sink, &chunk));
    while (!sluice_source_is_empty(&chain->source)) {
      sluice_audio_format promised = sluice_source_get_output(&chain->source);
      assert_ok(sluice_source_get_chunk(&chain->source, &chunk));
      assert_true(sluice_format_equals(chunk.format, promised));
      assert_true(chunk.size == 0 || chunk.planes[0][0] * 0x1p19F == (float)chunk.format.sample_rate);
      sluice_sink_process(&out.sink, &chunk);
    }
  }
  assert_equal(out.frames, 60);
  is_over = true;
  pthread_join(thread, NULL);
  sluice_filter_destroy(chain);
}

TEST(a_time_that_falls_between_output_frames_is_moved_on_to_the_next) {
  sluice_filter *chain = chain_of(sluice_linear_format(8000, 1), NULL, NULL);
  collector_init(&out);
  feed_chunk(chain, tone_chunk(48000, 440, 0, 601), &out);
  sluice_chunk chunk = tone_chunk(48000, 440, 0, 600);
  chunk.has_time = chunk.end_of_stream = true;
  feed_chunk(chain, chunk, &out);
  assert_equal(out.times[0].frame, 101);
  assert_near(out.times[0].seconds, 5.0 / 48000, 1e-9);
  sluice_filter_destroy(chain);
}

TEST(a_stream_is_stretched_the_same_whatever_speed_the_last_one_had) {
  static collector fresh;
  sluice_filter *stretch = sluice_stretch_filter_create(0.5);
  sluice_filter *chain = chain_of(AS_IT_COMES, stretch, NULL);
  sluice_chunk chunk = tone_chunk(8000, 310, 0, 400);
  chunk.end_of_stream = true;
  collector_init(&fresh);
  feed_chunk(chain, chunk, &fresh);
  assert_ok(sluice_stretch_filter_set(stretch, 2));
  collector_init(&out);
  feed_chunk(chain, chunk, &out);

  assert_ok(sluice_stretch_filter_set(stretch, 0.5));
  collector_init(&out);
  feed_chunk(chain, chunk, &out);
  assert_equal(out.frames, 800);
  assert_memory_equal(out.samples, fresh.samples, sizeof(float[800]));
  sluice_filter_destroy(chain);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(bytes_cut_anywhere_become_the_same_frames_in_any_format),
      cmocka_unit_test(a_new_rate_has_the_inputs_duration_and_no_delay),
      cmocka_unit_test(the_gain_works_in_place_and_ramps),
      cmocka_unit_test(a_time_belongs_to_the_first_whole_frame_in_or_after_its_chunk),
      cmocka_unit_test(each_time_comes_through_delays_once_and_in_source_time),
      cmocka_unit_test(a_chain_converts_for_a_filter_that_accepts_one_format_and_then_to_its_own_output),
      cmocka_unit_test(an_unusual_rate_is_found_only_if_the_filter_has_been_set_to_it),
      cmocka_unit_test(with_an_end_of_stream_first_a_format_change_loses_no_frame_and_leaves_no_gap),
      cmocka_unit_test(
          it_rebuilds_behind_a_filter_whose_output_follows_its_data_and_gives_the_format_that_it_announced),
      cmocka_unit_test(a_time_that_falls_between_output_frames_is_moved_on_to_the_next),
      cmocka_unit_test(a_stream_is_stretched_the_same_whatever_speed_the_last_one_had),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
