/* Runs the examples of docs/streams.md, and checks their sound. The build renames each one's main(). */
#include <pthread.h>

#include "support/rig.h"

int first_sound_main(void);
int interrupt_main(void);

static _Atomic int exit_status = -1;

static void *run_interrupt(void *unused) {
  exit_status = interrupt_main();
  return unused;
}

static void assert_tone(int32_t first, int32_t end, double hz) {
  tone_fit fit = played_tone(first, end, 0, hz);
  assert_near(fit.amplitude, 0.25, 1e-4);
  assert_near(fit.residual, 0, 1e-4);
}

TEST(interrupt_cuts_the_low_tone_short_and_plays_all_of_the_high_one) {
  use_device(test_device());
  pthread_t thread;
  pthread_create(&thread, NULL, run_interrupt, NULL);
  while (exit_status < 0) {
    play(256);
    frames_played();
    sleep_ms(1);
  }
  pthread_join(thread, NULL);
  assert_equal(exit_status, 0);

  int32_t first = 0;
  int32_t end = frames_played();
  while (played(first, 0) == 0) {
    first++;
  }
  while (played(end - 1, 0) == 0) {
    end--;
  }
  assert_tone(first, first + 23999, 440);
  assert_tone(end - 12000 + FADE_LIMIT, end, 880);
  assert_in_range(end - first, 35999, 5 * 48000);
}

/* This must come last, because its stream is never destroyed. */
TEST(first_sound_plays_on_after_main_has_returned) {
  use_device(test_device());
  assert_equal(first_sound_main(), 0);
  play(24000);
  assert_tone(0, 24000, 440);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(interrupt_cuts_the_low_tone_short_and_plays_all_of_the_high_one),
      cmocka_unit_test(first_sound_plays_on_after_main_has_returned),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
