/* Starts a voice at a given time, and holds it there although the device's clock drifts against that time's.
 *
 * Each frame is due at the start time plus the duration of the frames before it. A silent voice that is early
 * waits, to the device's frame, and one that is late skips what is overdue. While it sounds, a PI controller
 * trims its rate. Only an error too large for that, as after a jump of the clock, interrupts the sound.
 *
 * Times are in seconds, on a clock of the owner's choice, and 0 stands for none. The "origin" is the time at
 * which device position 0 is heard. The mixer has one for all its voices, so that they agree to the frame. */
#ifndef SLUICE_CORE_SCHEDULE_H
#define SLUICE_CORE_SCHEDULE_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* All zeros is no schedule. */
typedef struct sluice_schedule {
  /* Written by the owner, whose voice must have `can_trim`. The audio thread clears it when the sound ends.
   */
  _Atomic double start_time;

  /* Only the audio thread uses the rest. */
  double mixer_origin; /* The mixer's, which it sets before each slice. */
  double time;         /* The start time that is being followed. */
  double origin;       /* The mixer's, except that it stands still just before a start. */
  double elapsed;      /* The duration of what has been played or skipped since, at the speed that it had. */
  double lateness;     /* Of the next frame. It is negative if that is early. */
  double integral;
  uint64_t step;         /* Counts the controller's periods. */
  int32_t far_off_steps; /* The latest steps at which the error was too large to trim away. */
  bool is_held;          /* The voice must not start in this slice. */
  bool wants_origin;     /* A new reading of the origin is due. The owner clears this. */
} sluice_schedule;

/* Returns: that time in seconds, and never 0. */
static inline double schedule_time(int64_t time_ns) {
  return ((double)time_ns + 0.5) / 1e9;
}

struct sluice_voice;

/* Audio thread: call this before each slice of a voice whose `start_time` or `time` is set. */
void sluice_schedule_update(struct sluice_voice *voice, int32_t frame_count, uint64_t device_position);

#endif
