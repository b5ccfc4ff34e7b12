/* Dither and clipping, in each place where floats become integers. */
#include "support/collector.h"

#define RATE 48000
#define FRAMES RATE
#define FREQUENCY (1000.0 / RATE)
#define TONE_STEPS 1.3 /* The tone's amplitude, in steps of the integer format. */

static float input[2 * FRAMES];
static collector output;

typedef struct setting {
  sluice_sample_format format;
  sluice_dither dither;
  uint32_t seed;
} setting;

/* Each route turns `input` into integers, and leaves those in `output.samples`. It returns what it clipped.
 */
typedef sluice_clipping (*route)(setting to);

static sluice_audio_format stereo(sluice_sample_format format) {
  return sluice_raw_format(format, RATE, 2);
}

static sluice_clipping by_filter(sluice_filter *filter) {
  static rng splitter;
  splitter = splitter.state == 0 ? rng_create(0) : splitter; /* Each run is cut differently. */
  collector_init(&output);
  feed_raw(filter, stereo(SLUICE_SAMPLE_F32), input, sizeof input, &splitter, &output);
  sluice_clipping clipping;
  sluice_clipping again;
  assert_ok(sluice_filter_take_clipping(filter, &clipping));
  assert_ok(sluice_filter_take_clipping(filter, &again));
  assert_equal(again.sample_count, 0);
  sluice_filter_destroy(filter);
  return clipping;
}

static sluice_clipping by_raw_filter(setting to) {
  sluice_filter *filter = sluice_raw_filter_create(to.format);
  assert_ok(sluice_raw_filter_set_dither(filter, to.dither, to.seed));
  return by_filter(filter);
}

static sluice_clipping by_chain(setting to) {
  return by_filter(
      sluice_chain_create(&(sluice_chain_config){stereo(to.format), SLUICE_QUALITY_LOW, to.dither, to.seed}));
}

static void keep(sluice_sample_format format, const void *frames) {
  assert_ok(sluice_convert_samples(format, frames, SLUICE_SAMPLE_F32, output.samples, 2 * FRAMES));
}

static sluice_clipping by_bake(setting to) {
  static float frames[2 * FRAMES];
  sluice_engine *engine = NULL;
  assert_ok(sluice_engine_create(
      &(sluice_engine_config){.sample_rate = RATE, .channel_count = 2, .baking = true}, &engine));
  sluice_streamer *memory = sluice_memory_streamer_create(
      &(sluice_streamer_config){.sample_format = to.format, .dither = to.dither, .dither_seed = to.seed});
  sluice_output outputs;
  sluice_output_init(&outputs);
  outputs.streamers[0] = memory;
  assert_ok(sluice_engine_set_output(engine, &outputs));
  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.engine = engine;
  config.buffer_capacity_frames = FRAMES;
  assert_ok(sluice_stream_open(&config, &stream));
  assert_equal(sluice_stream_write(stream, input, FRAMES, 0), FRAMES);
  assert_ok(sluice_stream_request_start(stream));
  assert_ok(sluice_stream_request_stop(stream));
  assert_ok(sluice_engine_bake(engine, SLUICE_DEFAULT_TIMEOUT_NS));
  assert_equal(sluice_memory_streamer_read(memory, frames, FRAMES), FRAMES);
  keep(to.format, frames);

  sluice_streamer_report report;
  sluice_streamer_status status;
  assert_ok(sluice_streamer_get_report(memory, &report));
  assert_ok(sluice_engine_get_streamer_status(engine, memory, &status));
  assert_equal(status.clipping.sample_count, report.clipping.sample_count);
  assert_equal(status.clipping.peak, report.clipping.peak);
  assert_ok(sluice_stream_destroy(stream));
  assert_ok(sluice_engine_destroy(engine));
  sluice_streamer_release(memory);
  return report.clipping;
}

