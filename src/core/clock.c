#include "core/clock.h"

#include "base/arith.h"

/* A sample is forgotten after one or two windows, so that the clock follows drift and the device's stalls. */
#define WINDOW_NS (250 * SLUICE_NS_PER_MS)

void sluice_clock_init(sluice_clock *clock, int32_t sample_rate) {
  *clock = (sluice_clock){.sample_rate = sample_rate};
}

void sluice_clock_note_stop(sluice_clock *clock) {
  clock->is_running = false;
}

/* Returns: what would have been rendered by `time_ns` if the device had run smoothly since `sample`. */
static uint64_t extrapolate(const sluice_clock *clock, sluice_clock_sample sample, int64_t time_ns) {
  int64_t frames = rescale(time_ns - sample.time_ns, SLUICE_NS_PER_SECOND, clock->sample_rate);
  return sample.rendered + (uint64_t)frames;
}

static uint64_t estimate(const sluice_clock *clock, int64_t time_ns, int32_t latency_frames) {
  return later(extrapolate(clock, clock->best[0], time_ns), extrapolate(clock, clock->best[1], time_ns)) -
         (uint64_t)latency_frames;
}

static void add_sample(sluice_clock *clock, sluice_clock_sample now, int32_t latency_frames) {
  /* A device that seems to have played more than it rendered has stalled, so earlier samples are of no use.
   */
  bool must_restart =
      !clock->is_running || distance(now.rendered, estimate(clock, now.time_ns, latency_frames)) > 0;
  if (must_restart || now.time_ns - clock->window_start_ns >= WINDOW_NS) {
    clock->best[1] = must_restart ? now : clock->best[0];
    clock->best[0] = now;
    clock->window_start_ns = now.time_ns;
  } else if (distance(extrapolate(clock, clock->best[0], now.time_ns), now.rendered) > 0) {
    clock->best[0] = now;
  }
  /* The very first sample does not show that the device is rendering. Only a change of the count does. */
  clock->is_running = clock->started;
  clock->started = true;
  clock->rendered = now.rendered;
}

uint64_t sluice_clock_heard(sluice_clock *clock, sluice_clock_sample now, int32_t latency_frames) {
  if (!clock->started || now.rendered != clock->rendered) {
    add_sample(clock, now, latency_frames);
  }
  uint64_t heard = estimate(clock, now.time_ns, latency_frames);
  return distance(heard, now.rendered) < 0 ? now.rendered : heard;
}
