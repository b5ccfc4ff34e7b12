#include "core/clock.h"
#include "base/arith.h"
#include "core/timeline.h"
#include "support/random.h"
#include "support/test.h"

enum { RATE = 48000, BURST = 1024, LATENCY = 4000 };

/* Positions wrap around a few seconds into each test. */
static const uint64_t ORIGIN = UINT64_MAX - 100000;

/* The device has played `position` frames at `seconds`, and renders in bursts ahead of that. */
static int64_t error_at(sluice_clock *clock, double seconds, double position) {
  int64_t rendered = (int64_t)(position + LATENCY) / BURST * BURST;
  sluice_clock_sample now = {ORIGIN + (uint64_t)rendered, (int64_t)(seconds * 1e9)};
  return distance(ORIGIN + (uint64_t)position, sluice_clock_heard(clock, now, LATENCY));
}

TEST(bursts_jitter_and_drift_leave_the_clock_within_three_ms) {
  rng random = rng_create(1);
  for (int ppm = -500; ppm <= 500; ppm += 500) {
    sluice_clock clock;
    sluice_clock_init(&clock, RATE);
    for (int64_t us = 0; us < 600000000; us += rng_between(&random, 500, 4000)) {
      double seconds = (double)us * 1e-6;
      assert_near(error_at(&clock, seconds, seconds * RATE * (1 + ppm * 1e-6)), 0,
                  seconds < 0.5 ? BURST : 144);
    }
  }
}

TEST(a_stalled_device_is_heard_to_its_last_frame_and_no_further) {
  sluice_clock clock;
  sluice_clock_init(&clock, RATE);
  sluice_clock_sample now = {ORIGIN, 0};
  assert_equal(distance(ORIGIN, sluice_clock_heard(&clock, now, RATE)), -RATE);
  now.time_ns = 750 * SLUICE_NS_PER_MS;
  assert_equal(distance(ORIGIN, sluice_clock_heard(&clock, now, RATE)), -RATE / 4.0);
  now.time_ns = 3600 * SLUICE_NS_PER_SECOND;
  assert_equal(distance(ORIGIN, sluice_clock_heard(&clock, now, RATE)), 0);
}

TEST(after_a_stall_the_latency_counts_again_at_once) {
  sluice_clock clock;
  sluice_clock_init(&clock, RATE);
  sluice_clock_heard(&clock, (sluice_clock_sample){0, 0}, LATENCY);
  sluice_clock_sample resumed = {BURST, 200 * SLUICE_NS_PER_MS};
  assert_equal(distance(0, sluice_clock_heard(&clock, resumed, LATENCY)), BURST - LATENCY);
}

static int64_t find(const sluice_timeline *timeline, int64_t device_frame, int64_t consumed) {
  return distance(ORIGIN, sluice_timeline_stream_position(timeline, ORIGIN + (uint64_t)device_frame,
                                                          ORIGIN + (uint64_t)consumed));
}

TEST(silence_between_runs_never_enters_the_position) {
  static sluice_timeline timeline;
  sluice_timeline_init(&timeline, RATE / 2, RATE);
  sluice_timeline_mark(&timeline, ORIGIN + 1000, ORIGIN, 1);
  sluice_timeline_mark(&timeline, ORIGIN + 300000, ORIGIN + 120000, 1);
  assert_equal(find(&timeline, 500, 130000), 0);
  assert_equal(find(&timeline, 201000, 130000), 100000);
  assert_equal(find(&timeline, 299999, 130000), 120000);
  assert_equal(find(&timeline, 300100, 130000), 120050);
  assert_equal(find(&timeline, 900000, 130000), 130000);
}

TEST(forgotten_runs_count_as_heard) {
  static sluice_timeline timeline;
  sluice_timeline_init(&timeline, RATE, RATE);
  for (uint64_t run = 0; run < 1000; run++) {
    sluice_timeline_mark(&timeline, ORIGIN + run * 100, ORIGIN + run * 10, 1);
  }
  assert_equal(find(&timeline, 99005, 10000), 9905);
  assert_equal(find(&timeline, 5, 10000), 10 * (1001 - SLUICE_TIMELINE_MARKS));
}

TEST(a_wait_that_is_shorter_than_the_latency_does_not_put_the_clock_ahead) {
  sluice_clock clock;
  sluice_clock_init(&clock, RATE);
  sluice_clock_heard(&clock, (sluice_clock_sample){0, 0}, LATENCY);
  sluice_clock_sample started = {BURST, 60 * SLUICE_NS_PER_MS};
  assert_equal(distance(0, sluice_clock_heard(&clock, started, LATENCY)), BURST - LATENCY);

  sluice_clock_note_stop(&clock);
  sluice_clock_sample resumed = {BURST + BURST, 120 * SLUICE_NS_PER_MS};
  assert_equal(distance(0, sluice_clock_heard(&clock, resumed, LATENCY)), 2 * BURST - LATENCY);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(bursts_jitter_and_drift_leave_the_clock_within_three_ms),
      cmocka_unit_test(a_stalled_device_is_heard_to_its_last_frame_and_no_further),
      cmocka_unit_test(after_a_stall_the_latency_counts_again_at_once),
      cmocka_unit_test(silence_between_runs_never_enters_the_position),
      cmocka_unit_test(forgotten_runs_count_as_heard),
      cmocka_unit_test(a_wait_that_is_shorter_than_the_latency_does_not_put_the_clock_ahead),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