static sluice_stream *open_on_device(setting to, sluice_direction direction) {
  use_device(test_device());
  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.direction = direction;
  config.format = to.format;
  config.dither = to.dither;
  config.dither_seed = to.seed;
  config.buffer_capacity_frames = 2 * FRAMES;
  assert_ok(sluice_stream_open(&config, &stream));
  assert_ok(sluice_stream_request_start(stream));
  return stream;
}

static sluice_clipping by_input_stream(setting to) {
  static float frames[2 * FRAMES];
  sluice_stream *stream = open_on_device(to, SLUICE_INPUT);
  assert_equal(sluice_null_device_feed(input, FRAMES), FRAMES);
  play(FRAMES);
  assert_equal(sluice_stream_read(stream, frames, FRAMES, 0), FRAMES);
  keep(to.format, frames);
  assert_ok(sluice_stream_destroy(stream));
  return (sluice_clipping){0};
}

static sluice_clipping by_stream_sink(setting to) {
  sluice_stream *stream = open_on_device(to, SLUICE_OUTPUT);
  sluice_sink *sink = sluice_stream_sink_create(stream);
  assert_ok(sluice_sink_process(
      sink, &(sluice_chunk){.format = stereo(SLUICE_SAMPLE_F32), .data = input, .size = sizeof input}));
  play(FRAMES);
  assert_equal(sluice_null_device_read(output.samples, FRAMES), FRAMES);
  sluice_sink_destroy(sink);
  assert_ok(sluice_stream_destroy(stream));
  return (sluice_clipping){0};
}

static const route ROUTES[] = {by_raw_filter, by_chain, by_bake, by_input_stream, by_stream_sink};
#define COUNTING_ROUTES 3 /* The first so many. */

static double make_quiet_tone(sluice_sample_format format) {
  double step = format == SLUICE_SAMPLE_U8 ? 0x1p-7 : 0x1p-15;
  for (ptrdiff_t frame = 0; frame < FRAMES; frame++) {
    input[2 * frame] = input[2 * frame + 1] = (float)(TONE_STEPS * step * tone_at(FREQUENCY, (double)frame));
  }
  return step;
}

static double loudest_harmonic(void) {
  double loudest = 0;
  for (int harmonic = 2; harmonic <= 7; harmonic++) {
    loudest = fmax(loudest, tone_measure(output.samples, 2, 0, FRAMES, harmonic * FREQUENCY).amplitude);
  }
  return loudest;
}

/* Returns: the mean product of the error with the error `lag` samples later, over the frames of every
 * `stride`th sample from `first` on. */
static double error_covariance(int32_t first, int32_t stride, int32_t lag) {
  double sum = 0;
  int32_t count = 0;
  for (int32_t index = first; index + lag < 2 * FRAMES; index += stride, count++) {
    sum +=
        ((double)output.samples[index] - input[index]) * (output.samples[index + lag] - input[index + lag]);
  }
  return sum / count;
}

TEST(dither_turns_a_quiet_tones_harmonics_into_white_noise_of_half_a_step) {
  for (const sluice_sample_format *format =
           (const sluice_sample_format[]){SLUICE_SAMPLE_S16, SLUICE_SAMPLE_U8, 0};
       *format != 0; format++) {
    double step = make_quiet_tone(*format);
    by_chain((setting){*format, SLUICE_DITHER_NONE, 0});
    assert_true(loudest_harmonic() > 0.1 * step);
    by_chain((setting){*format, SLUICE_DITHER_TPDF, 0});
    assert_true(loudest_harmonic() < 0.012 * step); /* The noise alone gives about 0.005 at any pitch. */
    assert_near(tone_measure(output.samples, 2, 0, FRAMES, FREQUENCY).amplitude / step, TONE_STEPS, 0.012);
    double power = step * step / 4;
    assert_near(error_covariance(0, 1, 0) / power, 1, 0.02);
    assert_near(error_covariance(0, 2, 1) / power, 0, 0.02); /* Between the channels. */
    assert_near(error_covariance(0, 2, 2) / power, 0, 0.02); /* Between frames. */
    /* At the tone's zero crossings, rectangular dither would leave no error, or less. */
    assert_near(error_covariance(0, 48, 0) / power, 1, 0.15);
  }
}

