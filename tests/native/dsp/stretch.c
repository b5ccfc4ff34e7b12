#include "dsp/stretch.h"
#include "base/arith.h"
#include "support/random.h"
#include "support/test.h"
#include "support/tone.h"

#define PI 3.14159265358979323846

enum { RATE = 16000, IN_FRAMES = 2 * RATE, OUT_FRAMES = 4 * IN_FRAMES + 1 };

static const double SPEEDS[] = {0.25, 0.5, 0.97, 1.25, 2, 4};
static float input[2][IN_FRAMES];
static float output[2][OUT_FRAMES];

typedef struct scenario {
  int32_t rate;
  int32_t frames;
  double speed;
  rng *splitter;                    /* Optional. */
  double (*speed_at)(int32_t made); /* Optional. It is asked every 100 outputs. */
} scenario;

/* It pushes only what is demanded, so a demand that is too low never ends. Returns: the frames made. */
static int32_t run(scenario how) {
  sluice_stretch *stretch = sluice_stretch_create(how.rate, 2);
  int32_t taken = 0;
  int32_t made = 0;
  for (bool is_over = false; !is_over;) {
    double speed = how.speed_at != NULL ? how.speed_at(made / 100 * 100) : how.speed;
    sluice_stretch_set_speed(stretch, speed);
    int32_t wanted = min_i32(100 - made % 100, how.splitter != NULL ? rng_block(how.splitter, 100) : 100);
    int32_t demand = min_i32(sluice_stretch_demand(stretch, speed, wanted), how.frames - taken);
    int32_t count =
        how.splitter != NULL ? min_i32(rng_block(how.splitter, 3000), how.frames - taken) : demand;
    sluice_planes room = sluice_stretch_begin_push(stretch, &count);
    planes_copy(room, (sluice_planes){input[0] + taken, IN_FRAMES, 2}, count);
    sluice_stretch_end_push(stretch, count);
    taken += count;
    int32_t got = sluice_stretch_pull(stretch, (sluice_planes){output[0] + made, OUT_FRAMES, 2}, wanted,
                                      taken == how.frames);
    made += got;
    is_over = got < wanted && taken == how.frames;
    assert_that(got == wanted || is_over || (how.splitter != NULL && count > 0), "it starved at frame %d",
                made);
  }
  free(stretch);
  return made;
}

static bool are_same(const void *a, const void *b, int32_t count) {
  return memcmp(a, b, (size_t)count * sizeof(float)) == 0;
}

static void make_tone(double frequency) {
  for (int32_t frame = 0; frame < IN_FRAMES; frame++) {
    input[0][frame] = (float)(0.5 * tone_at(frequency, frame));
    input[1][frame] = -input[0][frame];
  }
}

/* In cycles per frame, from the first and the last rising zero crossing. */
static double count_pitch(int32_t end) {
  double first = 0;
  double last = 0;
  int crossings = 0;
  for (int32_t frame = 1; frame < end; frame++) {
    if (output[0][frame - 1] < 0 && output[0][frame] >= 0) {
      last = (double)frame - output[0][frame] / (output[0][frame] - output[0][frame - 1]);
      first = crossings++ == 0 ? last : first;
    }
  }
  return (crossings - 1) / (last - first);
}

static void assert_no_click(int32_t end, double frequency) {
  for (int32_t frame = 1; frame < end; frame++) {
    assert_that(fabsf(output[0][frame] - output[0][frame - 1]) < 1.1 * 0.5 * 6.2832 * frequency,
                "a click at frame %d", frame);
  }
}

TEST(at_speed_1_it_changes_nothing) {
  rng random = rng_create(1);
  rng_noise(&random, input[0], 2 * IN_FRAMES);
  assert_equal(run((scenario){RATE, IN_FRAMES, 1, &random, NULL}), IN_FRAMES);
  assert_that(are_same(output[0], input[0], IN_FRAMES) && are_same(output[1], input[1], IN_FRAMES),
              "the output differs");
}

