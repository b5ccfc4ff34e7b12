#include "core/live_delay.h"

#include <math.h>

/* The default ceiling is this far above the least delay. */
#define DEFAULT_RANGE_SECONDS 0.4

/* At its lowest, the queue should still hold this share of the jitter. */
#define SAFETY_SHARE 0.25

/* An excess below this is left to the trim. */
#define MARGIN_SECONDS 0.03

/* The stretcher may land this far from where it should when it stops, so it is not used for less. */
#define LEAST_CORRECTION_SECONDS 0.02
#define CATCH_UP_SPEED 1.15
#define SLOW_DOWN_SPEED 0.85

/* The coefficient of the one-pole low-pass filters. */
#define SMOOTHING 0.25

/* These gains damp the loop critically: an error dies away in about 20 seconds. */
#define PROPORTIONAL_GAIN 0.1
#define INTEGRAL_GAIN (PROPORTIONAL_GAIN * PROPORTIONAL_GAIN / 4)

static double clamp(double value, double low, double high) {
  return fmax(low, fmin(value, high));
}

static double clamp_trim(double trim) {
  return clamp(trim, -SLUICE_LIVE_MAX_TRIM, SLUICE_LIVE_MAX_TRIM);
}

void sluice_live_delay_init(sluice_live_delay *live, double least, double ceiling, double capacity) {
  double usual = fmax(least, fmin(capacity / 2, least + DEFAULT_RANGE_SECONDS));
  *live = (sluice_live_delay){.least = least, .ceiling = ceiling > 0 ? ceiling : usual, .target = least};
}

static void restart_window(sluice_live_delay *live) {
  live->window = (sluice_live_window){0};
  live->correction = 0;
}

void sluice_live_delay_stop(sluice_live_delay *live) {
  live->has_started = false;
  restart_window(live);
}

/* The queue falls from its peaks by the jitter, so they must be that high, and a little more. */
static double safe_peak(const sluice_live_delay *live) {
  return (1 + SAFETY_SHARE) * live->jitter.estimate;
}

double sluice_live_delay_prebuffer(const sluice_live_delay *live) {
  return clamp(safe_peak(live), live->least, live->ceiling);
}

double sluice_live_delay_speed(const sluice_live_delay *live) {
  return live->correction > 0 ? CATCH_UP_SPEED : live->correction < 0 ? SLOW_DOWN_SPEED : 1;
}

static void update_trim(sluice_live_delay *live, double excess) {
  live->error += SMOOTHING * (excess - live->error);
  /* Clamping the integral term too prevents wind-up. */
  live->integral = clamp_trim(live->integral + INTEGRAL_GAIN * live->error * SLUICE_JITTER_WINDOW_SECONDS);
  live->trim = clamp_trim(live->integral + PROPORTIONAL_GAIN * live->error);
}

/* Returns: how much to skip. */
static double end_window(sluice_live_delay *live) {
  sluice_live_window window = live->window;
  double unfinished = live->correction;
  restart_window(live);
  /* The crest is how far the queue's peak lies above its mean. */
  double crest = window.maximum - window.sum / window.elapsed;
  live->crest += (live->crest == 0 ? 1 : SMOOTHING) * (crest - live->crest);
  live->target = clamp(safe_peak(live) - live->crest, live->least, live->ceiling);

  /* A stall lowers one window's mean but not its peak, so the peak is the steadier measure. */
  double peak = window.maximum + unfinished;
  double minimum = window.minimum + unfinished;
  double excess = peak - live->crest - live->target;
  /* If the stretcher was asked to catch up and never ran, only a skip can shorten the queue. */
  bool is_stretcher_stuck = unfinished > 0 && !window.has_stretched;
  if (minimum > (is_stretcher_stuck ? live->target : live->ceiling) + MARGIN_SECONDS) {
    /* The skip leaves half of the target at the queue's lowest point, so that it causes no underrun. */
    return fmin(excess, minimum - live->target / 2);
  }

  bool is_too_long = excess > MARGIN_SECONDS + fmin(live->crest, MARGIN_SECONDS);
  bool is_unsafe = excess < 0 && peak < (1 + SAFETY_SHARE / 2) * live->jitter.estimate;
  bool carries_on = excess * unfinished > 0 && window.has_stretched;
  if (sluice_live_delay_adapts(live) && fabs(excess) > LEAST_CORRECTION_SECONDS &&
      (is_too_long || is_unsafe || carries_on)) {
    live->correction = excess;
  }
  /* An error that the stretcher is removing says little about the clocks, and would wind the trim up. */
  update_trim(live, live->correction == 0 ? excess : copysign(LEAST_CORRECTION_SECONDS, excess));
  return 0;
}

double sluice_live_delay_update(sluice_live_delay *live, const sluice_live_block *block) {
  if (live->has_started) {
    sluice_jitter_update(&live->jitter, block->duration, block->arrived, block->due, live->ceiling);
  }
  if (!block->is_sounding) {
    restart_window(live);
    return 0;
  }
  live->has_started = true;

  sluice_live_window *window = &live->window;
  double left = live->correction - block->stretched;
  live->correction = left * live->correction > 0 ? left : 0;
  window->has_stretched = window->has_stretched || block->stretched != 0;

  /* The window sees the queue as it will be after the correction, so that the stretcher does not skew it. */
  double queued = block->queued - live->correction;
  window->minimum = window->elapsed == 0 ? queued : fmin(window->minimum, queued);
  window->maximum = window->elapsed == 0 ? queued : fmax(window->maximum, queued);
  window->sum += queued * block->duration;
  window->elapsed += block->duration;
  /* A window ends when a packet arrives, so that it never holds only the falling queue of a stall. A backlog
   * above the ceiling must not wait for that. */
  bool can_end = block->arrived > 0 || block->queued > live->ceiling + MARGIN_SECONDS;
  return window->elapsed >= SLUICE_JITTER_WINDOW_SECONDS && can_end ? end_window(live) : 0;
}
