/* Holds back the start of a sound until enough of it is queued to ride out late writes.
 *
 * The wait ends when the queue reaches the target. So that a short sound is played too, it also ends once the
 * first frame has waited long enough. The target grows when frames come too late, and shrinks again with each
 * sound that plays cleanly. This file only decides; voice.c acts on it. All times are in seconds. */
#ifndef SLUICE_CORE_PREBUFFER_H
#define SLUICE_CORE_PREBUFFER_H

#include <stdbool.h>

/* To initialise it, set the first three fields and call sluice_prebuffer_restart(). */
typedef struct sluice_prebuffer {
  double target;
  double least;    /* What the target shrinks back to. With 0, the target neither grows nor shrinks. */
  double max_wait; /* How long the first frame may wait. With 0, that is as long as the target. */

  bool is_waiting;     /* While this is true, nothing is played. */
  bool after_underrun; /* An underrun began this wait, and no frame has come since. */
  bool is_clean;       /* No frame of the latest sound has been late. */
  double empty_time;   /* How long the queue has been empty during this wait. */
  double filling_time; /* How long the first frame has waited. */
} sluice_prebuffer;

/* Begins a new wait, because the queue has run out or has been flushed. With a target of 0 there is none. */
void sluice_prebuffer_restart(sluice_prebuffer *prebuffer, bool after_underrun);

/* Call this before each block in which nothing is playing or queued. `duration` is the block's. */
void sluice_prebuffer_update_empty(sluice_prebuffer *prebuffer, double duration);

/* Call this before any other block while `is_waiting`, which it may clear. `is_complete` clears it at once:
 * it says that the sound's last frame is queued, or that the queue is full. */
void sluice_prebuffer_update(sluice_prebuffer *prebuffer, double queued, bool is_complete, double duration);

#endif
