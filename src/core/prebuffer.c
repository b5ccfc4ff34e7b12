#include "core/prebuffer.h"

/* Frames that come this soon after an underrun are taken for the late rest of the same sound, which shows
 * that the target was too low. After a longer gap they are taken for a new sound. */
#define LATE_SECONDS 0.25
#define GROWTH_FACTOR 1.5
#define GROWTH_LIMIT_SECONDS 0.5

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

void sluice_prebuffer_update(sluice_prebuffer *prebuffer, double queued, bool is_complete, double duration) {
  bool came_late = prebuffer->after_underrun && prebuffer->empty_time < LATE_SECONDS;
  if (came_late && prebuffer->can_grow && prebuffer->target * GROWTH_FACTOR <= GROWTH_LIMIT_SECONDS) {
    prebuffer->target *= GROWTH_FACTOR;
  }
  prebuffer->after_underrun = false;
  prebuffer->is_waiting =
      !is_complete && queued < prebuffer->target && prebuffer->filling_time < prebuffer->target;
  prebuffer->filling_time += duration;
}
