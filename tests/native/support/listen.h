/* Runs the null device, and checks what it played. Frames count from the latest use_device(). */
#ifndef TESTS_LISTEN_H
#define TESTS_LISTEN_H

#include "sluice/sluice.h"
#include "support/tone.h"

#define FADE_LIMIT 240 /* 5 ms at 48 kHz. */

/* Hand-driven, stereo at 48 kHz, recording, and with room to be fed. */
sluice_null_device_config test_device(void);

void use_device(sluice_null_device_config config);

/* Advances the device. */
void play(int32_t frame_count);

int32_t frames_played(void);
float played(int32_t frame, int32_t channel);
tone_fit played_tone(int32_t first, int32_t end, int32_t channel, double hz);

/* Frames `first` to `end` are the counter, from `counter_frame` on, bit for bit in every channel. */
void assert_counter(int32_t first, int32_t end, int64_t counter_frame);

void assert_silence(int32_t first, int32_t end);

/* No sample from `first` to `end` differs from the one before by more than `step`. */
void assert_smooth(int32_t first, int32_t end, double step);

/* Waits, for ten seconds at most, for something that happens in real time. */
#define wait_until(condition)                                                                                \
  for (int waited_ms = 0; !(condition); waited_ms++) {                                                       \
    assert_that(waited_ms < 10000, "gave up waiting for %s", #condition);                                    \
    sleep_ms(1);                                                                                             \
  }

void sleep_ms(int milliseconds);

#endif
