#include "core/timeline.h"

#include "base/arith.h"

void sluice_timeline_init(sluice_timeline *timeline, int32_t stream_rate, int32_t device_rate) {
  timeline->stream_rate = stream_rate;
  timeline->device_rate = device_rate;
  atomic_store(&timeline->mark_count, 0);
}

void sluice_timeline_mark(sluice_timeline *timeline, uint64_t device_position, uint64_t stream_position,
                          double speed) {
  uint64_t count = atomic_load(&timeline->mark_count);
  atomic_store(&timeline->marks[count % SLUICE_TIMELINE_MARKS].device, device_position);
  atomic_store(&timeline->marks[count % SLUICE_TIMELINE_MARKS].stream, stream_position);
  atomic_store(&timeline->marks[count % SLUICE_TIMELINE_MARKS].speed, speed);
  atomic_store(&timeline->mark_count, count + 1);
}

/* Both searches go from the newest mark back, and stop short of the slot that the next mark will overwrite.
 * They return their last argument if no mark applies. In this one that is `run_end`, the stream position
 * at which the run being looked at ends. It starts as the position that has been mixed, and caps the result.
 */
static uint64_t search_by_device_position(const sluice_timeline *timeline, uint64_t count,
                                          uint64_t device_position, uint64_t run_end) {
  for (uint64_t age = 1; age <= count && age < SLUICE_TIMELINE_MARKS; age++) {
    uint64_t slot = (count - age) % SLUICE_TIMELINE_MARKS;
    uint64_t run_start = atomic_load(&timeline->marks[slot].stream);
    int64_t elapsed = distance(atomic_load(&timeline->marks[slot].device), device_position);
    if (elapsed >= 0) {
      int64_t played = (int64_t)((double)rescale(elapsed, timeline->device_rate, timeline->stream_rate) *
                                 atomic_load(&timeline->marks[slot].speed));
      return run_start + (uint64_t)min_i64(played, distance(run_start, run_end));
    }
    /* The run before ends where this one starts, unless a truncation has since moved the position back. */
    run_end = distance(run_start, run_end) > 0 ? run_start : run_end;
  }
  return run_end;
}

static uint64_t search_by_stream_position(const sluice_timeline *timeline, uint64_t count,
                                          uint64_t stream_position, uint64_t fallback) {
  for (uint64_t age = 1; age <= count && age < SLUICE_TIMELINE_MARKS; age++) {
    uint64_t slot = (count - age) % SLUICE_TIMELINE_MARKS;
    int64_t played = distance(atomic_load(&timeline->marks[slot].stream), stream_position);
    if (played >= 0) {
      double elapsed = (double)rescale(played, timeline->stream_rate, timeline->device_rate) /
                       atomic_load(&timeline->marks[slot].speed);
      return atomic_load(&timeline->marks[slot].device) + (uint64_t)elapsed;
    }
  }
  return fallback;
}

typedef uint64_t search_func(const sluice_timeline *timeline, uint64_t count, uint64_t from,
                             uint64_t fallback);

/* The reader's side of the seqlock: repeats the search if a mark was added meanwhile. */
static uint64_t look_up(const sluice_timeline *timeline, search_func *search, uint64_t from,
                        uint64_t fallback) {
  for (;;) {
    uint64_t count = atomic_load(&timeline->mark_count);
    uint64_t position = search(timeline, count, from, fallback);
    if (atomic_load(&timeline->mark_count) == count) {
      return position;
    }
  }
}

uint64_t sluice_timeline_stream_position(const sluice_timeline *timeline, uint64_t device_position,
                                         uint64_t played) {
  return look_up(timeline, search_by_device_position, device_position, played);
}

uint64_t sluice_timeline_device_position(const sluice_timeline *timeline, uint64_t stream_position,
                                         uint64_t fallback) {
  return look_up(timeline, search_by_stream_position, stream_position, fallback);
}

int32_t sluice_timeline_export(const sluice_timeline *timeline, sluice_timeline_line *lines) {
  uint64_t count = atomic_load(&timeline->mark_count);
  uint64_t age = 0;
  for (; age < count && age < SLUICE_TIMELINE_MARKS; age++) {
    uint64_t slot = (count - 1 - age) % SLUICE_TIMELINE_MARKS;
    lines[age] = (sluice_timeline_line){(double)atomic_load(&timeline->marks[slot].device),
                                        (double)atomic_load(&timeline->marks[slot].stream),
                                        atomic_load(&timeline->marks[slot].speed) * timeline->stream_rate /
                                            timeline->device_rate};
  }
  return (int32_t)age;
}
