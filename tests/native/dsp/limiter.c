#include <stdio.h>

#include "base/arith.h"
#include "dsp/limiter.h"
#include "support/random.h"
#include "support/test.h"
#include "support/tone.h"

#define RATE 16000
#define FRAMES (3 * RATE)

#define assert_above(a, b) assert_that((a) > (b), "%s is not above %s", #a, #b)

/* Stereo, and the right channel is a quarter of the left. */
static float input[2 * FRAMES];
static float output[2 * FRAMES];

static void add_tone(double hz, double amplitude, double phase_frames, int32_t first, int32_t end) {
  for (int32_t frame = first; frame < end; frame++) {
    input[frame] += (float)(amplitude * tone_at(hz / RATE, frame + phase_frames));
    input[FRAMES + frame] = input[frame] / 4;
  }
}

static void clear(void) {
  memset(input, 0, sizeof input);
}

/* The limiter is on until `on_frames`. Returns: its count. */
static int32_t limit_until(int32_t block_frames, int32_t on_frames) {
  sluice_limiter limiter = {0};
  int32_t limited = 0;
  memcpy(output, input, sizeof output);
  for (int32_t done = 0; done < FRAMES; done += block_frames) {
    limited += sluice_limiter_apply(&limiter, (sluice_planes){output + done, FRAMES, 2},
                                    min_i32(block_frames, FRAMES - done), 0, RATE, done < on_frames);
  }
  for (int32_t frame = 0; frame < on_frames; frame++) {
    assert_that(fabsf(output[frame]) <= 1, "frame %d is %.9g", (int)frame, output[frame]);
  }
  return limited;
}

static int32_t limit(void) {
  return limit_until(128, FRAMES);
}

/* Returns: how far all that is not the input at a constant gain lies below it, in decibels. */
static double cleanliness(int32_t first, int32_t end) {
  double cross = 0;
  double power = 0;
  double error = 1e-30;
  for (int32_t frame = first; frame < end; frame++) {
    cross += (double)input[frame] * output[frame];
    power += (double)input[frame] * input[frame];
  }
  for (int32_t frame = first; frame < end; frame++) {
    error += pow(output[frame] - cross / power * input[frame], 2);
  }
  return 10 * log10(cross * cross / power / error);
}

static double peak_of(const float *samples, int32_t first, int32_t end) {
  double peak = 0;
  for (int32_t frame = first; frame < end; frame++) {
    peak = fmax(peak, fabsf(samples[frame]));
  }
  return peak;
}

static void assert_unchanged(int32_t first, int32_t end) {
  for (int32_t index = first; index < end; index++) {
    assert_equal(output[index], input[index]);
  }
}

TEST(no_bit_changes_up_to_full_scale_or_before_an_overload) {
  rng random = rng_create(0);
  rng_noise(&random, input, 2 * FRAMES);
  input[5] = 1;
  input[6] = -1;
  assert_equal(limit(), 0);
  assert_unchanged(0, 2 * FRAMES);
  input[FRAMES + 1001] = 1.0000001F;
  assert_above(limit(), 0);
  assert_unchanged(0, 1001);
  assert_near(output[FRAMES + 1001], 0, 1);
}

TEST(a_sample_over_full_scale_is_found_wherever_it_lies) {
  static const float LEVELS[] = {0, 1e-40F, 0.99999994F, 1, 1.0000001F, 1.9999999F, 2, 3e38F, INFINITY};
  for (int index = 0; index < 2 * COUNT_OF(LEVELS); index++) {
    for (int place = 0; place < 2 * 35; place++) {
      float samples[2 * 35] = {0};
      samples[place] = index % 2 == 0 ? LEVELS[index / 2] : -LEVELS[index / 2];
      assert_equal(sluice_exceeds_full_scale((sluice_planes){samples, 35, 2}, 35), LEVELS[index / 2] > 1);
    }
  }
}

