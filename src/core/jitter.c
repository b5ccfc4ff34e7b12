#include "core/jitter.h"

#include <math.h>
#include <stdbool.h>

/* The estimate is held for this long after the latest burst that reached this share of it. */
#define HOLD_SECONDS 15
#define CONFIRMING_SHARE 0.8

static void end_window(sluice_jitter *jitter, double ceiling) {
  /* What stood in the bucket for the whole window is no jitter, but a fast clock or a shorter route. */
  double burst = jitter->highest - jitter->lowest;
  jitter->level -= jitter->lowest;
  jitter->outage_left -= jitter->elapsed;
  jitter->hold_left -= jitter->elapsed;
  if (burst > ceiling) {
    bool recurs = jitter->outage_left > 0;
    burst = recurs ? burst : 0;
    jitter->level = 0;
    jitter->outage_left = HOLD_SECONDS;
  }
  jitter->highest = jitter->lowest = jitter->level;
  jitter->elapsed = 0;

  jitter->runner_up = fmax(jitter->runner_up, burst);
  bool is_confirmed = burst >= CONFIRMING_SHARE * jitter->estimate;
  if (is_confirmed || jitter->hold_left <= 0) {
    jitter->estimate = is_confirmed ? fmax(jitter->estimate, burst) : jitter->runner_up;
    jitter->runner_up = 0;
    jitter->hold_left = HOLD_SECONDS;
  }
}

void sluice_jitter_update(sluice_jitter *jitter, double duration, double arrived, double due,
                          double ceiling) {
  jitter->level = fmax(0, jitter->level - due);
  jitter->lowest = fmin(jitter->lowest, jitter->level);
  jitter->level += arrived;
  jitter->highest = fmax(jitter->highest, jitter->level);
  jitter->elapsed += duration;
  if (jitter->elapsed >= SLUICE_JITTER_WINDOW_SECONDS && arrived > 0) {
    end_window(jitter, ceiling);
  }
}
