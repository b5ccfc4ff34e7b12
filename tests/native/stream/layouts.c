/* Speaker layouts, through streams, chains, engines and streamers. Each test sounds one channel at a time:
 * frame N of the input has LEVEL in channel N alone, so frame N of the output is that channel's row of the
 * matrix. */
#include <unistd.h>

#include "support/collector.h"

#define LEVEL 0.5F
#define H 0.70710678
#define SPEAKER_COUNT 26
#define ALL_SPEAKERS ((1U << SPEAKER_COUNT) - 1)

/* The manual's rules, worked out for each speaker in the order of the bits. */
static const struct {
  double stereo[2];
  double surround[8]; /* FL FR FC LFE BL BR SL SR */
} GAINS[SPEAKER_COUNT] = {
    {{1, 0}, {[0] = 1}},              /* FL */
    {{0, 1}, {[1] = 1}},              /* FR */
    {{H, H}, {[2] = 1}},              /* FC */
    {{0, 0}, {[3] = 1}},              /* LFE */
    {{H, 0}, {[4] = 1}},              /* BL */
    {{0, H}, {[5] = 1}},              /* BR */
    {{1, 0}, {[0] = 1}},              /* FLC */
    {{0, 1}, {[1] = 1}},              /* FRC */
    {{0.5, 0.5}, {[4] = H, [5] = H}}, /* BC */
    {{H, 0}, {[6] = 1}},              /* SL */
    {{0, H}, {[7] = 1}},              /* SR */
    {{0.5, 0.5}, {[6] = H, [7] = H}}, /* TC */
    {{1, 0}, {[0] = 1}},              /* TFL */
    {{H, H}, {[2] = 1}},              /* TFC */
    {{0, 1}, {[1] = 1}},              /* TFR */
    {{H, 0}, {[4] = 1}},              /* TBL */
    {{0.5, 0.5}, {[4] = H, [5] = H}}, /* TBC */
    {{0, H}, {[5] = 1}},              /* TBR */
    {{H, 0}, {[6] = 1}},              /* TSL */
    {{0, H}, {[7] = 1}},              /* TSR */
    {{1, 0}, {[0] = 1}},              /* BFL */
    {{H, H}, {[2] = 1}},              /* BFC */
    {{0, 1}, {[1] = 1}},              /* BFR */
    {{0, 0}, {[3] = 1}},              /* LFE2 */
    {{1, 0}, {[0] = H, [6] = H}},     /* FWL */
    {{0, 1}, {[1] = H, [7] = H}},     /* FWR */
};

static const uint32_t LAYOUTS[] = {
    SLUICE_LAYOUT_STEREO, SLUICE_LAYOUT_2_1,   SLUICE_LAYOUT_3_0,   SLUICE_LAYOUT_3_1,
    SLUICE_LAYOUT_QUAD,   SLUICE_LAYOUT_5_0,   SLUICE_LAYOUT_5_1,   SLUICE_LAYOUT_5_1_SIDE,
    SLUICE_LAYOUT_6_1,    SLUICE_LAYOUT_7_1,   SLUICE_LAYOUT_5_1_2, SLUICE_LAYOUT_5_1_4,
    SLUICE_LAYOUT_7_1_2,  SLUICE_LAYOUT_7_1_4, SLUICE_LAYOUT_9_1_4, SLUICE_LAYOUT_9_1_6,
    ALL_SPEAKERS,         0x104 /* FC BC */,   0x30 /* BL BR */,    0x2 /* FR */};

static collector output;

static int32_t count_of(uint32_t mask) {
  return __builtin_popcount(mask);
}

static float *each_alone(int32_t count) {
  static float frames[SLUICE_MAX_CHANNELS * SLUICE_MAX_CHANNELS];
  for (int32_t index = 0; index < count * count; index++) {
    frames[index] = index % (count + 1) == 0 ? LEVEL : 0;
  }
  return frames;
}

static sluice_audio_format format_with(uint32_t mask) {
  sluice_audio_format format = sluice_raw_format(SLUICE_SAMPLE_F32, 48000, count_of(mask));
  format.speaker_mask = mask;
  return format;
}

static sluice_stream *start_each_alone(uint32_t mask, sluice_engine *engine) {
  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.speaker_mask = mask;
  config.engine = engine;
  assert_ok(sluice_stream_open(&config, &stream));
  assert_equal(sluice_stream_get_config(stream)->channel_count, count_of(mask));
  assert_equal(sluice_stream_write(stream, each_alone(count_of(mask)), count_of(mask), 0), count_of(mask));
  assert_ok(sluice_stream_request_start(stream));
  return stream;
}

