#include "core/prebuffer.h"

#include <math.h>

/* Frames that come this soon after an underrun are taken for the late rest of the same sound, which shows
 * that the target was too low. */
#define LATE_SECONDS 0.25
#define GROWTH_FACTOR 1.5
#define GROWTH_LIMIT_SECONDS 0.5

/* A program need not say where its sounds end, so frames that come this long after an underrun are taken for
 * a new sound. A gap between the two lengths could be either, and leaves the target as it is. */
#define NEW_SOUND_SECONDS 1.0
#define SHRINK_FACTOR 0.5

void sluice_prebuffer_restart(sluice_prebuffer *prebuffer, bool after_underrun) {
  prebuffer->is_waiting = prebuffer->target > 0;
  prebuffer->after_underrun = after_underrun;
  prebuffer->empty_time = prebuffer->filling_time = 0;
}

void sluice_prebuffer_update_empty(sluice_prebuffer *prebuffer, double duration) {
  prebuffer->is_waiting = true;
  prebuffer->filling_time = 0;
  prebuffer->empty_time += duration;
}

/* Judges the target when the first frame of a wait has come. */
static void adapt(sluice_prebuffer *prebuffer) {
  bool is_new_sound = !prebuffer->after_underrun || prebuffer->empty_time >= NEW_SOUND_SECONDS;
  if (is_new_sound && prebuffer->is_clean) {
    prebuffer->target = fmax(prebuffer->least, prebuffer->target * SHRINK_FACTOR);
  } else if (!is_new_sound && prebuffer->empty_time < LATE_SECONDS &&
             prebuffer->target * GROWTH_FACTOR <= GROWTH_LIMIT_SECONDS) {
    prebuffer->target *= GROWTH_FACTOR;
  }
  prebuffer->is_clean = is_new_sound;
}

void sluice_prebuffer_update(sluice_prebuffer *prebuffer, double queued, bool is_complete, double duration) {
  if (prebuffer->filling_time == 0 && prebuffer->least > 0) {
    adapt(prebuffer);
  }
  prebuffer->after_underrun = false;
  double max_wait = prebuffer->max_wait > 0 ? prebuffer->max_wait : prebuffer->target;
  prebuffer->is_waiting = !is_complete && queued < prebuffer->target && prebuffer->filling_time < max_wait;
  prebuffer->filling_time += duration;
}
