/* The limiter in an engine. tests/native/dsp/limiter.c has its own rules. */
#include "support/rig.h"

#define RATE 48000
#define FRAMES 24000

static sluice_stream *start_tone(double hz, double amplitude, int32_t channel_count, sluice_engine *engine) {
  static float frames[FRAMES * 6];
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    float sample = (float)(amplitude * tone_at(hz / RATE, frame));
    for (int32_t channel = 0; channel < channel_count; channel++) {
      frames[frame * channel_count + channel] = sample;
    }
  }
  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.channel_count = channel_count;
  config.buffer_capacity_frames = FRAMES;
  config.engine = engine;
  assert_ok(sluice_stream_open(&config, &stream));
  assert_equal(sluice_stream_write(stream, frames, FRAMES, 0), FRAMES);
  assert_ok(sluice_stream_request_start(stream));
  return stream;
}

static int64_t limited_frames(void) {
  return sluice_engine_get_limited_frames(sluice_default_engine());
}

static void assert_clean_and_within_full_scale(double hz) {
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    assert_near(played(frame, 0), 0, 1);
    assert_equal(played(frame, 1), played(frame, 0));
  }
  tone_fit fit = played_tone(RATE / 10, FRAMES, 0, hz);
  assert_near(fit.amplitude, 0.95, 0.05);
  assert_near(fit.phase, 0, 1e-6); /* There is no delay. */
  assert_true(decibels(fit.residual) < -100);
}

TEST(two_loud_streams_are_limited_at_any_block_size) {
  for (const int32_t *block = (const int32_t[]){37, 128, 4096, 0}; *block != 0; block++) {
    sluice_null_device_config device = test_device();
    device.block_frames = *block;
    use_device(device);
    int64_t before = limited_frames();
    sluice_stream *streams[] = {start_tone(40, 0.8, 2, NULL), start_tone(40, 0.9, 1, NULL)};
    play(FRAMES + *block);
    assert_clean_and_within_full_scale(40);
    assert_near(limited_frames() - before, frames_played() - 121, 1); /* The first peak is reached there. */
    assert_ok(sluice_stream_destroy(streams[0]));
    assert_ok(sluice_stream_destroy(streams[1]));
  }
}

TEST(surround_on_stereo_is_limited_unless_that_is_switched_off) {
  for (int is_on = 0; is_on <= 1; is_on++) {
    use_device(test_device());
    assert_ok(sluice_engine_set_limiter(sluice_default_engine(), is_on));
    int64_t before = limited_frames();
    sluice_stream *stream = start_tone(1000, 0.5, 6, NULL);
    play(FRAMES + 128);
    if (is_on) {
      assert_clean_and_within_full_scale(1000);
    } else {
      assert_near(played(12, 0), 0.5 + sqrt(0.5), 1e-6);
    }
    assert_equal(limited_frames() > before, is_on);
    assert_ok(sluice_stream_destroy(stream));
  }
  assert_refused(sluice_engine_set_limiter(NULL, true), SLUICE_ERROR_NULL, "engine");
  assert_refused(sluice_engine_get_limited_frames(NULL), SLUICE_ERROR_NULL, "engine");
}

TEST(a_fade_out_over_a_new_sound_is_shaved_and_the_new_sound_is_not_turned_down) {
  use_device(test_device());
  sluice_stream *old = start_tone(48000.0 / 508, 1, 2, NULL); /* It is at its peak when the block ends. */
  play(128);
  sluice_stream *next = start_tone(1000, 1, 2, NULL);
  assert_ok(sluice_stream_destroy(old));
  play(1024);
  assert_near(played(128 + 12, 0), 1, 1e-6);
  for (int32_t frame = FADE_LIMIT; frame < 1024; frame++) {
    assert_equal(played(128 + frame, 0), (float)tone_at(1000.0 / RATE, frame));
  }
  assert_ok(sluice_stream_destroy(next));
}

TEST(a_bake_is_limited_only_on_request) {
  static float baked[2 * FRAMES];
  for (int is_on = 0; is_on <= 1; is_on++) {
    sluice_engine *engine = NULL;
    sluice_engine_config config = {.sample_rate = RATE, .channel_count = 2, .baking = true};
    assert_ok(sluice_engine_create(&config, &engine));
    assert_ok(is_on ? sluice_engine_set_limiter(engine, true) : SLUICE_OK);
    sluice_output output;
    sluice_output_init(&output);
    output.streamers[0] = sluice_memory_streamer_create(NULL);
    assert_ok(sluice_engine_set_output(engine, &output));
    sluice_stream *stream = start_tone(1000, 2, 2, engine);
    assert_ok(sluice_stream_request_stop(stream));
    assert_ok(sluice_engine_bake(engine, SLUICE_DEFAULT_TIMEOUT_NS));
    assert_equal(sluice_memory_streamer_read(output.streamers[0], baked, FRAMES), FRAMES);
    assert_near(tone_measure(baked, 2, RATE / 10, FRAMES, 1000.0 / RATE).amplitude, is_on ? 0.91 : 2, 1e-4);
    assert_equal(sluice_engine_get_limited_frames(engine) > 0, is_on);
    assert_ok(sluice_stream_destroy(stream));
    assert_ok(sluice_engine_destroy(engine));
    sluice_streamer_release(output.streamers[0]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(two_loud_streams_are_limited_at_any_block_size),
      cmocka_unit_test(surround_on_stereo_is_limited_unless_that_is_switched_off),
      cmocka_unit_test(a_fade_out_over_a_new_sound_is_shaved_and_the_new_sound_is_not_turned_down),
      cmocka_unit_test(a_bake_is_limited_only_on_request),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
