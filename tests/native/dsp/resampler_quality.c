/* The table of qualities in docs/resampling.md. It prints the worst figures that it finds. */
#include "dsp/resampler.h"
#include "support/random.h"
#include "support/test.h"
#include "support/tone.h"

#define AMPLITUDE 0.9

typedef struct figures {
  double noise_db;    /* Below the tone that went in. */
  double flatness_db; /* Either way. */
} figures;

typedef struct conversion {
  int32_t from_rate;
  int32_t to_rate;
  double trim;
  bool low_latency;
} conversion;

static const conversion CONVERSIONS[] = {
    /* An FFT filter alone, from medium up. */
    {16000, 48000, 0, false},
    {24000, 48000, 0, false},
    {48000, 16000, 0, false},
    {96000, 48000, 0, false},
    {32000, 48000, 0, false},
    {48000, 8000, 0, false},
    /* Two stages, but for the first at medium. */
    {44100, 48000, 0, false},
    {48000, 44100, 0, false},
    {8000, 48000, 0, false},
    {11025, 48000, 0, false},
    {44100, 16000, 0, false},
    {192000, 44100, 0, false},
    {44101, 48000, 0, false},
    {48000, 47999, 0, false},
    {3000, 768000, 0, false},
    /* A polyphase filter alone. */
    {44100, 48000, 0, true},
    {48000, 16000, 0, true},
    {8000, 48000, 0, true},
    {48000, 47999, 0, true},
    {48000, 48000, 5e-3, false},
    {48000, 48000, -5e-3, false},
    {44100, 48000, 0.01, false},
    {48000, 44100, 0.01, false},
    {48000, 44100, -0.01, false},
    {384000, 8000, 0, false},
    {768000, 3000, 0, false},
    {767999, 3001, 0, false},
};

static bool is_thorough(void) {
  return getenv("SLUICE_THOROUGH") != NULL;
}

/* Plays a tone of `frequency` cycles per input frame, and fits it to the output. If the output's rate cannot
 * carry the tone, the residual is all of the output. The fit is long enough to span an FFT filter's block. */
static tone_fit play(const sluice_filter_bank *bank, double trim, double frequency) {
  double ratio = bank->spec.to_rate / ((1 + trim) * bank->spec.from_rate);
  int32_t settling = (int32_t)(100 * fmax(1, ratio));
  int32_t total = settling + (int32_t)(ratio < 0.1 ? 40 : 400 * fmax(1, ratio));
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
  tone_fit fit = {0};
  if (frequency / ratio < 0.4999) {
    fit = tone_measure(output.samples, 1, settling, total, frequency / ratio);
  } else {
    double energy = 0;
    for (int32_t frame = settling; frame < total; frame++) {
      energy += pow(output.samples[frame], 2);
    }
    fit.residual = sqrt(2 * energy / (total - settling));
  }
  free(resampler);
  free(output.samples);
  return fit;
}

/* Returns: a tone's frequency, as a share of the lower Nyquist frequency. The tones take turns in these
 * bands, which crowd the edges of the pass band and the stop band, where it is hardest. */
static double share_of(int index, double step, rng *random) {
  const double bands[][2] = {{0.9, 0.9},  {1, 1.01}, {0.02, 0.82}, {0.97, 1},
                             {0.82, 0.9}, {1, 1.1},  {0.9, 0.97},  {1.1, fmax(1.1, step)}};
  const double *band = bands[index % COUNT_OF(bands)];
  return band[0] + (band[1] - band[0]) * rng_between(random, 0, 9999) / 10000;
}

static void measure(sluice_quality quality, conversion rates, rng *random, figures *worst) {
  sluice_filter_bank *bank = sluice_filter_bank_create(
      &(sluice_filter_spec){rates.from_rate, rates.to_rate, quality, rates.low_latency, fabs(rates.trim)});
  double step = (1 + rates.trim) * rates.from_rate / rates.to_rate;
  double nyquist = 0.5 / fmax(1, step); /* The lower Nyquist frequency, in cycles per input frame. */
  int tone_count = (step > 10 || step < 0.1 ? 4 : 24) * (is_thorough() ? 40 : 1);

  for (int index = 0; index < tone_count; index++) {
    double share = share_of(index, step, random);
    /* Below medium, nothing is promised of a tone that neither lies in the flat band nor folds into it. */
    if (share * nyquist >= 0.5 || (quality < SLUICE_QUALITY_MEDIUM && share > 0.9 && share < 1.1)) {
      continue;
    }
    tone_fit tone = play(bank, rates.trim, share * nyquist);
    double gain_db = decibels(tone.amplitude / AMPLITUDE);
    worst->noise_db =
        fmin(worst->noise_db, decibels((share <= 0.9 ? tone.amplitude : AMPLITUDE) / tone.residual));
    worst->flatness_db = fmax(worst->flatness_db, share <= 0.9 ? fabs(gain_db) : gain_db);
    if (share <= 0.9 && quality != SLUICE_QUALITY_FASTEST) {
      assert_near(tone.phase, 0, quality == SLUICE_QUALITY_LOW ? 4e-3 : 1e-4); /* The output has no delay. */
    }
  }
  free(bank);
}

static void check_quality(sluice_quality quality, figures promised) {
  rng random = rng_create((int)quality);
  figures worst = {INFINITY, 0};
  for (int index = 0; index < COUNT_OF(CONVERSIONS) + (is_thorough() ? 40 : 4); index++) {
    conversion odd = {rng_between(&random, 8000, 96000), rng_between(&random, 8000, 96000), 0,
                      index % 4 == 0};
    conversion rates = index < COUNT_OF(CONVERSIONS) ? CONVERSIONS[index] : odd;
    measure(quality, rates, &random, &worst);
    assert_that(worst.noise_db >= promised.noise_db && worst.flatness_db <= promised.flatness_db,
                "%d to %d Hz: noise %.1f dB, flatness %.4f dB", (int)rates.from_rate, (int)rates.to_rate,
                worst.noise_db, worst.flatness_db);
  }
  print_message("noise %.1f dB, flatness %.4f dB\n", worst.noise_db, worst.flatness_db);
}

TEST(fastest_still_carries_the_tone) {
  check_quality(SLUICE_QUALITY_FASTEST, (figures){3, 6});
}

TEST(low_keeps_50_db) {
  check_quality(SLUICE_QUALITY_LOW, (figures){50, 0.5});
}

TEST(medium_keeps_96_db) {
  check_quality(SLUICE_QUALITY_MEDIUM, (figures){96, 0.1});
}

TEST(high_keeps_110_db) {
  check_quality(SLUICE_QUALITY_HIGH, (figures){110, 0.01});
}

TEST(best_keeps_130_db) {
  check_quality(SLUICE_QUALITY_BEST, (figures){130, 0.01});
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
