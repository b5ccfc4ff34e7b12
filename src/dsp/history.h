/* The input that a filter still needs. New frames are added at its end, and it is moved back to the start of
 * its memory only when there is no room for them. */
#ifndef SLUICE_DSP_HISTORY_H
#define SLUICE_DSP_HISTORY_H

#include "dsp/planes.h"

/* Once all available output has been pulled from a resampler, a push takes at least this many frames. */
#define SLUICE_RESAMPLER_ROOM 256

typedef struct sluice_history {
  sluice_planes planes; /* Their stride is the capacity. */
  int32_t start;        /* The first frame that is still needed. */
  int32_t end;
} sluice_history;

/* Leaves only `frame_count` frames of silence. */
static inline void history_reset(sluice_history *history, int32_t frame_count) {
  history->start = 0;
  history->end = frame_count;
  planes_clear(history->planes, frame_count);
}

/* Returns: the frames taken, which are fewer than `frame_count` if the history is full. */
int32_t sluice_history_push(sluice_history *history, const sluice_planes *from, int32_t frame_count);

#endif
