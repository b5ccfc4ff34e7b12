#include "dsp/resampler.h"
#include "base/arith.h"
#include "support/random.h"
#include "support/test.h"
#include "support/tone.h"

enum { CHANNELS = 3, FRAMES = 6000 };

static float input[CHANNELS * FRAMES];
static float outputs[2][CHANNELS * FRAMES];
static sluice_filter_bank *bank;
static sluice_resampler *resampler;
static int32_t open_channels;

static void close_resampler(void) {
  free(resampler);
  free(bank);
  resampler = NULL;
  bank = NULL;
}

static void open_resampler(sluice_filter_spec spec, int32_t channel_count) {
  close_resampler();
  bank = sluice_filter_bank_create(&spec);
  resampler = sluice_resampler_create(bank, channel_count);
  open_channels = channel_count;
}

static sluice_planes planes_of(float *samples) {
  return (sluice_planes){samples, FRAMES, open_channels};
}

/* Resamples until the input or the room runs out, in random blocks if there is a generator. */
static int32_t run(float *output, rng *random) {
  int32_t pushed = 0;
  int32_t pulled = 0;
  while (pulled < FRAMES && (pushed < FRAMES || sluice_resampler_demand(resampler, 1) == 0)) {
    int32_t to_push = min_i32(FRAMES - pushed, random == NULL ? FRAMES : rng_block(random, 900));
    int32_t to_pull = min_i32(FRAMES - pulled, random == NULL ? FRAMES : rng_block(random, 900));
    pushed += sluice_resampler_push(resampler, planes_from(planes_of(input), pushed), to_push);
    pulled += sluice_resampler_pull(resampler, planes_from(planes_of(output), pulled), to_pull);
  }
  return pulled;
}

static sluice_filter_spec random_spec(rng *random) {
  static const int32_t usual[] = {8000, 16000, 22050, 44100, 48000, 96000};
  int32_t rates[2];
  for (int side = 0; side < 2; side++) {
    rates[side] = rng_between(random, 0, 2) == 0 ? rng_between(random, 8000, 96000)
                                                 : usual[rng_between(random, 0, COUNT_OF(usual) - 1)];
  }
  return (sluice_filter_spec){rates[0], rates[1], (sluice_quality)rng_between(random, 1, 5),
                              rng_between(random, 0, 5) == 0, rng_between(random, 0, 5) == 0 ? 0.01 : 0};
}

TEST(any_split_gives_the_same_output_after_a_reset) {
  rng random = rng_create(1);
  for (int round = 0; round < 40; round++) {
    rng_noise(&random, input, CHANNELS * FRAMES);
    open_resampler(random_spec(&random), CHANNELS);
    sluice_resampler_set_trim(resampler, 0.003);
    int32_t count = run(outputs[0], NULL);
    sluice_resampler_reset(resampler);
    assert_equal(run(outputs[1], &random), count);
    assert_that(count > 100, "only %d frames came out", (int)count);
    for (int32_t index = 0; index < CHANNELS * count; index++) {
      int32_t at = index / count * FRAMES + index % count;
      assert_equal(outputs[1][at], outputs[0][at]);
    }
  }
}

TEST(channels_are_treated_alike_and_do_not_leak) {
  rng random = rng_create(2);
  rng_noise(&random, input, FRAMES);
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    input[FRAMES + frame] = 0;
    input[2 * FRAMES + frame] = -input[frame];
  }
  open_resampler((sluice_filter_spec){44100, 48000, SLUICE_QUALITY_MEDIUM, false, 0}, CHANNELS);
  for (int32_t frame = run(outputs[0], NULL); frame-- > 0;) {
    assert_equal(outputs[0][FRAMES + frame], 0);
    assert_equal(outputs[0][2 * FRAMES + frame], -outputs[0][frame]);
  }
}

/* A mono block is computed as two halves side by side, and where it is split depends on the block size. */
TEST(a_lone_channel_comes_out_as_it_does_among_others) {
  static const int32_t rates[][2] = {{16000, 48000}, {24000, 48000}, {48000, 16000},
                                     {44100, 48000}, {48000, 44100}, {44101, 48000}};
  rng random = rng_create(5);
  rng_noise(&random, input, CHANNELS * FRAMES);
  for (int index = 0; index < 2 * COUNT_OF(rates); index++) {
    sluice_filter_spec spec = {rates[index / 2][0], rates[index / 2][1], SLUICE_QUALITY_MEDIUM, index % 2, 0};
    open_resampler(spec, CHANNELS);
    int32_t count = run(outputs[0], NULL);
    open_resampler(spec, 1);
    assert_equal(run(outputs[1], &random), count);
    for (int32_t frame = 0; frame < count; frame++) {
      assert_equal(outputs[1][frame], outputs[0][frame]);
    }
  }
}