static void play_each_alone(uint32_t mask, int32_t device_channels) {
  sluice_null_device_config device = test_device();
  device.channel_count = device_channels;
  device.record_frames = 128;
  use_device(device);
  sluice_stream *stream = start_each_alone(mask, NULL);
  play(128);
  assert_ok(sluice_stream_destroy(stream));
  play(512); /* The fade-out must not reach the next device. */
}

static double expected_gain(int speaker, int32_t device_channels, int32_t to) {
  const double *stereo = GAINS[speaker].stereo;
  return device_channels == 1   ? (stereo[0] + stereo[1]) / 2
         : device_channels == 2 ? stereo[to]
         : to < 8               ? GAINS[speaker].surround[to]
                                : 0;
}

static void assert_mixed_as_in_the_manual(uint32_t mask, int32_t device_channels) {
  for (int32_t channel = 0; mask != 0; channel++, mask &= mask - 1) {
    for (int32_t to = 0; to < device_channels; to++) {
      assert_near(played(channel, to) / LEVEL, expected_gain(__builtin_ctz(mask), device_channels, to), 1e-7);
    }
  }
}

TEST(each_speaker_of_each_layout_is_heard_where_it_belongs) {
  for (int index = 0; index < COUNT_OF(LAYOUTS); index++) {
    for (const int32_t *channels = (const int32_t[]){1, 2, 8, 0}; *channels != 0; channels++) {
      play_each_alone(LAYOUTS[index], *channels);
      assert_mixed_as_in_the_manual(LAYOUTS[index], *channels);
    }
  }
}

TEST(a_device_with_as_many_channels_still_gets_them_by_speaker) {
  play_each_alone(SLUICE_LAYOUT_3_1, 4);
  assert_near(played(2, 0), H * LEVEL, 1e-7);
  assert_near(played(2, 1), H * LEVEL, 1e-7);
  assert_equal(played(2, 2) + played(3, 3), 0);
}

TEST(a_large_device_takes_a_large_layout_in_order_and_any_other_as_7_1) {
  play_each_alone(SLUICE_LAYOUT_7_1_4, 12);
  for (int32_t index = 0; index < 12 * 12; index++) {
    assert_equal(played(index / 12, index % 12), each_alone(12)[index]);
  }
  play_each_alone(SLUICE_LAYOUT_9_1_6, 12);
  assert_mixed_as_in_the_manual(SLUICE_LAYOUT_9_1_6, 12);
  play_each_alone(SLUICE_LAYOUT_5_1_SIDE, 12);
  assert_mixed_as_in_the_manual(SLUICE_LAYOUT_5_1_SIDE, 12);
}

TEST(a_lone_centre_is_mono_and_a_lone_lfe_is_not_lost) {
  play_each_alone(SLUICE_LAYOUT_MONO, 2);
  assert_equal(played(0, 0) + played(0, 1), 2 * LEVEL);
  play_each_alone(SLUICE_SPEAKER_LOW_FREQUENCY, 2);
  assert_near(played(0, 1), H * LEVEL, 1e-7);
  play_each_alone(SLUICE_SPEAKER_LOW_FREQUENCY, 6);
  assert_equal(played(0, 3), LEVEL);
}

TEST(an_input_records_into_its_own_speakers) {
  static test_rig rig;
  use_device(test_device());
  rig_init(&rig, SLUICE_INPUT);
  rig.config.speaker_mask = SLUICE_SPEAKER_FRONT_CENTER | SLUICE_SPEAKER_BACK_CENTER;
  rig_start(&rig);
  assert_equal(sluice_null_device_feed(each_alone(2), 2), 2);
  play(128);
  assert_equal(rig_read(&rig, 2), 2);
  for (int index = 0; index < 4; index++) {
    assert_near(rig.samples[index], index % 2 == 0 ? H * LEVEL : 0, 1e-7);
  }
  rig_destroy(&rig);
}

TEST(a_stream_refuses_a_mask_that_cannot_be_mapped) {
  static const struct {
    uint32_t mask;
    int32_t count;
    bool discrete;
    sluice_direction direction;
    const char *words;
  } CASES[] = {{0x4000003, 0, false, SLUICE_OUTPUT, "bits 0x4000000, which name no speaker"},
               {SLUICE_LAYOUT_3_1, 6, false, SLUICE_OUTPUT, "0xf has 4 speakers, but the channel count is 6"},
               {SLUICE_LAYOUT_3_1, 4, true, SLUICE_OUTPUT, "discrete"},
               {0x30, 0, false, SLUICE_INPUT, "0x30 has no place for a microphone"}};
  for (int index = 0; index < COUNT_OF(CASES); index++) {
    sluice_stream *stream = NULL;
    sluice_stream_config config;
    sluice_stream_config_init(&config);
    config.speaker_mask = CASES[index].mask;
    config.channel_count = CASES[index].count;
    config.discrete_channels = CASES[index].discrete;
    config.direction = CASES[index].direction;
    assert_refused(sluice_stream_open(&config, &stream), SLUICE_ERROR_ILLEGAL_ARGUMENT, CASES[index].words);
  }
}

