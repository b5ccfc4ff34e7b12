/* A queue of the timestamps that have gone into a filter and not yet come out, oldest first. A zeroed struct
 * is an empty queue. */
#ifndef SLUICE_FILTER_TIMES_H
#define SLUICE_FILTER_TIMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct sluice_time_mark {
  int64_t frame; /* A position in the filter's input. */
  double seconds;
} sluice_time_mark;

typedef struct sluice_times {
  sluice_time_mark *marks; /* The owner frees it. */
  size_t first;
  size_t end;
  size_t capacity;
} sluice_times;

/* Adds a time, in place of any earlier one for the same frame. Returns: false if memory ran out. */
bool sluice_times_add(sluice_times *times, sluice_time_mark mark);

/* Returns: the oldest, or NULL. */
static inline const sluice_time_mark *times_peek(const sluice_times *times) {
  return times->first < times->end ? &times->marks[times->first] : NULL;
}

#endif
