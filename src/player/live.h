/* Holds a queue at a target length, against jitter and against a sender whose clock drifts. It trims the rate
 * by too little to hear, and skips what a stall has left behind. All times are in seconds. */
#ifndef SLUICE_PLAYER_LIVE_H
#define SLUICE_PLAYER_LIVE_H

#define SLUICE_LIVE_MAX_TRIM 0.005

/* Zero all but the target. */
typedef struct sluice_live {
  double target;
  double trim;
  double drift; /* The part of the trim that it has learnt. */
  double error; /* Smoothed. */

  /* Of the window of time that it is looking at. */
  double elapsed;
  double area;
  double least;
} sluice_live;

/* Notes that `queued` was waiting while `duration` was played, and may change the trim.
 * Returns: how much to skip now, which is less than `queued`. */
double sluice_live_follow(sluice_live *live, double queued, double duration);

#endif