static sluice_chunk chunk_of_each_alone(uint32_t mask) {
  int32_t count = count_of(mask);
  return (sluice_chunk){.format = format_with(mask),
                        .data = each_alone(count),
                        .size = (size_t)count * (size_t)count * sizeof(float),
                        .end_of_stream = true};
}

/* Leaves the result in `output`. */
static void convert_each_alone(uint32_t from, uint32_t to) {
  sluice_filter *chain = chain_of(format_with(to), NULL, NULL);
  collector_init(&output);
  feed_chunk(chain, chunk_of_each_alone(from), &output);
  assert_true(sluice_format_equals(sluice_sink_get_input(&chain->sink), format_with(from)));
  assert_true(sluice_format_equals(output.format, format_with(to)));
  sluice_filter_destroy(chain);
}

TEST(heights_stay_high_where_they_can) {
  convert_each_alone(SLUICE_LAYOUT_5_1_4, SLUICE_LAYOUT_5_1_2);
  assert_equal(output.samples[6 * 8 + 6] + output.samples[8 * 8 + 6], 2 * LEVEL);
  assert_equal(output.samples[7 * 8 + 7] + output.samples[9 * 8 + 7], 2 * LEVEL);
  convert_each_alone(SLUICE_LAYOUT_5_1_2, SLUICE_LAYOUT_5_1_4);
  assert_near(output.samples[6 * 10 + 6] + output.samples[6 * 10 + 8], 2 * H * LEVEL, 1e-7);
}

TEST(between_any_layouts_a_speaker_stays_put_or_keeps_most_of_its_power) {
  rng random = rng_create(0);
  for (int round = 0; round < 300; round++) {
    uint32_t from = round % 4 == 0 ? ALL_SPEAKERS : (uint32_t)rng_between(&random, 1, ALL_SPEAKERS);
    uint32_t to = (uint32_t)rng_between(&random, 0, ALL_SPEAKERS);
    to &= (uint32_t)rng_between(&random, 0, ALL_SPEAKERS); /* It keeps about a quarter of them. */
    to |= round % 2 == 0 ? SLUICE_LAYOUT_STEREO : SLUICE_LAYOUT_MONO | SLUICE_SPEAKER_LOW_FREQUENCY;
    convert_each_alone(from, to);
    for (const float *row = output.samples; from != 0; from &= from - 1, row += count_of(to)) {
      uint32_t speaker = from & -from;
      double power = 0;
      for (int32_t channel = 0; channel < count_of(to); channel++) {
        power += pow(row[channel] / LEVEL, 2);
      }
      if ((to & speaker) != 0) {
        assert_equal(row[count_of(to & (speaker - 1))], LEVEL);
        assert_equal(power, 1);
      } else if (speaker != SLUICE_SPEAKER_LOW_FREQUENCY && speaker != SLUICE_SPEAKER_LOW_FREQUENCY_2) {
        assert_that(power > 0.24 && power < 1.01, "speaker 0x%x has power %g in 0x%x", speaker, power, to);
      }
    }
  }
}

TEST(a_filter_refuses_speakers_that_it_has_no_place_for) {
  sluice_filter *filter = sluice_layout_filter_create(0x30);
  sluice_filter *chain = chain_of(format_with(0x30), NULL, NULL);
  sluice_audio_format stereo = sluice_linear_format(48000, 2);
  for (sluice_filter **each = (sluice_filter *[]){filter, chain, NULL}; *each != NULL; each++) {
    assert_false(sluice_sink_query_input(&(*each)->sink, stereo));
    assert_refused(sluice_sink_set_input(&(*each)->sink, stereo), SLUICE_ERROR_INVALID_FORMAT,
                   "speakers 0x3 cannot be mixed into speaker mask 0x30");
    sluice_audio_format sides = stereo;
    sides.speaker_mask = SLUICE_SPEAKER_SIDE_LEFT | SLUICE_SPEAKER_SIDE_RIGHT;
    assert_ok(sluice_sink_set_input(&(*each)->sink, sides));
    sides.channel_count = 3;
    assert_false(sluice_sink_query_input(&(*each)->sink, sides));
    assert_refused(sluice_sink_set_input(&(*each)->sink, sides), SLUICE_ERROR_INVALID_FORMAT,
                   "has 2 speakers");
    sluice_filter_destroy(*each);
  }
  assert_null(sluice_layout_filter_create(0));
  assert_true(
      sluice_format_equals(format_with(SLUICE_LAYOUT_QUAD), sluice_raw_format(SLUICE_SAMPLE_F32, 48000, 4)));
}