TEST(every_route_gives_the_same_noise_for_a_seed_and_none_by_default) {
  static float expected[3][2 * FRAMES];
  static const setting SETTINGS[] = {{SLUICE_SAMPLE_S16, SLUICE_DITHER_NONE, 0},
                                     {SLUICE_SAMPLE_S16, SLUICE_DITHER_TPDF, 0},
                                     {SLUICE_SAMPLE_S16, SLUICE_DITHER_TPDF, 7}};
  make_quiet_tone(SLUICE_SAMPLE_S16);
  for (int index = 0; index < COUNT_OF(SETTINGS); index++) {
    by_chain(SETTINGS[index]);
    memcpy(expected[index], output.samples, sizeof input);
    for (int number = 0; number < COUNT_OF(ROUTES); number++) {
      memset(output.samples, 0, sizeof input);
      ROUTES[number](SETTINGS[index]);
      for (int32_t sample = 0; sample < 2 * FRAMES; sample++) {
        assert_that(output.samples[sample] == expected[index][sample], "route %d differs at sample %d",
                    number, (int)sample);
      }
    }
  }
  assert_memory_not_equal(expected[1], expected[2], sizeof input);
}

TEST(wider_formats_and_samples_that_lose_nothing_get_no_dither) {
  make_quiet_tone(SLUICE_SAMPLE_S16);
  by_chain((setting){SLUICE_SAMPLE_S24, SLUICE_DITHER_TPDF, 0});
  for (int32_t index = 0; index < 2 * FRAMES; index++) {
    assert_near(output.samples[index], input[index], 0x1p-24);
  }
  sluice_filter *filter = sluice_raw_filter_create(SLUICE_SAMPLE_S16);
  assert_ok(sluice_raw_filter_set_dither(filter, SLUICE_DITHER_TPDF, 0));
  uint8_t bytes[200];
  memset(bytes, 192, sizeof bytes);
  collector_init(&output);
  feed_chunk(filter, (sluice_chunk){.format = stereo(SLUICE_SAMPLE_U8), .data = bytes, .size = sizeof bytes},
             &output);
  for (int index = 0; index < COUNT_OF(bytes); index++) {
    assert_equal(output.samples[index], 0.5);
  }
  assert_refused(sluice_raw_filter_set_dither(filter, 2, 0), SLUICE_ERROR_ILLEGAL_ARGUMENT, "dither 2");
  sluice_filter_destroy(filter);
}

TEST(samples_beyond_full_scale_are_counted_when_they_become_integers) {
  memset(input, 0, sizeof input);
  memcpy(input, (float[]){1, -1, NAN, INFINITY, -2.5F}, 5 * sizeof(float));
  input[2 * FRAMES - 1] = 1.001F;
  for (int number = 0; number < COUNTING_ROUTES; number++) {
    sluice_clipping clipping = ROUTES[number]((setting){SLUICE_SAMPLE_S24, SLUICE_DITHER_NONE, 0});
    assert_equal(clipping.sample_count, 2);
    assert_equal(clipping.peak, 2.5);
    assert_equal(output.samples[4], -1);
    assert_equal(ROUTES[number]((setting){SLUICE_SAMPLE_F32, SLUICE_DITHER_NONE, 0}).sample_count, 0);
    assert_equal(output.samples[4], -2.5);
  }
  assert_refused(sluice_filter_take_clipping(NULL, &(sluice_clipping){0}), SLUICE_ERROR_INVALID_HANDLE,
                 "chain");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(dither_turns_a_quiet_tones_harmonics_into_white_noise_of_half_a_step),
      cmocka_unit_test(every_route_gives_the_same_noise_for_a_seed_and_none_by_default),
      cmocka_unit_test(wider_formats_and_samples_that_lose_nothing_get_no_dither),
      cmocka_unit_test(samples_beyond_full_scale_are_counted_when_they_become_integers),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
