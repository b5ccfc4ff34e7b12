/* Estimates which device frame is being heard, from clock samples: pairs of a time and the count of frames
 * that had been rendered by then.
 *
 * A device renders in bursts, and a sample may be taken at any time after one, so every sample is late by an
 * unknown amount. The clock is therefore a minimum-delay filter, as in NTP: it keeps the recent sample that
 * was least late, and extrapolates from that at the device's rate. It needs neither the browser's main thread
 * nor a clock on the audio thread. */
#ifndef SLUICE_CORE_CLOCK_H
#define SLUICE_CORE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

typedef struct sluice_clock_sample {
  uint64_t rendered;
  int64_t time_ns; /* Read at the same moment as `rendered`, as nearly as can be. */
} sluice_clock_sample;

/* One thread at a time. */
typedef struct sluice_clock {
  int32_t sample_rate;
  bool started;      /* It has had a sample. */
  bool is_running;   /* It has seen the device render since it was made, or since the last stop. */
  uint64_t rendered; /* That of the latest sample. */
  int64_t window_start_ns;
  sluice_clock_sample best[2]; /* The least late of this window of time, and of the one before. */
} sluice_clock;

void sluice_clock_init(sluice_clock *clock, int32_t sample_rate);

/* Tells the clock that the device is not running. It will start again from the next block rendered. */
void sluice_clock_note_stop(sluice_clock *clock);

/* Returns: the device position that is heard at the time of `now`, never beyond what has been rendered. */
uint64_t sluice_clock_heard(sluice_clock *clock, sluice_clock_sample now, int32_t latency_frames);

#endif