TEST(a_tone_keeps_its_pitch_and_level_to_the_last_frame_and_its_channels_stay_opposed) {
  static const double HZ[] = {41.2, 110, 440, 997, 3520};
  for (int index = 0; index < COUNT_OF(SPEEDS) * COUNT_OF(HZ); index++) {
    int32_t rate = index % 2 == 0 ? RATE : 44100;
    double speed = SPEEDS[index / COUNT_OF(HZ)];
    double frequency = HZ[index % COUNT_OF(HZ)] / rate;
    make_tone(frequency);
    int32_t made = run((scenario){rate, IN_FRAMES, speed, NULL, NULL});
    assert_near(made, IN_FRAMES / speed, 1);
    assert_near(count_pitch(made) / frequency, 1, 0.005);
    assert_no_click(made, frequency);
    int32_t window = (int32_t)(2 / frequency) + 40;
    for (int32_t end = made; end >= window; end -= window) {
      assert_near(tone_measure(output[0], 1, end - window, end, frequency).amplitude, 0.5, 0.05);
    }
    for (int32_t frame = 0; frame < made; frame++) {
      assert_equal(output[1][frame], -output[0][frame]);
    }
  }
}

TEST(any_split_into_blocks_gives_the_same_output_at_any_length) {
  static float whole[OUT_FRAMES];
  static const int32_t RATES[] = {3000, RATE, 96000};
  rng random = rng_create(2);
  rng_noise(&random, input[0], 2 * IN_FRAMES);
  for (int round = 0; round < 36; round++) {
    scenario how = {RATES[round / 6 % 3], round < 18 ? rng_block(&random, 3000) : 12000, SPEEDS[round % 6],
                    NULL, NULL};
    int32_t made = run(how);
    assert_near(made, how.frames / how.speed, 1);
    memcpy(whole, output[1], sizeof whole);
    how.splitter = &random;
    assert_equal(run(how), made);
    assert_that(are_same(whole, output[1], made), "round %d differs", round);
  }
}

static double varying_speed(int32_t made) {
  static const double STEPS[] = {4, 0.25, 1, 0.25, 4, 1, 1.01, 2, 0.5, 1};
  return STEPS[(made / 100 + made / 700 * 3) / (1 + made / 3000 % 4 * 3) % COUNT_OF(STEPS)];
}

TEST(its_speed_changes_without_a_click) {
  make_tone(220.0 / RATE);
  int32_t made = run((scenario){RATE, IN_FRAMES, 0, NULL, varying_speed});
  assert_no_click(made - RATE / 10, 220.0 / RATE);
  assert_near(count_pitch(made) * RATE, 220, 1.1);
}

static double hurry_at_first(int32_t made) {
  return made < 4000 ? 2 : 1;
}

TEST(back_at_speed_1_it_is_exact_again) {
  rng random = rng_create(3);
  rng_noise(&random, input[0], 2 * IN_FRAMES);
  int32_t made = run((scenario){RATE, IN_FRAMES, 0, NULL, hurry_at_first});
  int32_t exact = made - 4000 - RATE / 40;
  assert_near(made, IN_FRAMES - 4000, RATE / 20.0);
  assert_that(are_same(output[0] + made - exact, input[0] + IN_FRAMES - exact, exact), "the output differs");
}

enum { HIT_COUNT = 10, HIT_FRAMES = RATE / 100 };

/* Puts bursts of noise at uneven times over a quiet tone, and stores where each starts. */
static void make_hits(int32_t starts[HIT_COUNT]) {
  rng random = rng_create(4);
  for (int32_t frame = 0; frame < IN_FRAMES; frame++) {
    input[0][frame] = (float)(0.02 * tone_at(250.0 / RATE, frame));
  }
  for (int hit = 0; hit < HIT_COUNT; hit++) {
    starts[hit] = RATE / 8 + hit * RATE * 18 / 100 + rng_between(&random, 0, RATE / 20);
    rng_noise(&random, input[0] + starts[hit], HIT_FRAMES);
  }
  memcpy(input[1], input[0], sizeof input[0]);
}

