/* The table of qualities in docs/resampling.md. It prints the worst figures that it finds. */
#include "dsp/resampler.h"
#include "support/random.h"
#include "support/test.h"
#include "support/tone.h"

#define AMPLITUDE 0.9

typedef struct figures {
  double noise_db;    /* Below the tone. */
  double flatness_db; /* Either way. */
} figures;

typedef struct conversion {
  int32_t from_rate;
  int32_t to_rate;
  double trim;
} conversion;

static const conversion CONVERSIONS[] = {
    {44100, 48000, 0},    {48000, 44100, 0},     {16000, 48000, 0},     {24000, 48000, 0},
    {48000, 16000, 0},    {96000, 48000, 0},     {11025, 48000, 0},     {192000, 44100, 0},
    {44101, 48000, 0},    {48000, 47999, 0},     {3000, 768000, 0},     {768000, 3000, 0},
    {767999, 3001, 0},    {48000, 48000, 5e-4},  {48000, 48000, -5e-4}, {44100, 48000, 0.01},
    {48000, 44100, 0.05}, {48000, 44100, -0.05}, {384000, 8000, 0},
};

/* Plays a tone of `frequency` cycles per input frame, and fits one of `heard_as` to the output. */
static tone_fit play(const sluice_filter_bank *bank, double trim, double frequency, double heard_as) {
  double ratio = (double)bank->spec.to_rate / bank->spec.from_rate;
  int32_t settling = (int32_t)(bank->tap_count * ratio * 0.6) + 2;
  int32_t total = settling + (int32_t)(ratio < 0.1 ? 100 : 600 * fmax(1, ratio / 8));
  sluice_planes output = {malloc((size_t)total * sizeof(float)), total, 1};
  sluice_resampler *resampler = sluice_resampler_create(bank, 1);
  sluice_resampler_set_trim(resampler, trim);
  for (int32_t pushed = 0, pulled = 0; pulled < total;) {
    float block[SLUICE_RESAMPLER_ROOM];
    for (int32_t frame = 0; frame < COUNT_OF(block); frame++) {
      block[frame] = (float)(AMPLITUDE * tone_at(frequency, pushed + frame));
    }
    pushed += sluice_resampler_push(resampler, (sluice_planes){block, 0, 1}, COUNT_OF(block));
    pulled += sluice_resampler_pull(resampler, planes_from(output, pulled), total - pulled);
  }
  tone_fit fit = tone_measure(output.samples, 1, settling, total, heard_as);
  free(resampler);
  free(output.samples);
  return fit;
}

static void measure(sluice_quality quality, conversion rates, rng *random, figures *worst) {
  sluice_filter_bank *bank = sluice_filter_bank_create(
      &(sluice_filter_spec){rates.from_rate, rates.to_rate, quality, fabs(rates.trim)});
  double step = (1 + rates.trim) * rates.from_rate / rates.to_rate;
  double nyquist = 0.5 / fmax(1, step); /* The lower Nyquist frequency, in cycles per input frame. */
  int tone_count = step > 10 ? 4 : 24;

  for (int index = 0; index < tone_count; index++) {
    /* Half of the tones crowd the edge of the band, where it is hardest. */
    double share = index % 2 == 0 ? 0.9 - 0.002 * index : rng_between(random, 20, 900) / 1000.0;
    double frequency = share * nyquist;
    tone_fit tone = play(bank, rates.trim, frequency, frequency * step);
    worst->noise_db = fmin(worst->noise_db, decibels(tone.amplitude / tone.residual));
    worst->flatness_db = fmax(worst->flatness_db, fabs(decibels(tone.amplitude / AMPLITUDE)));
    if (quality != SLUICE_QUALITY_FASTEST) {
      assert_near(tone.phase, 0, quality == SLUICE_QUALITY_LOW ? 4e-3 : 1e-4); /* The output has no delay. */
    }

    /* The input tones that would fold onto this one: the nearest, and one of the others. */
    int32_t folds[] = {1, rng_between(random, 1, (int32_t)fmax(1, step / 2))};
    for (int fold = 0; fold < 2; fold++) {
      double aliasing_tone = folds[fold] / step + (fold == 0 ? -frequency : frequency);
      if (step > 1 && aliasing_tone < 0.5) {
        tone_fit alias = play(bank, rates.trim, aliasing_tone, frequency * step);
        worst->noise_db = fmin(worst->noise_db, decibels(AMPLITUDE / alias.amplitude));
      }
    }
  }
  free(bank);
}

static double delay_ms(sluice_quality quality) {
  sluice_filter_bank *bank = sluice_filter_bank_create(&(sluice_filter_spec){44100, 48000, quality, 0});
  sluice_resampler *resampler = sluice_resampler_create(bank, 1);
  float sample = 0;
  int32_t held = 0;
  for (; sluice_resampler_pull(resampler, (sluice_planes){&sample, 0, 1}, 1) == 0; held++) {
    sluice_resampler_push(resampler, (sluice_planes){&sample, 0, 1}, 1);
  }
  free(resampler);
  free(bank);
  return (held - 1) / 44.1;
}

static void check_quality(sluice_quality quality, figures promised, double most_delay_ms) {
  rng random = rng_create((int)quality);
  figures worst = {INFINITY, 0};
  for (int index = 0; index < COUNT_OF(CONVERSIONS) + 8; index++) {
    conversion odd = {rng_between(&random, 8000, 96000), rng_between(&random, 8000, 96000), 0};
    conversion rates = index < COUNT_OF(CONVERSIONS) ? CONVERSIONS[index] : odd;
    measure(quality, rates, &random, &worst);
    assert_that(worst.noise_db >= promised.noise_db && worst.flatness_db <= promised.flatness_db,
                "%d to %d Hz: noise %.1f dB, flatness %.4f dB", (int)rates.from_rate, (int)rates.to_rate,
                worst.noise_db, worst.flatness_db);
  }
  print_message("noise %.1f dB, flatness %.4f dB, delay %.2f ms\n", worst.noise_db, worst.flatness_db,
                delay_ms(quality));
  assert_that(delay_ms(quality) <= most_delay_ms, "the delay is %.2f ms", delay_ms(quality));
}

TEST(fastest_still_carries_the_tone) {
  check_quality(SLUICE_QUALITY_FASTEST, (figures){3, 6}, 1);
}

TEST(low_keeps_50_db) {
  check_quality(SLUICE_QUALITY_LOW, (figures){50, 0.5}, 1);
}

TEST(medium_keeps_96_db) {
  check_quality(SLUICE_QUALITY_MEDIUM, (figures){96, 0.1}, 1);
}

TEST(high_keeps_110_db) {
  check_quality(SLUICE_QUALITY_HIGH, (figures){110, 0.01}, 1.5);
}

TEST(best_keeps_130_db) {
  check_quality(SLUICE_QUALITY_BEST, (figures){130, 0.01}, 1.5);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(fastest_still_carries_the_tone),
      cmocka_unit_test(low_keeps_50_db),
      cmocka_unit_test(medium_keeps_96_db),
      cmocka_unit_test(high_keeps_110_db),
      cmocka_unit_test(best_keeps_130_db),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
