/* Holds a playback queue at a target length, although its sender has jitter and a clock of its own.
 *
 * A PI controller compares the queue's mean length with the target, and trims the playback rate by too little
 * to hear. That would take minutes to use up the backlog that a network stall leaves, so such a backlog is
 * skipped. This file only does the arithmetic; voice.c acts on it. All times are in seconds. */
#ifndef SLUICE_CORE_LIVE_DELAY_H
#define SLUICE_CORE_LIVE_DELAY_H

/* The largest change of the playback rate, as a fraction of it. */
#define SLUICE_LIVE_MAX_TRIM 0.005

/* To initialise it, set the target and zero the rest. */
typedef struct sluice_live_delay {
  double target;
  double trim;     /* The controller's output: play `1 + trim` times as fast. */
  double integral; /* The integral term, which converges on the drift between the two clocks. */
  double error;    /* The queue's length less the target, low-pass filtered. */

  /* The queue is measured over a window of time, and the controller takes one step for each window. */
  double window_elapsed;
  double window_sum; /* The queue's length, integrated over the window so far. */
  double window_minimum;
} sluice_live_delay;

/* Call this for each block that is played. `queued` is the queue's length, and `duration` is the block's.
 * Returns: how much of the queue to skip now, which is usually 0 and always less than `queued`. */
double sluice_live_delay_update(sluice_live_delay *live, double queued, double duration);

#endif