/* Returns: the energy of the differences between neighbours, which a low tone adds little to. */
static double treble_energy(const float *samples, int32_t frame_count) {
  double energy = 0;
  for (int32_t frame = 1; frame < frame_count; frame++) {
    energy += pow(samples[frame] - samples[frame - 1], 2);
  }
  return energy;
}

TEST(each_drum_hit_is_heard_once_on_time_and_with_no_echo) {
  static const double HIT_SPEEDS[] = {0.25, 0.5, 0.75, 1.5, 2, 3};
  const int32_t slack = RATE / 200;
  int32_t starts[HIT_COUNT];
  make_hits(starts);
  for (int index = 0; index < COUNT_OF(HIT_SPEEDS); index++) {
    int32_t made = run((scenario){RATE, IN_FRAMES, HIT_SPEEDS[index], NULL, NULL});
    double in_hits = 0;
    for (int hit = 0; hit < HIT_COUNT; hit++) {
      int32_t first = (int32_t)(starts[hit] / HIT_SPEEDS[index]) - 2 * slack;
      double heard = treble_energy(output[0] + first, HIT_FRAMES + 3 * slack);
      assert_near(heard / treble_energy(input[0] + starts[hit], HIT_FRAMES), 1, 0.15);
      in_hits += heard;
    }
    assert_near(in_hits / treble_energy(output[0], made), 1, 0.01);
  }
}

TEST(a_pure_tone_stays_pure) {
  static const double HZ[] = {400, 997, 6543.2};
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    double frequency = HZ[index % COUNT_OF(HZ)] / RATE;
    make_tone(frequency);
    int32_t made = run((scenario){RATE, RATE, SPEEDS[index], NULL, NULL});
    tone_fit fit = tone_measure(output[0], 1, made / 2, made * 9 / 10, frequency);
    double purity = decibels(fit.amplitude / fit.residual);
    assert_that(purity > 96, "at speed %g all else is only %.1f dB down", SPEEDS[index], purity);
  }
}

TEST(the_notes_of_a_low_chord_stay_pure) {
  static const double HZ[] = {130.81, 164.81, 196, 246.94, 293.66};
  for (int32_t frame = 0; frame < IN_FRAMES; frame++) {
    input[0][frame] = input[1][frame] = 0;
    for (int note = 0; note < COUNT_OF(HZ); note++) {
      input[0][frame] += (float)(0.1 * tone_at(HZ[note] / RATE, frame));
    }
  }
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    int32_t made = run((scenario){RATE, IN_FRAMES, SPEEDS[index], NULL, NULL});
    int32_t first = made * 3 / 10;
    int32_t end = min_i32(made * 9 / 10, first + RATE);
    /* Each note is fitted and taken away, twice over, because the others disturb the first fit. */
    tone_fit fit;
    for (int note = 0; note < 2 * COUNT_OF(HZ); note++) {
      double frequency = HZ[note % COUNT_OF(HZ)] / RATE;
      fit = tone_measure(output[0], 1, first, end, frequency);
      assert_near(fit.amplitude, note < COUNT_OF(HZ) ? 0.1 : 0, 0.01);
      for (int32_t frame = first; frame < end; frame++) {
        output[0][frame] -= (float)(fit.amplitude * sin(2 * PI * frequency * frame + fit.phase));
      }
    }
    double purity = decibels(0.1 * sqrt(COUNT_OF(HZ)) / fit.residual);
    assert_that(purity > 25, "at speed %g all else is only %.1f dB down", SPEEDS[index], purity);
  }
}

enum { VOICE_HARMONICS = 8 };

/* The pitch of a voice, in cycles per frame, and its level. Both move as fast as they do in speech. */
static double voice_pitch(double frame) {
  return (170 + 40 * tone_at(3.0 / RATE, frame)) / RATE;
}

static double voice_level(double frame) {
  return 0.05 * (1 + 0.9 * tone_at(5.0 / RATE, frame));
}

