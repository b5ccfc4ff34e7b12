#include "filter/times.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(sluice_times *times) {
  size_t count = times->end - times->first;
  if (2 * count >= times->capacity) {
    size_t capacity = 2 * times->capacity + 8;
    sluice_time_mark *marks = realloc(times->marks, capacity * sizeof *marks);
    if (marks == NULL) {
      return false;
    }
    times->marks = marks;
    times->capacity = capacity;
  }
  memmove(times->marks, times->marks + times->first, count * sizeof *times->marks);
  times->first = 0;
  times->end = count;
  return true;
}

bool sluice_times_add(sluice_times *times, sluice_time_mark mark) {
  if (times->first < times->end && times->marks[times->end - 1].frame == mark.frame) {
    times->end--;
  }
  if (times->end == times->capacity && !make_room(times)) {
    return false;
  }
  times->marks[times->end++] = mark;
  return true;
}
