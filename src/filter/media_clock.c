/* The clock is a ring of marks, one for each discontinuity in the chunks' times. It holds the latest that has
 * been heard, and all that are still to be. Readers retry if a mark is added meanwhile, as with a seqlock. */
#include "filter/media_clock.h"

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

/* The ring has room for discontinuities this close, through the buffer and a second of latency. If they come
 * closer for that long, some take effect late. */
#define FRAMES_PER_MARK 64

#define ROUNDING_SECONDS 1e-9

typedef struct mark {
  _Atomic int64_t frame;
  _Atomic double origin; /* From that frame on, the time that frame 0 would have. */
} mark;

struct sluice_media_clock {
  double sample_rate;
  double origin; /* Only the writer uses this: the origin that the latest chunk time implies. */
  int64_t capacity;
  _Atomic int64_t count; /* The marks so far. The writer fills the next slot, and then increments this. */
  mark marks[];
};

sluice_media_clock *sluice_media_clock_create(int32_t sample_rate, int32_t buffer_frames) {
  int64_t capacity = ((int64_t)buffer_frames + sample_rate) / FRAMES_PER_MARK;
  sluice_media_clock *clock = calloc(1, sizeof *clock + (size_t)capacity * sizeof(mark));
  if (clock != NULL) {
    clock->sample_rate = sample_rate;
    clock->capacity = capacity;
    atomic_init(&clock->count, 1);
  }
  return clock;
}

/* Readers leave out the slot that is filled next. */
static int64_t oldest_readable(const sluice_media_clock *clock, int64_t count) {
  return count < clock->capacity ? 0 : count - clock->capacity + 1;
}

static int64_t frame_of(const sluice_media_clock *clock, int64_t index) {
  return atomic_load(&clock->marks[index % clock->capacity].frame);
}

static double origin_of(const sluice_media_clock *clock, int64_t index) {
  return atomic_load(&clock->marks[index % clock->capacity].origin);
}

void sluice_media_clock_set(sluice_media_clock *clock, int64_t frame, double seconds) {
  clock->origin = seconds - (double)frame / clock->sample_rate;
}

void sluice_media_clock_publish(sluice_media_clock *clock, int64_t frame, int64_t heard) {
  int64_t count = atomic_load(&clock->count);
  bool is_continuous = fabs(clock->origin - origin_of(clock, count - 1)) < ROUNDING_SECONDS;
  if (!is_continuous && frame_of(clock, oldest_readable(clock, count + 1)) <= heard) {
    atomic_store(&clock->marks[count % clock->capacity].frame, frame);
    atomic_store(&clock->marks[count % clock->capacity].origin, clock->origin);
    atomic_store(&clock->count, count + 1);
  }
}

double sluice_media_clock_read(const sluice_media_clock *clock, int64_t heard) {
  for (;;) {
    int64_t count = atomic_load(&clock->count);
    int64_t index = count - 1;
    while (index > oldest_readable(clock, count) && frame_of(clock, index) > heard) {
      index--;
    }
    double origin = origin_of(clock, index);
    if (atomic_load(&clock->count) == count) {
      return origin + (double)heard / clock->sample_rate;
    }
  }
}