TEST(a_steady_tone_is_clean_and_loud_at_any_pitch_and_level) {
  static const double TONES[][2] = {{20, 1.2},  {20, 10},   {50, 1.001}, {50, 2},      {100, 1.05},
                                    {997, 1.6}, {997, 1e4}, {4001, 3},   {7900.5, 1.3}};
  for (int index = 0; index < COUNT_OF(TONES); index++) {
    clear();
    add_tone(TONES[index][0], TONES[index][1], 0, 0, FRAMES);
    assert_above(limit(), FRAMES - RATE / 50);
    double clean = cleanliness(RATE / 4, FRAMES);
    assert_that(clean > 100, "%g Hz is %.1f dB clean", TONES[index][0], clean);
    assert_near(peak_of(output, RATE / 4, FRAMES), 0.955, 0.046);
  }
}

/* Limits random chords, of which every other one is twice as loud as `amplitude` says. With SLUICE_THOROUGH
 * it tries more, and prints the figures of docs/levels.md.
 * Returns: the cleanliness of the worst chord. */
static double limit_chords(rng *random, int notes, int harmonics, double amplitude) {
  static const int SEMITONES[] = {0, 4, 7, 11, 14};
  bool is_thorough = getenv("SLUICE_THOROUGH") != NULL;
  int rounds = is_thorough ? 200 : 4;
  int clean_count = 0;
  double worst = INFINITY;
  for (int round = 0; round < rounds; round++) {
    clear();
    double root = 55 * pow(2, rng_between(random, 0, 42) / 12.0);
    for (int note = 0; note < notes; note++) {
      int32_t phase = rng_between(random, 0, 100 * RATE);
      for (int harmonic = 1; harmonic <= harmonics; harmonic++) {
        add_tone(harmonic * root * pow(2, SEMITONES[note] / 12.0), (1 + round % 2) * amplitude / harmonic,
                 phase, 0, FRAMES);
      }
    }
    limit();
    double clean = cleanliness(RATE, 2 * RATE);
    worst = fmin(worst, clean);
    clean_count += clean > 50;
  }
  if (is_thorough) {
    printf("%d notes up to harmonic %d: %d of %d chords are 50 dB clean, and the worst is %.0f dB\n", notes,
           harmonics, clean_count, rounds, worst);
  }
  return worst;
}

TEST(chords_are_clean) {
  rng random = rng_create(1);
  for (int notes = 2; notes <= (getenv("SLUICE_THOROUGH") != NULL ? 5 : 3); notes++) {
    double worst = limit_chords(&random, notes, 1, 1.5 / notes);
    assert_that(notes > 3 || worst > 50, "a chord of %d notes is %.1f dB clean", notes, worst);
  }
}

TEST(chords_of_notes_with_harmonics_are_nearly_as_clean) {
  rng random = rng_create(1);
  double worst = limit_chords(&random, 3, 8, 0.3);
  assert_above(worst, 30);
}

TEST(slow_beats_do_not_pump) {
  clear();
  add_tone(440, 0.8, 0, 0, FRAMES);
  add_tone(441, 0.8, 0, 0, FRAMES);
  limit();
  assert_above(cleanliness(5 * RATE / 4, FRAMES), 50);
}

TEST(the_image_holds_and_the_block_size_does_not_matter) {
  static float expected[2 * FRAMES];
  clear();
  add_tone(100, 0.9, 0, 0, FRAMES);
  add_tone(317, 0.7, 0, 1000, 3000);
  add_tone(1234, 3, 0, 2 * RATE, 2 * RATE + 50);
  int32_t limited = limit_until(1, FRAMES);
  memcpy(expected, output, sizeof output);
  int32_t changed = 0;
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    assert_equal(output[FRAMES + frame], output[frame] / 4);
    changed += output[frame] != input[frame];
  }
  assert_near(limited, changed, 200); /* A sample of 0 stays as it is. */
  for (const int32_t *block = (const int32_t[]){7, 128, FRAMES, 0}; *block != 0; block++) {
    assert_equal(limit_until(*block, FRAMES), limited);
    for (int32_t index = 0; index < 2 * FRAMES; index++) {
      assert_equal(output[index], expected[index]);
    }
  }
}

