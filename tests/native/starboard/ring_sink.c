/* What the ring sink offers beyond Starboard's functions. The other tests here reach it through those. */
#include "support/rig.h"

enum { FRAMES = 1000 };

static int consumed;

static void offer_the_rest(int *fill, int *offset, bool *is_playing, bool *has_ended, void *context) {
  (void)context;
  *fill = FRAMES - consumed;
  *offset = consumed % FRAMES;
  *is_playing = *has_ended = true;
}

static void consume(int frame_count, int64_t consumed_at_us, void *context) {
  (void)consumed_at_us, (void)context;
  consumed += frame_count;
}

static sluice_ring_sink_config describe_ring(void *const *buffers) {
  sluice_ring_sink_config config;
  sluice_ring_sink_config_init(&config);
  config.frame_buffers = buffers;
  config.frames_per_channel = FRAMES;
  config.update_source_status = offer_the_rest;
  config.consume_frames = consume;
  return config;
}

TEST(planar_rings_of_24_and_32_bits_are_heard_bit_for_bit) {
  static int32_t planes[2][FRAMES];
  void *buffers[] = {planes[0], planes[1]};
  sluice_ring_sink_config config = describe_ring(buffers);
  config.planar = true;
  for (config.format = SLUICE_SAMPLE_S24; config.format <= SLUICE_SAMPLE_S32; config.format++) {
    for (int channel = 0; channel < 2; channel++) {
      float samples[FRAMES];
      for (int frame = 0; frame < FRAMES; frame++) {
        samples[frame] = counter_at(frame, channel);
      }
      assert_ok(sluice_convert_samples(SLUICE_SAMPLE_F32, samples, config.format, planes[channel], FRAMES));
    }
    use_device(test_device());
    consumed = 0;
    sluice_ring_sink *sink = sluice_ring_sink_create(&config);
    play(2 * FRAMES);
    assert_counter(0, FRAMES, 0);
    assert_silence(FRAMES, 2 * FRAMES);
    assert_equal(consumed, FRAMES);
    sluice_ring_sink_destroy(sink);
  }
}

TEST(bad_input_is_refused_with_its_cause) {
  float ring[2 * FRAMES];
  void *buffers[] = {ring};
  sluice_ring_sink_config config = describe_ring(buffers);
  config.format = SLUICE_SAMPLE_UNSPECIFIED;
  assert_null(sluice_ring_sink_create(&config));
  assert_contains(sluice_last_error()->message, "sample format");
  assert_null(sluice_ring_sink_create(NULL));
  assert_contains(sluice_last_error()->message, "config");
  assert_refused(sluice_ring_sink_get_min_frames(1), SLUICE_ERROR_INVALID_RATE, "sample rate 1");
  assert_refused(sluice_ring_sink_set_paused(NULL, true), SLUICE_ERROR_INVALID_HANDLE, "null");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(planar_rings_of_24_and_32_bits_are_heard_bit_for_bit),
      cmocka_unit_test(bad_input_is_refused_with_its_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