static void bake_each_alone(uint32_t stream_mask, uint32_t engine_mask, sluice_streamer *streamer) {
  sluice_engine *engine = NULL;
  sluice_engine_config config;
  sluice_engine_config_init(&config);
  config.baking = true;
  config.speaker_mask = engine_mask;
  assert_refused(sluice_engine_create(&config, &engine), SLUICE_ERROR_ILLEGAL_ARGUMENT, "channel count is 2");
  config.channel_count = count_of(engine_mask);
  assert_ok(sluice_engine_create(&config, &engine));
  sluice_output outputs;
  sluice_output_init(&outputs);
  outputs.streamers[0] = streamer;
  assert_ok(sluice_engine_set_output(engine, &outputs));
  sluice_stream *stream = start_each_alone(stream_mask, engine);
  assert_ok(sluice_stream_request_stop(stream));
  assert_ok(sluice_engine_bake(engine, SLUICE_DEFAULT_TIMEOUT_NS));
  assert_ok(sluice_stream_destroy(stream));
  assert_ok(sluice_engine_destroy(engine));
}

TEST(an_engine_mixes_for_its_speakers_and_a_streamer_may_ask_for_others) {
  sluice_streamer_config config;
  sluice_streamer_config_init(&config);
  config.speaker_mask = SLUICE_LAYOUT_5_1_2;
  sluice_streamer *memory = sluice_memory_streamer_create(&config);
  bake_each_alone(SLUICE_SPEAKER_TOP_BACK_RIGHT, SLUICE_LAYOUT_7_1_4, memory);
  float frame[8];
  assert_equal(sluice_memory_streamer_read(memory, frame, 1), 1);
  assert_memory_equal(frame, ((float[8]){[7] = LEVEL}), sizeof frame);
  sluice_streamer_release(memory);
}

TEST(a_wav_file_names_the_speakers_that_it_can) {
  static const uint32_t MASKS[][2] = {
      {SLUICE_LAYOUT_3_1, 0xF}, {SLUICE_LAYOUT_7_1_4, 0x2D63F}, {SLUICE_LAYOUT_9_1_6, 0x2D63F}};
  char path[] = "/tmp/sluice-layout-XXXXXX";
  int file = mkstemp(path);
  for (int index = 0; index < COUNT_OF(MASKS); index++) {
    sluice_streamer *wav = sluice_wav_streamer_create(path, NULL);
    bake_each_alone(MASKS[index][0], MASKS[index][0], wav);
    sluice_streamer_release(wav);
    uint32_t mask = 0;
    assert_equal(pread(file, &mask, sizeof mask, 40), sizeof mask);
    assert_equal(mask, MASKS[index][1]);
    int32_t count = count_of(MASKS[index][0]);
    size_t size = (size_t)count * (size_t)count * sizeof(float);
    assert_equal(pread(file, output.samples, sizeof output.samples, 80), size);
    assert_memory_equal(output.samples, each_alone(count), size);
  }
  close(file);
  unlink(path);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_speaker_of_each_layout_is_heard_where_it_belongs),
      cmocka_unit_test(a_device_with_as_many_channels_still_gets_them_by_speaker),
      cmocka_unit_test(a_large_device_takes_a_large_layout_in_order_and_any_other_as_7_1),
      cmocka_unit_test(a_lone_centre_is_mono_and_a_lone_lfe_is_not_lost),
      cmocka_unit_test(an_input_records_into_its_own_speakers),
      cmocka_unit_test(a_stream_refuses_a_mask_that_cannot_be_mapped),
      cmocka_unit_test(heights_stay_high_where_they_can),
      cmocka_unit_test(between_any_layouts_a_speaker_stays_put_or_keeps_most_of_its_power),
      cmocka_unit_test(a_filter_refuses_speakers_that_it_has_no_place_for),
      cmocka_unit_test(an_engine_mixes_for_its_speakers_and_a_streamer_may_ask_for_others),
      cmocka_unit_test(a_wav_file_names_the_speakers_that_it_can),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