/* Returns: the amplitude at one frequency, under a Hann window of 20 ms. */
static double amplitude_at(const float *middle, double frequency) {
  const int32_t side = RATE / 100;
  double real = 0;
  double imaginary = 0;
  for (int32_t frame = -side; frame < side; frame++) {
    double sample = middle[frame] * (1 + cos(PI * frame / side)) / side;
    real += sample * cos(2 * PI * frequency * frame);
    imaginary += sample * sin(2 * PI * frequency * frame);
  }
  return hypot(real, imaginary);
}

TEST(the_harmonics_of_a_voice_follow_its_pitch_and_level) {
  static const double VOICE_SPEEDS[] = {0.5, 0.75, 1.5, 2};
  double cycles = 0;
  for (int32_t frame = 0; frame < RATE; frame++) {
    cycles += voice_pitch(frame);
    input[0][frame] = input[1][frame] = 0;
    for (int harmonic = 1; harmonic <= VOICE_HARMONICS; harmonic++) {
      input[0][frame] += (float)(voice_level(frame) * tone_at(harmonic, cycles));
    }
  }
  for (int index = 0; index < COUNT_OF(VOICE_SPEEDS); index++) {
    double speed = VOICE_SPEEDS[index];
    run((scenario){RATE, RATE, speed, NULL, NULL});
    double power = 0;
    double error = 0;
    for (int32_t frame = RATE / 8; frame < RATE * 7 / 8; frame += 444) {
      for (int harmonic = 1; harmonic <= VOICE_HARMONICS; harmonic++) {
        double heard = amplitude_at(output[0] + (int32_t)(frame / speed), harmonic * voice_pitch(frame));
        power += pow(voice_level(frame), 2);
        error += pow(heard - voice_level(frame), 2);
      }
    }
    double margin = decibels(sqrt(power / error));
    assert_that(margin > (speed < 2 ? 24 : 19), "at speed %g the error is only %.1f dB down", speed, margin);
  }
}

TEST(each_sound_keeps_its_place_in_the_stereo_image) {
  const double left = 300.0 / RATE;
  const double right = 700.0 / RATE;
  const double both = 1100.0 / RATE;
  for (int32_t frame = 0; frame < IN_FRAMES; frame++) {
    input[0][frame] = (float)(0.3 * tone_at(left, frame) + 0.4 * tone_at(both, frame));
    input[1][frame] = (float)(0.3 * tone_at(right, frame) + 0.2 * tone_at(both, frame - 3));
  }
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    int32_t first = run((scenario){RATE, RATE, SPEEDS[index], NULL, NULL}) / 3;
    int32_t end = first + RATE / 10;
    assert_near(tone_measure(output[0], 1, first, end, left).amplitude, 0.3, 0.005);
    assert_near(tone_measure(output[1], 1, first, end, right).amplitude, 0.3, 0.005);
    assert_near(tone_measure(output[1], 1, first, end, left).amplitude, 0, 0.001);
    assert_near(tone_measure(output[0], 1, first, end, right).amplitude, 0, 0.001);
    tone_fit near = tone_measure(output[0], 1, first, end, both);
    tone_fit far = tone_measure(output[1], 1, first, end, both);
    assert_near(far.amplitude / near.amplitude, 0.5, 0.005);
    assert_near(remainder(near.phase - far.phase, 2 * PI), 2 * PI * both * 3, 0.01);
  }
}

TEST(it_looks_ahead_65_ms_and_20_more_for_each_unit_of_speed) {
  sluice_stretch *stretch = sluice_stretch_create(48000, 1);
  for (int index = 0; index < COUNT_OF(SPEEDS); index++) {
    assert_near(sluice_stretch_demand(stretch, SPEEDS[index], 0), 48 * (65 + 20 * SPEEDS[index]), 1);
  }
  assert_equal(sluice_stretch_demand(stretch, 1, 0), 0);
  free(stretch);
}

static double speed_for_a_while(int32_t made) {
  static const double STEPS[] = {4, 0.25, 2, 1, 3, 0.5, 4, 1};
  return STEPS[made / 1300 % COUNT_OF(STEPS)];
}

