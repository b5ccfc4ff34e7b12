#include "dsp/history.h"

#include "base/arith.h"

int32_t sluice_history_push(sluice_history *history, const sluice_planes *from, int32_t frame_count) {
  sluice_planes planes = history->planes;
  if (frame_count > planes.stride - history->end) {
    int32_t dropped = min_i32(history->start, history->end);
    history->start -= dropped;
    history->end -= dropped;
    planes_copy(planes, planes_from(planes, dropped), history->end);
  }
  int32_t count = min_i32(frame_count, planes.stride - history->end);
  planes_copy(planes_from(planes, history->end), *from, count);
  history->end += count;
  return count;
}
