/* The contract checker: all of our filters pass it, and broken ones do not. */
#include "support/collector.h"
#include "support/late_filter.h"

static const sluice_audio_format AS_IT_COMES = {0};

static sluice_result check(sluice_filter *filter, bool takes_raw) {
  sluice_filter_check_config config;
  sluice_filter_check_config_init(&config);
  config.refused_format = sluice_raw_format(SLUICE_SAMPLE_S16, takes_raw ? 100 : 48000, 2);
  if (takes_raw) {
    config.format = sluice_raw_format(SLUICE_SAMPLE_S24, 44100, 2);
  }
  sluice_result result = sluice_filter_check(filter, &config);
  sluice_filter_destroy(filter);
  return result;
}

TEST(each_of_our_filters_passes) {
  assert_ok(check(sluice_raw_filter_create(SLUICE_SAMPLE_S24), true));
  assert_ok(check(sluice_raw_filter_create(SLUICE_SAMPLE_U8), true));
  assert_ok(check(sluice_linear_filter_create(), true));
  assert_ok(check(sluice_channel_filter_create(1, false), false));
  assert_ok(check(sluice_rate_filter_create(44100, SLUICE_QUALITY_LOW), false));
  assert_ok(check(sluice_gain_filter_create(0.5), false));
  assert_ok(check(sluice_stretch_filter_create(1), false));
  assert_ok(check(sluice_stretch_filter_create(0.7), false));
  assert_ok(check(sluice_stretch_filter_create(4), false));
}

TEST(chains_pass_when_empty_when_converting_and_within_each_other) {
  assert_ok(check(chain_of(AS_IT_COMES, NULL, NULL), true));
  assert_ok(check(chain_of(sluice_raw_format(SLUICE_SAMPLE_S16, 8000, 3), sluice_gain_filter_create(2), NULL),
                  true));
  sluice_filter *inner = chain_of(AS_IT_COMES, late_filter_create((late_options){.only_rate = 8000}), NULL);
  assert_ok(check(chain_of(AS_IT_COMES, inner, sluice_stretch_filter_create(2)), true));
}

TEST(a_users_filter_passes_and_each_of_its_flaws_is_caught_and_named) {
  static const char *const VERDICTS[FLAW_COUNT] = {
      [KEEPS_AUDIO_ON_SET_INPUT] = "changed by set_input to the same format",
      [KEEPS_AUDIO_ON_RESET] = "(a reset, in chunks of 5)",
      [FORGETS_FORMAT_ON_RESET] = "a reset must keep the input format",
      [STAYS_FULL_AFTER_A_CHANGE] =
          "empty after a format change (a full filter, changed by set_input to the same",
      [LOSES_THE_END] = "must mark its last chunk",
      [LOSES_ITS_TAIL] = "must give out all that it holds",
      [NEVER_EMPTIES] = "must become empty",
      [LOSES_TIMES] = "exactly once",
      [LOSES_TIMES_OF_EMPTY_CHUNKS] = "exactly once",
      [REPEATS_TIMES] = "a time must stay with its frame",
      [LIES_ABOUT_OUTPUT] = "get_output must be the format of the next chunk",
      [HIDES_ITS_OUTPUT] = "its output must be known",
      [HEEDS_UNKNOWN_CHUNKS] = "must ignore a chunk of unknown format",
      [ACCEPTS_WHAT_IT_DENIES] = "must refuse the refused format",
      [KEEPS_BORROWED_MEMORY] = "a buffer that it kept once empty",
      [DEPENDS_ON_CUTS] = "must not depend on how its input is cut"};
  assert_ok(check(late_filter_create((late_options){NO_FLAW}), false));
  for (flaw each = NO_FLAW + 1; each < FLAW_COUNT; each++) {
    assert_refused(check(late_filter_create((late_options){.flaw = each}), false), SLUICE_ERROR_INTERNAL,
                   VERDICTS[each]);
  }
}

TEST(calls_that_break_the_rules_are_refused_and_lose_nothing) {
  static collector out;
  collector_init(&out);
  sluice_filter *filter = sluice_linear_filter_create();
  sluice_chunk chunk = counter_chunk(sluice_raw_format(SLUICE_SAMPLE_S16, 8000, 1), 0, 10);
  assert_refused(sluice_source_get_chunk(&filter->source, &(sluice_chunk){0}), SLUICE_ERROR_INVALID_STATE,
                 "is empty");
  assert_ok(sluice_sink_process(&filter->sink, &chunk));
  assert_refused(sluice_sink_process(&filter->sink, &chunk), SLUICE_ERROR_INVALID_STATE, "is full");
  chunk.data = NULL;
  assert_refused(sluice_sink_process(&filter->sink, &chunk), SLUICE_ERROR_NULL, "data is null");
  assert_refused(sluice_sink_process(&(sluice_sink){0}, &chunk), SLUICE_ERROR_NULL, "four functions");
  assert_ok(sluice_transfer(&filter->source, &out.sink));
  assert_equal(out.frames, 10);
  assert_equal(out.samples[9], counter_at(9, 0));

  assert_refused(sluice_gain_filter_set(filter, 1), SLUICE_ERROR_INVALID_HANDLE, "not a gain filter");
  assert_refused(sluice_chain_append(filter, sluice_gain_filter_create(1)), SLUICE_ERROR_INVALID_HANDLE,
                 "not a chain");
  sluice_filter *chain = chain_of(AS_IT_COMES, filter, NULL);
  assert_refused(sluice_chain_append(chain, sluice_stretch_filter_create(9)), SLUICE_ERROR_NULL,
                 "speed 9 is outside");
  assert_refused(sluice_chain_append(chain, filter), SLUICE_ERROR_ILLEGAL_ARGUMENT, "only once");
  assert_refused(sluice_chain_append(chain, chain), SLUICE_ERROR_ILLEGAL_ARGUMENT, "not in itself");
  sluice_filter_destroy(chain);
  assert_true(!sluice_raw_filter_create(9) && !sluice_channel_filter_create(33, false) &&
              !sluice_gain_filter_create(-1));
  assert_true(!sluice_rate_filter_create(1, SLUICE_QUALITY_LOW) && !sluice_rate_filter_create(8000, 0));
  assert_null(
      sluice_chain_create(&(sluice_chain_config){{.channel_count = -1}, .quality = SLUICE_QUALITY_LOW}));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_of_our_filters_passes),
      cmocka_unit_test(chains_pass_when_empty_when_converting_and_within_each_other),
      cmocka_unit_test(a_users_filter_passes_and_each_of_its_flaws_is_caught_and_named),
      cmocka_unit_test(calls_that_break_the_rules_are_refused_and_lose_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