TEST(with_hits_and_changes_of_speed_any_split_still_gives_the_same_output) {
  static float whole[OUT_FRAMES];
  int32_t starts[HIT_COUNT];
  make_hits(starts);
  rng random = rng_create(5);
  for (int round = 0; round <= COUNT_OF(SPEEDS); round++) {
    /* At the higher rate the hits are too dense for all to be kept. */
    scenario how = {round % 2 == 0 ? RATE : 48000, IN_FRAMES, SPEEDS[round % COUNT_OF(SPEEDS)], NULL,
                    round == COUNT_OF(SPEEDS) ? speed_for_a_while : NULL};
    int32_t made = run(how);
    memcpy(whole, output[0], sizeof whole);
    how.splitter = &random;
    assert_equal(run(how), made);
    assert_that(are_same(whole, output[0], made), "round %d differs", round);
  }
}

TEST(it_stretches_at_the_limits_of_rate_and_channels) {
  static const int32_t FORMATS[][2] = {{3000, 32}, {11025, 3}, {768000, 1}};
  for (int index = 0; index < COUNT_OF(FORMATS); index++) {
    int32_t rate = FORMATS[index][0];
    int32_t channel_count = FORMATS[index][1];
    int32_t count = rate / 5;
    sluice_stretch *stretch = sluice_stretch_create(rate, channel_count);
    sluice_stretch_set_speed(stretch, 2);
    sluice_planes room = sluice_stretch_begin_push(stretch, &count);
    for (int32_t sample = 0; sample < count * channel_count; sample++) {
      int32_t channel = sample / count;
      plane(room, channel)[sample % count] = (float)((channel + 1) * tone_at(440.0 / rate, sample % count));
    }
    sluice_stretch_end_push(stretch, count);
    int32_t length = count / 2;
    sluice_planes to = {output[0], length, channel_count};
    assert_equal(sluice_stretch_pull(stretch, to, length, true), length);
    for (int32_t channel = 0; channel < channel_count; channel++) {
      tone_fit fit = tone_measure(plane(to, channel), 1, 0, length, 440.0 / rate);
      assert_near(fit.amplitude / (channel + 1), 1, 0.01);
      assert_near(fit.residual / (channel + 1), 0, 0.01);
    }
    free(stretch);
  }
}

TEST(a_constant_stays_constant_and_huge_samples_leave_no_trace) {
  for (int32_t frame = 0; frame < RATE; frame++) {
    input[0][frame] = input[1][frame] = frame / 100 == 20 ? 3e38F : 0.25F;
  }
  int32_t made = run((scenario){RATE, RATE, 0.7, NULL, NULL});
  for (int32_t frame = 0; frame < made; frame++) {
    assert_that(isfinite(output[0][frame]), "frame %d is not finite", frame);
    if (frame >= made / 2) {
      assert_near(output[0][frame], 0.25, 0.001);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(at_speed_1_it_changes_nothing),
      cmocka_unit_test(a_tone_keeps_its_pitch_and_level_to_the_last_frame_and_its_channels_stay_opposed),
      cmocka_unit_test(any_split_into_blocks_gives_the_same_output_at_any_length),
      cmocka_unit_test(its_speed_changes_without_a_click),
      cmocka_unit_test(back_at_speed_1_it_is_exact_again),
      cmocka_unit_test(each_drum_hit_is_heard_once_on_time_and_with_no_echo),
      cmocka_unit_test(a_pure_tone_stays_pure),
      cmocka_unit_test(the_notes_of_a_low_chord_stay_pure),
      cmocka_unit_test(the_harmonics_of_a_voice_follow_its_pitch_and_level),
      cmocka_unit_test(each_sound_keeps_its_place_in_the_stereo_image),
      cmocka_unit_test(it_looks_ahead_65_ms_and_20_more_for_each_unit_of_speed),
      cmocka_unit_test(with_hits_and_changes_of_speed_any_split_still_gives_the_same_output),
      cmocka_unit_test(it_stretches_at_the_limits_of_rate_and_channels),
      cmocka_unit_test(a_constant_stays_constant_and_huge_samples_leave_no_trace),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
