#include "dsp/stretch.h"
#include "base/arith.h"
#include "support/random.h"
#include "support/test.h"
#include "support/tone.h"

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

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(at_speed_1_it_changes_nothing),
      cmocka_unit_test(a_tone_keeps_its_pitch_and_level_to_the_last_frame_and_its_channels_stay_opposed),
      cmocka_unit_test(any_split_into_blocks_gives_the_same_output_at_any_length),
      cmocka_unit_test(its_speed_changes_without_a_click),
      cmocka_unit_test(back_at_speed_1_it_is_exact_again),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
