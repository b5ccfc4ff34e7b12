#include "player/live.h"

#define WINDOW 0.5
#define SLACK 0.03     /* A queue that stays this far over the target for a whole window is cut back. */
#define SMOOTHING 0.25 /* How much of each window's error is believed. */

/* An error dies away in about 20 seconds, and does not swing back. */
#define GAIN 0.1
#define LEARNING (GAIN * GAIN / 4)

static double hold(double trim) {
  return trim > SLUICE_LIVE_MAX_TRIM    ? SLUICE_LIVE_MAX_TRIM
         : trim < -SLUICE_LIVE_MAX_TRIM ? -SLUICE_LIVE_MAX_TRIM
                                        : trim;
}

double sluice_live_follow(sluice_live *live, double queued, double duration) {
  live->least = live->elapsed == 0 || queued < live->least ? queued : live->least;
  live->area += queued * duration;
  live->elapsed += duration;
  if (live->elapsed < WINDOW) {
    return 0;
  }
  double excess = live->area / live->elapsed - live->target;
  live->elapsed = live->area = 0;
  if (live->least > live->target + SLACK) {
    double most = live->least - live->target / 2;
    return excess < most ? excess : most;
  }
  live->error += SMOOTHING * (excess - live->error);
  live->drift = hold(live->drift + LEARNING * live->error * WINDOW);
  live->trim = hold(live->drift + GAIN * live->error);
  return 0;
}
