#include "dsp/channel_map.h"
#include "support/test.h"

#define FRAMES 7 /* A vector and a remainder. */
#define H 0.70710678

/* How much of input channel `from` comes out of output channel `to`. */
static double gain_of(int32_t from_count, int32_t to_count, bool discrete, int32_t from, int32_t to) {
  float input[SLUICE_MAX_CHANNELS * FRAMES] = {0};
  float output[SLUICE_MAX_CHANNELS * FRAMES] = {0};
  sluice_planes in = {input, FRAMES, from_count};
  sluice_planes out = {output, FRAMES, to_count};
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    plane(in, from)[frame] = (float)(1 << frame);
  }
  sluice_channel_map map;
  sluice_channel_map_init(&map, (sluice_layout){from_count, 0}, (sluice_layout){to_count, 0}, discrete);
  sluice_channel_map_mix(&map, in, out, FRAMES);
  for (int32_t frame = 0; frame < FRAMES; frame++) {
    assert_equal(plane(out, to)[frame], plane(out, to)[0] * plane(in, from)[frame]);
  }
  return plane(out, to)[0];
}

/* `matrix` has a row for each output. */
static void check_matrix(int32_t from_count, int32_t to_count, const double *matrix) {
  for (int32_t to = 0; to < to_count; to++) {
    for (int32_t from = 0; from < from_count; from++) {
      assert_near(gain_of(from_count, to_count, false, from, to), matrix[to * from_count + from], 1e-7);
    }
  }
}

static void check_by_number(int32_t from_count, int32_t to_count, bool discrete) {
  for (int32_t from = 0; from < from_count; from++) {
    for (int32_t to = 0; to < to_count; to++) {
      assert_equal(gain_of(from_count, to_count, discrete, from, to), from == to);
    }
  }
}

TEST(equal_layouts_pass_unchanged) {
  for (int32_t count = 1; count <= SLUICE_MAX_CHANNELS; count++) {
    check_by_number(count, count, false);
  }
}

TEST(mono_goes_to_the_centre_or_to_both_sides) {
  check_matrix(1, 2, (double[]){1, 1});
  check_matrix(1, 6, (double[]){0, 0, 1, 0, 0, 0});
  check_matrix(1, 10, (double[]){1, 1, 0, 0, 0, 0, 0, 0, 0, 0});
}

TEST(stereo_becomes_its_mean_or_stays_in_front) {
  check_matrix(2, 1, (double[]){0.5, 0.5});
  check_by_number(2, 8, false);
}

TEST(surround_keeps_its_centre_in_stereo) {
  check_matrix(6, 2, (double[]){1, 0, H, 0, H, 0, /**/ 0, 1, H, 0, 0, H});
  check_matrix(7, 2, (double[]){1, 0, H, 0, 0.5, H, 0, /**/ 0, 1, H, 0, 0.5, 0, H});
  check_matrix(8, 2, (double[]){1, 0, H, 0, H, 0, H, 0, /**/ 0, 1, H, 0, 0, H, 0, H});
}

TEST(surrounds_stay_behind_the_listener) {
  assert_equal(gain_of(4, 6, false, 2, 4), 1);
  assert_equal(gain_of(4, 6, false, 3, 5), 1);
  assert_equal(gain_of(8, 6, false, 6, 4), 1);
  assert_equal(gain_of(8, 6, false, 7, 5), 1);
  assert_equal(gain_of(6, 7, false, 4, 5), 1);
  assert_near(gain_of(7, 8, false, 4, 5), H, 1e-7);
}

TEST(no_speaker_but_the_lfe_is_ever_lost) {
  for (int32_t from_count = 1; from_count <= SLUICE_MAX_SPEAKER_CHANNELS; from_count++) {
    for (int32_t to_count = 1; to_count <= SLUICE_MAX_SPEAKER_CHANNELS; to_count++) {
      for (int32_t from = 0; from < from_count; from++) {
        double total = 0;
        for (int32_t to = 0; to < to_count; to++) {
          total += gain_of(from_count, to_count, false, from, to);
        }
        bool dropped = from_count >= 6 && from == 3 && to_count < 6;
        assert_that(dropped ? total == 0 : total > 0.35, "channel %d of %d gets %g in %d", (int)from,
                    (int)from_count, total, (int)to_count);
      }
    }
  }
}

TEST(discrete_channels_go_by_number) {
  check_by_number(6, 2, true);
  check_by_number(1, 2, true);
  check_by_number(4, 6, true);
  check_by_number(SLUICE_MAX_CHANNELS, 8, false);
}

TEST(mixing_adds_to_the_output) {
  float input[5] = {1, 2, 3, 4, 5};
  float output[5] = {10, 10, 10, 10, 10};
  sluice_channel_map map;
  sluice_channel_map_init(&map, (sluice_layout){1, 0}, (sluice_layout){1, 0}, false);
  sluice_channel_map_mix(&map, (sluice_planes){input, 5, 1}, (sluice_planes){output, 5, 1}, 5);
  for (int frame = 0; frame < 5; frame++) {
    assert_equal(output[frame], 11 + frame);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(equal_layouts_pass_unchanged),
      cmocka_unit_test(mono_goes_to_the_centre_or_to_both_sides),
      cmocka_unit_test(stereo_becomes_its_mean_or_stays_in_front),
      cmocka_unit_test(surround_keeps_its_centre_in_stereo),
      cmocka_unit_test(surrounds_stay_behind_the_listener),
      cmocka_unit_test(no_speaker_but_the_lfe_is_ever_lost),
      cmocka_unit_test(discrete_channels_go_by_number),
      cmocka_unit_test(mixing_adds_to_the_output),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