TEST(the_demand_is_exactly_enough) {
  rng random = rng_create(3);
  for (int round = 0; round < 30; round++) {
    open_resampler(random_spec(&random), 1);
    sluice_planes output = {outputs[0], FRAMES, 1};
    for (int step = 0; step < 50; step++) {
      int32_t wanted = rng_block(&random, 200);
      int32_t pulled = 0;
      for (int32_t demand = sluice_resampler_demand(resampler, wanted); demand > 0; demand--) {
        pulled += sluice_resampler_pull(resampler, output, wanted - pulled);
        assert_that(pulled < wanted, "%d frames too many were demanded", (int)demand);
        assert_equal(sluice_resampler_push(resampler, planes_of(input), 1), 1);
      }
      assert_equal(pulled + sluice_resampler_pull(resampler, output, wanted - pulled), wanted);
    }
  }
}

TEST(an_odd_ratio_does_not_drift) {
  static const sluice_quality qualities[] = {SLUICE_QUALITY_FASTEST, SLUICE_QUALITY_MEDIUM};
  for (int index = 0; index < COUNT_OF(qualities); index++) {
    open_resampler((sluice_filter_spec){44101, 47999, qualities[index], false, 0}, 1);
    int64_t pulled = 0;
    for (int64_t pushed = 0; pushed < 1500000;) {
      pushed += sluice_resampler_push(resampler, planes_of(input), FRAMES);
      pulled += sluice_resampler_pull(resampler, (sluice_planes){outputs[0], FRAMES, 1}, FRAMES);
      assert_equal(pulled + sluice_resampler_backlog(resampler), ceil((double)pushed * 47999 / 44101));
    }
  }
}

/* White noise has all pitches at once, and an abrupt start. Both paths have the same response, so what is
 * left between them is the error of each, at the edges of blocks and in the first frames too. */
TEST(fast_convolution_gives_what_the_direct_filter_gives) {
  rng random = rng_create(6);
  rng_noise(&random, input, FRAMES);
  for (int round = 0; round < 16; round++) {
    sluice_filter_spec spec = random_spec(&random);
    open_resampler((sluice_filter_spec){spec.from_rate, spec.to_rate, SLUICE_QUALITY_BEST, true, 0}, 1);
    run(outputs[0], NULL);
    open_resampler((sluice_filter_spec){spec.from_rate, spec.to_rate, SLUICE_QUALITY_BEST, false, 0}, 1);
    for (int32_t frame = run(outputs[1], &random); frame-- > 0;) {
      assert_near(outputs[1][frame], outputs[0][frame], 1.5e-6);
    }
  }
}

TEST(a_push_takes_a_slice_once_all_output_is_pulled) {
  rng random = rng_create(7);
  for (int round = 0; round < 16; round++) {
    open_resampler(random_spec(&random), 1);
    for (int step = 0; step < 30; step++) {
      int32_t count = step % 3 == 0 ? rng_block(&random, SLUICE_RESAMPLER_ROOM) : SLUICE_RESAMPLER_ROOM;
      assert_equal(sluice_resampler_push(resampler, planes_of(input), count), count);
      sluice_resampler_pull(resampler, planes_of(outputs[0]), FRAMES);
    }
  }
}

/* A voice stops rendering after this much silence, so anything later would be cut off. */
TEST(the_output_is_silent_after_the_span) {
  rng random = rng_create(8);
  for (int round = 0; round < 16; round++) {
    open_resampler(random_spec(&random), 1);
    int32_t length = rng_between(&random, 1, 400);
    input[length] = 0;
    rng_noise(&random, input, length);
    for (int32_t frame = 0; frame < length + 2 * bank->span; frame++) {
      sluice_resampler_push(resampler, planes_from(planes_of(input), min_i32(frame, length)), 1);
      for (int32_t left = sluice_resampler_pull(resampler, planes_of(outputs[0]), FRAMES); left-- > 0;) {
        assert_that(frame < length + bank->span || outputs[0][left] == 0, "there is sound at frame %d",
                    (int)frame);
      }
    }
  }
}

