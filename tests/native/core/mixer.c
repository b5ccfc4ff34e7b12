#include "core/mixer.h"
#include "base/arith.h"
#include "support/random.h"
#include "support/test.h"

enum { VOICES = 4, SOURCE_FRAMES = 3000, FRAMES = 5000, RATE = 48000 };

static sluice_mixer mixer;
static sluice_voice voices[VOICES];
static float sources[VOICES][SOURCE_FRAMES * SLUICE_MAX_SPEAKER_CHANNELS];

static void add_voice(int index, int32_t sample_rate, int32_t channel_count, uint64_t position) {
  sluice_voice *voice = &voices[index];
  sluice_voice_config config = {.pcm = {SLUICE_SAMPLE_F32, channel_count, false, {sources[index]}},
                                .capacity = SOURCE_FRAMES,
                                .sample_rate = sample_rate,
                                .quality = SLUICE_QUALITY_MEDIUM,
                                .volume = 0.5F};
  sluice_voice_init(voice, &config);
  sluice_ring_init(&voice->ring, &config.pcm, SOURCE_FRAMES, position);
  sluice_ring_commit(&voice->ring, SOURCE_FRAMES);
  voice->playing = true;
  assert_true(sluice_voice_set_device_format(voice, RATE, 2));
  sluice_mixer_attach(sluice_mixer_reserve(&mixer), voice);
}

/* Plays the same scene every time: four voices, of which two underrun and one changes its volume. */
static void render_scene(float *output, uint64_t position, rng *splitter) {
  rng random = rng_create(1);
  mixer = (sluice_mixer){.rendered = position};
  for (int index = 0; index < VOICES; index++) {
    rng_noise(&random, sources[index], COUNT_OF(sources[index]));
  }
  add_voice(0, RATE, 2, position);
  add_voice(1, 44100, 6, position);
  add_voice(2, 8001, 1, position);
  add_voice(3, 24000, 3, position);
  for (int32_t done = 0, count = 0; done < FRAMES; done += count) {
    int32_t until = done < 1000 ? 1000 : FRAMES;
    count = splitter == NULL ? until - done : rng_block(splitter, min_i32(until - done, 700));
    sluice_volume_set(&voices[3].volume, done < 1000 ? 0.5F : 0.1F);
    sluice_mixer_render(&mixer, &(sluice_block){{output + done, FRAMES, 2}, count, RATE, 0});
  }

  static const int32_t heard_at_2000[] = {2000, 1837, 333, 1000};
  for (int index = 0; index < VOICES; index++) {
    sluice_voice *voice = &voices[index];
    uint64_t heard = sluice_timeline_stream_position(&voice->timeline, position + 2000,
                                                     sluice_ring_consumed(&voice->ring));
    assert_equal(distance(position, heard), heard_at_2000[index]);
    assert_equal(voice->xrun_count, index < 2);
    sluice_voice_release(voice);
  }
}

TEST(any_split_into_blocks_gives_the_same_mix_across_any_wrap) {
  static const uint64_t positions[] = {0, UINT32_MAX - 500, INT64_MAX - 500, UINT64_MAX - 500};
  static float whole[2 * FRAMES];
  static float split[2 * FRAMES];
  render_scene(whole, 0, NULL);
  for (int round = 0; round < 20; round++) {
    rng splitter = rng_create(round);
    render_scene(split, positions[round % COUNT_OF(positions)], &splitter);
    for (int index = 0; index < 2 * FRAMES; index++) {
      assert_equal(split[index], whole[index]);
    }
  }
}

TEST(voices_at_one_ratio_share_their_filter) {
  mixer = (sluice_mixer){0};
  add_voice(0, 44100, 2, 0);
  add_voice(1, 44100, 1, 0);
  add_voice(2, 22050, 2, 0);
  assert_ptr_equal(voices[0].bank, voices[1].bank);
  assert_ptr_not_equal(voices[0].bank, voices[2].bank);
  for (int index = 0; index < 3; index++) {
    sluice_voice_release(&voices[index]);
  }
}

/* The first voice to sound writes over the block, and the others add to it. */
TEST(nothing_of_an_old_block_is_left_whichever_voices_sound) {
  static const int32_t channel_counts[] = {2, 1, 2};
  for (int sounding = 0; sounding < 1 << COUNT_OF(channel_counts); sounding++) {
    mixer = (sluice_mixer){0};
    float expected = 0;
    for (int index = 0; index < COUNT_OF(channel_counts); index++) {
      for (int sample = 0; sample < 2 * SOURCE_FRAMES; sample++) {
        sources[index][sample] = (float)(1 << index);
      }
      add_voice(index, RATE, channel_counts[index], 0);
      voices[index].playing = sounding >> index & 1;
      expected += voices[index].playing ? sources[index][0] / 2 : 0;
    }
    float block[] = {9, 9, 9, 9};
    sluice_mixer_render(&mixer, &(sluice_block){{block, 2, 2}, 2, RATE, 0});
    for (int sample = 0; sample < COUNT_OF(block); sample++) {
      assert_equal(block[sample], expected);
    }
  }
}

static void record_with(float sample, float *recorded) {
  static float heard[2 * FRAMES];
  rng random = rng_create(2);
  rng_noise(&random, heard, COUNT_OF(heard));
  heard[700] = sample;
  mixer = (sluice_mixer){0};
  sluice_voice_init(voices, &(sluice_voice_config){.pcm = {SLUICE_SAMPLE_F32, 2, false, {recorded}},
                                                   .capacity = FRAMES,
                                                   .sample_rate = 44100,
                                                   .quality = SLUICE_QUALITY_MEDIUM,
                                                   .direction = SLUICE_INPUT});
  voices->playing = true;
  assert_true(sluice_voice_set_device_format(voices, RATE, 2));
  sluice_mixer_attach(sluice_mixer_reserve(&mixer), voices);
  sluice_mixer_capture(&mixer, 0, &(sluice_block){{heard, FRAMES, 2}, FRAMES, RATE, 0});
  assert_true(sluice_ring_fill(&voices->ring) > 4500);
  sluice_voice_release(voices);
}

TEST(nan_from_an_input_is_resampled_as_silence) {
  static float clean[2 * FRAMES];
  static float spoilt[2 * FRAMES];
  record_with(0, clean);
  record_with(NAN, spoilt);
  for (int index = 0; index < 2 * FRAMES; index++) {
    assert_equal(spoilt[index], clean[index]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_split_into_blocks_gives_the_same_mix_across_any_wrap),
      cmocka_unit_test(voices_at_one_ratio_share_their_filter),
      cmocka_unit_test(nothing_of_an_old_block_is_left_whichever_voices_sound),
      cmocka_unit_test(nan_from_an_input_is_resampled_as_silence),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
