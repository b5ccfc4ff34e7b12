#include "core/live_delay.h"

#define WINDOW_SECONDS 0.5

/* A queue that stays this far over the target for a whole window is a backlog, and is skipped. */
#define SKIP_MARGIN_SECONDS 0.03

/* The coefficient of the error's one-pole low-pass filter. */
#define ERROR_SMOOTHING 0.25

/* These gains damp the loop critically: an error dies away in about 20 seconds. */
#define PROPORTIONAL_GAIN 0.1
#define INTEGRAL_GAIN (PROPORTIONAL_GAIN * PROPORTIONAL_GAIN / 4)

static double clamp_trim(double trim) {
  return trim > SLUICE_LIVE_MAX_TRIM    ? SLUICE_LIVE_MAX_TRIM
         : trim < -SLUICE_LIVE_MAX_TRIM ? -SLUICE_LIVE_MAX_TRIM
                                        : trim;
}

double sluice_live_delay_update(sluice_live_delay *live, double queued, double duration) {
  if (live->window_elapsed == 0 || queued < live->window_minimum) {
    live->window_minimum = queued;
  }
  live->window_sum += queued * duration;
  live->window_elapsed += duration;
  if (live->window_elapsed < WINDOW_SECONDS) {
    return 0;
  }
  double excess = live->window_sum / live->window_elapsed - live->target;
  live->window_elapsed = live->window_sum = 0;
  if (live->window_minimum > live->target + SKIP_MARGIN_SECONDS) {
    /* The skip leaves half of the target at the queue's lowest point, so that it causes no underrun. */
    double most = live->window_minimum - live->target / 2;
    return excess < most ? excess : most;
  }
  live->error += ERROR_SMOOTHING * (excess - live->error);
  /* Clamping the integral term too prevents wind-up. */
  live->integral = clamp_trim(live->integral + INTEGRAL_GAIN * live->error * WINDOW_SECONDS);
  live->trim = clamp_trim(live->integral + PROPORTIONAL_GAIN * live->error);
  return 0;
}
