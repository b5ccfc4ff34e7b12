/* Works out which device frame is being heard, from glimpses of how many have been rendered.
 *
 * Devices render in bursts, and a glimpse may come at any time after one. The glimpse that came soonest
 * after its burst is the truest, so the clock runs on from the best of the recent ones, at the device's rate.
 * It needs neither the browser's main thread nor a clock on the audio thread. */
#ifndef SLUICE_CORE_CLOCK_H
#define SLUICE_CORE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

typedef struct sluice_clock_sample {
  uint64_t rendered;
  int64_t time_ns; /* Read before `rendered`, or just after it. */
} sluice_clock_sample;

/* One thread at a time. */
typedef struct sluice_clock {
  int32_t sample_rate;
  bool started;
  bool is_running; /* It has seen the device render since it was made, or since the last stop. */
  uint64_t rendered;
  int64_t window_start_ns;
  sluice_clock_sample best[2]; /* Of this window of time and of the one before. */
} sluice_clock;

void sluice_clock_init(sluice_clock *clock, int32_t sample_rate);

/* The device is not running, so the clock is set afresh from the next block that it renders. */
void sluice_clock_note_stop(sluice_clock *clock);

/* Returns: the device position that is heard at the time of `now`, never beyond what has been rendered. */
uint64_t sluice_clock_heard(sluice_clock *clock, sluice_clock_sample now, int32_t latency_frames);

#endif
