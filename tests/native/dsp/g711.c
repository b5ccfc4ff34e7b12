#include "dsp/sample.h"
#include "support/test.h"

static const sluice_sample_format LAWS[] = {SLUICE_SAMPLE_MULAW, SLUICE_SAMPLE_ALAW};

/* The level of a code, and half the width of its interval, from the segments that the standard tabulates. */
typedef struct interval {
  double level;
  double half_width;
} interval;

static interval interval_of(sluice_sample_format law, int code) {
  bool is_alaw = law == SLUICE_SAMPLE_ALAW;
  int bits = is_alaw ? code ^ 0x55 : ~code;
  int segment = bits >> 4 & 7;
  int step = bits & 15;
  double half = is_alaw ? ldexp(1, segment == 0 ? 0 : segment - 1) / 4096 : ldexp(1, segment) / 8192;
  double level = half * (2 * step + (is_alaw && segment == 0 ? 1 : 33)) - (is_alaw ? 0 : 33.0 / 8192);
  return (interval){code >= 0x80 ? level : -level, half};
}

static int encode(sluice_sample_format law, float value) {
  uint8_t code = 0;
  sluice_samples_encode(law, &value, &code, 1);
  return code;
}

TEST(every_code_has_the_level_of_the_standard_and_comes_back) {
  uint8_t codes[256];
  float levels[256];
  for (int code = 0; code < 256; code++) {
    codes[code] = (uint8_t)code;
  }
  for (int law = 0; law < COUNT_OF(LAWS); law++) {
    sluice_samples_decode(LAWS[law], codes, levels, 256);
    for (int code = 0; code < 256; code++) {
      assert_equal(levels[code], interval_of(LAWS[law], code).level);
      assert_equal(encode(LAWS[law], levels[code]),
                   levels[code] == 0 ? 0xFF : code); /* Mu-law has two zeros. */
    }
  }
}

TEST(every_level_gets_the_code_whose_interval_holds_it) {
  for (int law = 0; law < COUNT_OF(LAWS); law++) {
    for (int sample = -32600; sample <= 32600; sample++) {
      interval found = interval_of(LAWS[law], encode(LAWS[law], (float)sample / 32768));
      assert_near(found.level, sample / 32768.0, found.half_width);
    }
  }
}

TEST(loud_samples_clip_and_garbage_is_silence) {
  for (int law = 0; law < COUNT_OF(LAWS); law++) {
    double top = LAWS[law] == SLUICE_SAMPLE_ALAW ? 4032.0 / 4096 : 8031.0 / 8192;
    assert_equal(interval_of(LAWS[law], encode(LAWS[law], 1)).level, top);
    assert_equal(interval_of(LAWS[law], encode(LAWS[law], -1e20F)).level, -top);
    uint8_t silence = 0;
    sluice_samples_silence(LAWS[law], &silence, 1);
    assert_equal(silence, encode(LAWS[law], 0));
    assert_equal(silence, encode(LAWS[law], NAN));
    assert_equal(silence, encode(LAWS[law], -INFINITY));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_code_has_the_level_of_the_standard_and_comes_back),
      cmocka_unit_test(every_level_gets_the_code_whose_interval_holds_it),
      cmocka_unit_test(loud_samples_clip_and_garbage_is_silence),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