/* Returns: the most input frames whose output is ever still owed. */
static double most_held(sluice_filter_spec spec) {
  open_resampler(spec, 1);
  double most = 0;
  for (int32_t pushed = 1, pulled = 0; pushed <= 4000; pushed++) {
    sluice_resampler_push(resampler, planes_of(input), 1);
    pulled += sluice_resampler_pull(resampler, planes_of(outputs[0]), FRAMES);
    most = fmax(most, pushed - (double)pulled * spec.from_rate / spec.to_rate);
  }
  return most;
}

TEST(a_low_latency_resampler_looks_ahead_less_than_2_ms) {
  for (sluice_quality quality = SLUICE_QUALITY_FASTEST; quality <= SLUICE_QUALITY_BEST; quality++) {
    double held_ms = most_held((sluice_filter_spec){44100, 48000, quality, true, 0}) / 44.1;
    assert_that(held_ms < 2, "quality %d looks ahead %.2f ms", (int)quality, held_ms);
  }
}

/* The third column is what libsoxr 0.1.3 holds at HQ, as the resampler's benchmark measures it. */
TEST(no_quality_holds_more_than_soxr) {
  static const int32_t rows[][3] = {{44100, 48000, 925}, {8000, 48000, 1415},  {16000, 48000, 586},
                                    {24000, 48000, 926}, {96000, 48000, 1853}, {48000, 16000, 1757},
                                    {48000, 44100, 915}, {44101, 48000, 925},  {384000, 768000, 926}};
  for (int row = 0; row < COUNT_OF(rows); row++) {
    for (sluice_quality quality = SLUICE_QUALITY_FASTEST; quality <= SLUICE_QUALITY_BEST; quality++) {
      double held = most_held((sluice_filter_spec){rows[row][0], rows[row][1], quality, false, 0});
      assert_that(held <= rows[row][2], "row %d holds %.0f frames at quality %d", row, held, (int)quality);
    }
  }
}

/* A tone must stay on the curve that the sum of the steps predicts, while the trim jumps about. */
TEST(trimming_while_it_runs_keeps_the_wave_whole) {
  const double frequency = 0.2;
  rng random = rng_create(4);
  open_resampler((sluice_filter_spec){48000, 48000, SLUICE_QUALITY_HIGH, false, 0.01}, 1);
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    input[frame] = (float)tone_at(frequency, frame);
  }
  double time = 0;
  for (int32_t pushed = 0; pushed < FRAMES - 300;) {
    double trim = rng_between(&random, -20000, 20000) * 1e-6;
    sluice_resampler_set_trim(resampler, trim);
    int32_t count = rng_block(&random, 100);
    pushed += sluice_resampler_push(resampler, planes_from(planes_of(input), pushed),
                                    sluice_resampler_demand(resampler, count));
    assert_equal(sluice_resampler_pull(resampler, (sluice_planes){outputs[0], FRAMES, 1}, count), count);
    for (int32_t frame = 0; frame < count; frame++) {
      assert_near(outputs[0][frame], tone_at(frequency, time), time < 100 ? 2 : 1e-5);
      time += 1 + fmax(-0.01, fmin(trim, 0.01));
    }
  }
  close_resampler();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_split_gives_the_same_output_after_a_reset),
      cmocka_unit_test(channels_are_treated_alike_and_do_not_leak),
      cmocka_unit_test(a_lone_channel_comes_out_as_it_does_among_others),
      cmocka_unit_test(the_demand_is_exactly_enough),
      cmocka_unit_test(an_odd_ratio_does_not_drift),
      cmocka_unit_test(fast_convolution_gives_what_the_direct_filter_gives),
      cmocka_unit_test(a_push_takes_a_slice_once_all_output_is_pulled),
      cmocka_unit_test(the_output_is_silent_after_the_span),
      cmocka_unit_test(a_low_latency_resampler_looks_ahead_less_than_2_ms),
      cmocka_unit_test(no_quality_holds_more_than_soxr),
      cmocka_unit_test(trimming_while_it_runs_keeps_the_wave_whole),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