TEST(the_gain_returns_smoothly_to_exactly_1) {
  static const int32_t CASES[][2] = {{RATE / 100, RATE / 2},
                                     {3 * RATE / 2, RATE}}; /* Length, and recovery. */
  for (int index = 0; index < COUNT_OF(CASES); index++) {
    int32_t end = CASES[index][0];
    for (int32_t frame = 0; frame < FRAMES; frame++) {
      input[frame] = frame < end ? 30 : 0.9F;
      input[FRAMES + frame] = 0;
    }
    limit();
    assert_unchanged(end + CASES[index][1], FRAMES);
    for (int32_t frame = end + 1; frame < FRAMES; frame++) {
      assert_near(output[frame], output[frame - 1], 0.002);
    }
  }
}

TEST(the_gain_follows_an_overload_that_grows_or_lessens) {
  clear();
  add_tone(200, 1.5, 0, 0, FRAMES);
  add_tone(200, 0.3, 0, RATE / 2, RATE);
  add_tone(200, 6, 0, RATE, RATE + RATE / 10);
  limit();
  assert_above(cleanliness(3 * RATE / 4, RATE), 50);
  assert_near(peak_of(output, 2 * RATE, FRAMES), 0.91, 0.01);
  assert_above(cleanliness(2 * RATE, FRAMES), 100);
}

TEST(a_stray_sample_changes_no_other_and_in_an_overload_costs_under_1_db) {
  clear();
  add_tone(200, 0.5, 0, 0, FRAMES);
  add_tone(200, 1.5, 0, RATE, FRAMES);
  input[100] = input[2 * RATE + 1] = 1e28F;
  limit();
  assert_unchanged(101, RATE);
  assert_above(peak_of(output, 2 * RATE + 1000, 2 * RATE + 2000), 0.91 * 0.89);
}

TEST(a_tone_that_dies_away_is_exact_within_a_second_of_its_last_overload) {
  clear();
  for (int32_t frame = 0; frame < FRAMES; frame += 100) {
    add_tone(100, fmax(0.5, fmin(4, 4 * exp(5 * (1 - (double)frame / RATE)))), 0, frame, frame + 100);
  }
  limit();
  assert_above(1, peak_of(input, 13 * RATE / 10, FRAMES));
  assert_unchanged(23 * RATE / 10, FRAMES);
}

TEST(switching_off_lets_go_within_5_ms_and_with_no_step) {
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    input[frame] = 2;
  }
  limit_until(128, 1280);
  assert_above(1.1, output[1280]);
  assert_unchanged(1280 + RATE / 200, FRAMES);
  assert_equal(limit_until(128, 0), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(no_bit_changes_up_to_full_scale_or_before_an_overload),
      cmocka_unit_test(a_sample_over_full_scale_is_found_wherever_it_lies),
      cmocka_unit_test(a_steady_tone_is_clean_and_loud_at_any_pitch_and_level),
      cmocka_unit_test(chords_are_clean),
      cmocka_unit_test(chords_of_notes_with_harmonics_are_nearly_as_clean),
      cmocka_unit_test(slow_beats_do_not_pump),
      cmocka_unit_test(the_image_holds_and_the_block_size_does_not_matter),
      cmocka_unit_test(the_gain_returns_smoothly_to_exactly_1),
      cmocka_unit_test(the_gain_follows_an_overload_that_grows_or_lessens),
      cmocka_unit_test(a_stray_sample_changes_no_other_and_in_an_overload_costs_under_1_db),
      cmocka_unit_test(a_tone_that_dies_away_is_exact_within_a_second_of_its_last_overload),
      cmocka_unit_test(switching_off_lets_go_within_5_ms_and_with_no_step),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
