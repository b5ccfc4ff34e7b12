#include "dsp/gain.h"
#include "dsp/tail.h"
#include "support/random.h"
#include "support/test.h"

#define FRAMES 600

static sluice_planes fill(float *samples, float value) {
  for (int index = 0; index < 2 * FRAMES; index++) {
    samples[index] = value;
  }
  return (sluice_planes){samples, FRAMES, 2};
}

TEST(a_ramp_is_a_straight_line_that_lands_exactly) {
  float samples[2 * FRAMES];
  sluice_planes planes = fill(samples, 1);
  sluice_gain gain;
  sluice_gain_set(&gain, 0.1F);
  sluice_gain_ramp(&gain, 0.7F, 200);
  sluice_gain_apply(&gain, planes, FRAMES);
  for (int frame = 0; frame < FRAMES; frame++) {
    assert_near(samples[frame], frame < 199 ? 0.1 + 0.003 * (frame + 1) : 0.7F, frame < 199 ? 1e-6 : 0);
    assert_equal(plane(planes, 1)[frame], samples[frame]);
  }
}

TEST(a_new_target_in_mid_ramp_makes_no_step) {
  float samples[2 * FRAMES];
  sluice_planes planes = fill(samples, 1);
  rng random = rng_create(1);
  sluice_gain gain;
  sluice_gain_set(&gain, 0);
  for (int32_t done = 0; done < FRAMES; done += 30) {
    sluice_gain_ramp(&gain, (float)rng_between(&random, 0, 4) / 4, 100);
    sluice_gain_apply(&gain, planes_from(planes, done), 30);
  }
  for (int frame = 1; frame < FRAMES; frame++) {
    assert_near(samples[frame], samples[frame - 1], 0.01001);
  }
}

TEST(any_split_gives_the_same_ramp_and_tail) {
  rng random = rng_create(2);
  for (int round = 0; round < 100; round++) {
    float results[2][2 * FRAMES];
    int32_t length = rng_between(&random, 1, FRAMES);
    for (int split = 0; split < 2; split++) {
      sluice_planes planes = fill(results[split], 0.3F);
      sluice_gain gain = {0};
      sluice_tail tail = {0};
      sluice_tail_start(&tail, (float[]){0.9F, -0.2F}, 2, length);
      for (int32_t done = 0, count = 0; done < FRAMES; done += count) {
        count = split ? rng_block(&random, FRAMES - done) : FRAMES;
        sluice_gain_ramp(&gain, 0.9F, length);
        sluice_gain_apply(&gain, planes_from(planes, done), count);
        sluice_tail_mix(&tail, planes_from(planes, done), count);
      }
    }
    for (int index = 0; index < 2 * FRAMES; index++) {
      assert_equal(results[1][index], results[0][index]);
    }
  }
}

TEST(a_tail_takes_over_what_remains_of_the_last) {
  float samples[2 * FRAMES];
  sluice_planes planes = fill(samples, 0);
  sluice_tail tail = {0};
  sluice_tail_start(&tail, (float[]){1, -1}, 2, 100);
  sluice_tail_mix(&tail, planes, 50);
  sluice_tail_start(&tail, (float[]){0.25F, -0.25F}, 2, 100);
  sluice_tail_mix(&tail, planes_from(planes, 50), FRAMES - 50);
  for (int frame = 0; frame < FRAMES; frame++) {
    assert_near(samples[frame], frame < 50 ? (99 - frame) / 100.0 : fmax(0, 0.0075 * (149 - frame)), 1e-6);
    assert_equal(plane(planes, 1)[frame], -samples[frame]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_ramp_is_a_straight_line_that_lands_exactly),
      cmocka_unit_test(a_new_target_in_mid_ramp_makes_no_step),
      cmocka_unit_test(any_split_gives_the_same_ramp_and_tail),
      cmocka_unit_test(a_tail_takes_over_what_remains_of_the_last),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
